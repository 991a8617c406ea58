from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.support.models", "tests.support.browsers", "tests.support.lanes"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
