"""Each declared attribute reaches the database, files, the audit, the admin and the API."""

from dataclasses import replace
from datetime import date

import pytest

from catalog.attributes import ATTRIBUTES, OF_FAMILY, OF_IMPELLER
from catalog.audit import audit
from catalog.audit.limits import CHOICES
from catalog.export import COLUMNS, export_catalog
from catalog.importing.headers import Meaning, read_header
from catalog.models.pumps import Family, Impeller, attribute_fields
from catalog.store import save_families
from catalog.upkeep import round_figures
from tests.api.conftest import Api
from tests.catalog.admin.conftest import signed_in
from tests.catalog.admin.editing import FAMILIES, LARGEST, new_maintainer, stored, submit
from tests.catalog.importing.samples import imported
from tests.factories import family

DECLARED = OF_FAMILY | OF_IMPELLER


def example(attribute):
    """A value that is not the default, and that the audit accepts."""
    if attribute.value_type is date:
        return date(2026, 3, 4)
    if attribute.words:
        return attribute.stored([*attribute.words.values()][-1])
    if attribute.range:
        return attribute.stored(float(attribute.range[0] + 1))
    return not attribute.default if attribute.value_type is bool else "Some text"


@pytest.fixture
def full(db):
    record = family(diameters=(200,), **{name: example(each) for name, each in OF_FAMILY.items()})
    values = {name: example(each) for name, each in OF_IMPELLER.items()}
    record.impellers = [replace(record.impellers[0], **values)]
    round_figures(record)
    save_families([record])
    return record


@pytest.mark.parametrize(("model", "declared"), [(Family, OF_FAMILY), (Impeller, OF_IMPELLER)])
def test_each_has_a_model_field_with_the_same_default_and_choices(model, declared):
    fields = attribute_fields(model)
    assert {name: field.get_default() for name, field in fields.items()} == {
        name: attribute.default for name, attribute in declared.items()
    }
    for name, field in fields.items():
        if field.choices:
            assert set(CHOICES[name]) - {""} == set(dict(field.choices))


def test_each_is_exported_in_its_declared_column():
    assert {name: COLUMNS.index(name) + 1 for name in ATTRIBUTES} == {
        name: attribute.column for name, attribute in ATTRIBUTES.items()
    }
    released = {11: "factory_motor_cv", 29: "diameter_estimated", 35: "phases"}
    assert {column: COLUMNS[column - 1] for column in released} == released


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_no_header_is_taken_by_another_field(name):
    headers = [name, *ATTRIBUTES[name].headers.split(",")]
    assert {header: read_header(header).field for header in headers} == dict.fromkeys(headers, name)


@pytest.mark.parametrize("header", ["Discharge (in)", "Ø Recalque (pol)", "Descarga (pulg)"])
def test_a_header_may_state_any_unit_that_suits_the_names_ending(header):
    assert read_header(header) == Meaning("discharge_nozzle_mm", "in")


@pytest.mark.parametrize("name", [name for name, each in DECLARED.items() if each.range])
def test_the_audit_refuses_a_number_beyond_its_range(name):
    record = family()
    setattr(record if name in OF_FAMILY else record.impellers[0], name, DECLARED[name].range[1] + 1)
    assert "value_out_of_range" in [each.code for each in audit(record).refusals]


@pytest.mark.parametrize("file_format", ["csv", "json"])
def test_all_are_exported_and_imported(full, file_format):
    content = export_catalog(Family.objects.all(), file_format)
    Family.objects.all().delete()
    assert imported(content) == [full]


def test_the_admin_shows_all_and_saves_them_unchanged(full):
    maria = signed_in(new_maintainer("maria"))
    for address, declared in (("change/", OF_FAMILY), (LARGEST, OF_IMPELLER)):
        page = maria.get(f"{FAMILIES}{full.id}/{address}").text
        assert [name for name in declared if f'name="{name}"' not in page] == []
        assert submit(maria, f"{FAMILIES}{full.id}/{address}").redirect_chain
    assert stored(full) == full


def test_the_api_gives_all(full, owner):
    given = Api(owner).get(f"families/{full.id}/").json()
    for declared, values in ((OF_FAMILY, given), (OF_IMPELLER, given["impellers"][0])):
        read = {name: each.stored(values[name]) for name, each in declared.items()}
        read |= {"price_date": date.fromisoformat(read["price_date"])} if "sku" in read else {}
        assert read == {name: example(each) for name, each in declared.items()}
