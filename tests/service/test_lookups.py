import unicodedata

import pytest

from catalog.models import Manufacturer
from catalog.store import save_families
from tests.api.conftest import Api
from tests.factories import family

pytestmark = pytest.mark.django_db

APART = unicodedata.normalize("NFD", "Hidráulica")
NAMES = ["ÁGUA Sucção", "Agua (a.b) 50%", APART, "ΩMEGA [x]\\"]


@pytest.mark.parametrize(
    ("lookup", "text", "found"),
    [
        ("icontains", "água", NAMES[:2]),
        ("icontains", "AGUA SUCCAO", NAMES[:1]),
        ("icontains", "hidraulica", [APART]),
        ("icontains", APART.upper(), [APART]),
        ("icontains", "ωmega [x]\\", NAMES[3:]),
        ("icontains", "(A.B) 50%", NAMES[1:2]),
        *[("icontains", text, []) for text in ("a.ua", "_", "^a", "***", "a" * 60_000)],
        ("iexact", "água sucção", NAMES[:1]),
        ("iexact", "agua succao", []),
        ("iexact", "água", []),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_search_ignores_case_and_accents_and_takes_signs_literally(lookup, text, found):
    Manufacturer.objects.bulk_create(Manufacturer(name=name) for name in NAMES)

    matches = Manufacturer.objects.filter(**{f"name__{lookup}": text}).order_by("pk")
    assert [each.name for each in matches] == found


def test_the_pages_the_admin_and_the_api_all_search_so(admin_client, owner):
    save_families([family(name="SUCÇÃO 50", manufacturer="Água Boa")])

    for page in ("/catalogue/", "/admin/catalog/family/"):
        assert "SUCÇÃO 50" in admin_client.get(page, {"q": "agua succão"}).text
    assert Api(owner).get("families/", {"search": "agua succão"}).json()["count"] == 1
