import gc

from hypothesis import HealthCheck, settings

from tests.support.cache import use_own_store
from tests.support.scratch import use_memory_for_temporary_files

gc.set_threshold(200_000)  # By default, imports set off thousands of needless collections.
use_memory_for_temporary_files()
use_own_store()

pytest_plugins = [f"tests.support.{name}" for name in ("models", "browsers", "lanes", "scenes")]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
