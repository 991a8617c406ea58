import pytest

from shimer import Contact, Profile, Style
from tests.codec.toy import ToyModel
from tests.codec.vectors import contact_of


@pytest.fixture(scope="session")
def ada(gpt2_file):
    """The contact of the golden posts in the default style."""
    return contact_of({"model": gpt2_file.sha256, "style": "post"})


@pytest.fixture(scope="session")
def toy():
    return ToyModel()


@pytest.fixture(scope="session")
def toy_contact():
    return Contact("Toy", bytes(32), Profile("toy", "toy", Style("toy", "Bala bapo.\n")))
