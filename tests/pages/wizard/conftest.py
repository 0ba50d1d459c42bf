"""A catalogue for 54 m³/h at 40.5 m, which is Exact's best efficiency point at 180 mm.

There it takes 9.80665 × 0.015 × 40.5 / 0.75 = 7.94 kW, or 10.80 cv; with 20 %, a 15 cv motor.
"""

from decimal import Decimal

import pytest
from django.test import Client

from catalog.store import save_families
from tests.factories import family
from tests.pages.wizard.pages import select


def priced(record, price):
    for impeller in record.impellers:
        impeller.price = Decimal(price)
    return record


@pytest.fixture(autouse=True)
def catalogue(db):
    save_families(
        [
            priced(family("Exact"), 7777),
            priced(family("Wide", flow=75, manufacturer="Other Pumps"), 4321),
            family("Wider", flow=90),
            family("Widest", flow=105),
            family("Narrow", flow=45, head=60),
            family("Weak", head=35),
        ]
    )


def _signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def as_owner(owner):
    return _signed_in(owner)


@pytest.fixture
def as_stranger(stranger):
    return _signed_in(stranger)


@pytest.fixture
def selection(as_owner):
    energy = {"energy.hours_per_year": "4000", "energy.tariff_per_kwh": "0.5"}
    return select(as_owner, npsha_m="8", reference="P-101", **energy)
