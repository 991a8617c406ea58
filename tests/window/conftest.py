import pytest

from tests.support.daemon import PASSPHRASE, shared
from tests.window.people import BEN, NO_WARMING, befriend, pair

#: For each shared daemon that runs, what its vault and its settings held before any test.
_FIRST_FILES = {}


def kept(daemon):
    """Give a daemon to all tests, each of which finds it as it is now."""
    files = [daemon.home / "vault", daemon.home / "settings.json"]
    _FIRST_FILES[daemon] = {path: path.read_bytes() for path in files}
    yield daemon
    del _FIRST_FILES[daemon]


@pytest.fixture(autouse=True)
def rewound(request):
    """A post depends on its number and on the posts before it, so no test may leave any behind."""
    used = {"ana", "ben", "modelless"}.intersection(request.fixturenames)
    daemons = [request.getfixturevalue(name) for name in used]
    yield
    for daemon in daemons:
        for path, content in _FIRST_FILES[daemon].items():
            (draft := path.with_suffix(".first")).write_bytes(content)
            draft.chmod(0o600)
            draft.replace(path)
        if daemon.process.poll() is not None:
            daemon.start()
        with daemon.client() as client:
            client.call("vault.lock")
            client.call("vault.unlock", passphrase=PASSPHRASE)


@pytest.fixture(scope="package")
def ana(tmp_path_factory, with_babbler):
    """The sender's daemon. Its one contact is Ben, whose posts the tiny model writes."""
    with shared(tmp_path_factory.mktemp("ana"), env=with_babbler, plant=NO_WARMING) as daemon:
        daemon.call("contacts.add", name=BEN, model="babbler")
        yield from kept(daemon)


@pytest.fixture(scope="package")
def ben(tmp_path_factory, ana, with_babbler):
    """The receiver's daemon, with a vault of its own that holds Ana's invite."""
    with shared(tmp_path_factory.mktemp("ben"), env=with_babbler, plant=NO_WARMING) as daemon:
        befriend(daemon, ana)
        yield from kept(daemon)


@pytest.fixture(scope="package")
def modelless(tmp_path_factory, ana):
    """Another computer of Ben's, on which no model is installed."""
    folder = tmp_path_factory.mktemp("modelless")
    with shared(folder, env={"SHIMER_MODELS": folder / "models"}) as daemon:
        befriend(daemon, ana)
        yield from kept(daemon)


@pytest.fixture
def sender(browser, ana):
    pair(browser, ana)
    return browser


@pytest.fixture
def receiver(browser, ben):
    pair(browser, ben)
    return browser


@pytest.fixture
def author(browser, modelless):
    """A browser on Ben's other computer, so that no test waits for a writer by accident."""
    pair(browser, modelless)
    return browser
