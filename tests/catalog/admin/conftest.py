import pytest
from django.test import Client

from catalog.store import save_families
from catalog.upkeep import round_figures
from tests.catalog.admin.editing import FAMILIES, new_maintainer
from tests.factories import family


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def maria(db):
    """A maintainer's client."""
    return signed_in(new_maintainer("maria"))


@pytest.fixture
def paulo(db):
    """Another maintainer's."""
    return signed_in(new_maintainer("paulo"))


@pytest.fixture
def pump(db):
    """The factory's family, stored: its 200 mm impeller gives 50 m at 60 m³/h."""
    record = family()
    round_figures(record)
    save_families([record])
    return record


@pytest.fixture
def home(pump):
    return f"{FAMILIES}{pump.id}/"
