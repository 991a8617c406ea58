import pytest

from shimerd.service.core import Service
from shimerd.vault import Vault
from tests.support.daemon import Home
from tests.support.keyring import secret_service
from tests.vault.samples import PASSPHRASE
from tests.vault.weeks import Clock


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A state folder that does not exist yet, on a computer with no keyring."""
    monkeypatch.setenv("SHIMER_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")
    monkeypatch.delenv("SHIMER_PASSPHRASE", raising=False)
    return tmp_path / "home"


@pytest.fixture(scope="session")
def running_keyring(tmp_path_factory):
    with secret_service(tmp_path_factory.mktemp("login") / "keyring") as service:
        yield service


@pytest.fixture
def login(running_keyring, monkeypatch):
    """A desktop session with a keyring. Tests share it, so none may lock it."""
    monkeypatch.delenv("PYTHON_KEYRING_BACKEND")
    for name, value in running_keyring.env.items():
        monkeypatch.setenv(name, value)
    return running_keyring


@pytest.fixture
def vault(home, monkeypatch):
    monkeypatch.setenv("SHIMER_PASSPHRASE", PASSPHRASE)
    return Vault(home)


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def service(vault):
    with Service(vault) as service:
        yield service


@pytest.fixture
def ana(tmp_path, vault):
    """The command line of the user whose vault is the `vault` fixture."""
    return Home(tmp_path, PASSPHRASE)


@pytest.fixture
def bo(tmp_path):
    """Another user's."""
    return Home(tmp_path / "bo")
