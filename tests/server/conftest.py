import pytest

from shimerd.protocol import VERSION
from shimerd.protocol.answers import ignore
from shimerd.server.calls import Call
from shimerd.server.pairings import Pairings
from shimerd.server.requests import checked_request
from shimerd.server.session import Session
from tests.support.daemon import Home, shared


@pytest.fixture(scope="package")
def daemon(tmp_path_factory, with_babbler):
    """A daemon that logs all that it can. The babbler writes to its contact, Ana."""
    folder = tmp_path_factory.mktemp("daemon")
    options = ["--log-level", "debug"]
    # With no contact it would begin by loading GPT-2.
    Home(folder, env=with_babbler).cli("contact", "add", "Ana", "--model", "babbler")
    with shared(folder, env=with_babbler, options=options, works_ahead=True) as daemon:
        yield daemon
        assert "ERROR" not in daemon.output()


@pytest.fixture
def no_models(tmp_path):
    """The environment of a computer with no model, whose daemon starts at once."""
    return {"SHIMER_MODELS": tmp_path / "models"}


@pytest.fixture
def call(service, tmp_path):
    """Runs a method in the test's `service`, as a connection would."""
    session, pairings = Session(VERSION, None), Pairings(tmp_path / "home")

    def call(method, on_step=ignore, **params):
        return checked_request(0, method, params).run(Call(service, pairings, session, on_step))

    return call
