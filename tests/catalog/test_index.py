import pytest

from catalog.index import compile_pending, current_index
from catalog.models import CompiledFamily, Family, Impeller, Manufacturer
from catalog.records import FamilyRecord
from catalog.store import load_families, save_families
from hydraulics.units import MM
from tests.factories import family

pytestmark = pytest.mark.django_db


def diameters():
    return (current_index().table.diameter / MM).round().tolist()


def test_a_family_is_stored_and_read_back_whole():
    save_families([family(seal="mechanical", max_pressure_bar=16)])
    assert load_families(Family.objects.all()) == [family(seal="mechanical", max_pressure_bar=16)]


def test_an_unchanged_catalogue_costs_one_query(django_assert_num_queries):
    save_families([family()])
    index = current_index()
    with django_assert_num_queries(1):
        assert current_index() is index


def test_stored_arrays_give_way_to_any_edit():
    save_families([family(), family("B", diameters=(300,))])
    compile_pending()
    assert diameters() == [160, 180, 200, 300]
    Impeller.objects.get(diameter_mm=180).delete()
    assert diameters() == [160, 200, 300]
    retired = Family.objects.get(name="B")
    retired.active = False
    retired.save()
    assert diameters() == [160, 200]


def test_a_renamed_manufacturer_shows_at_once():
    save_families([family()])
    compile_pending()
    maker = Manufacturer.objects.get()
    maker.name = "Renamed"
    maker.save()
    assert current_index().families[0].manufacturer == "Renamed"


def test_arrays_compiled_by_another_method_are_not_trusted():
    save_families([family()])
    compile_pending()
    CompiledFamily.objects.update(method=0, arrays=b"something else")
    assert diameters() == [160, 180, 200]


def test_a_family_with_no_curves_does_not_shift_the_others():
    save_families([FamilyRecord("Test Pumps", "0 empty"), family(), FamilyRecord("Z", "empty")])
    compile_pending()
    index = current_index()
    assert {index.families[row].name for row in index.offer_family} == {"A"}
