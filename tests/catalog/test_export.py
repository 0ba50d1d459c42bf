import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from django.utils import translation

from catalog.demo import demo_families
from catalog.export import export_catalog, template
from catalog.models import Family, Manufacturer
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.store import save_families
from catalog.upkeep import save_family
from service.schemas import InputError
from service.spreadsheets import sheet, writing
from tests.catalog.importing.samples import attempt, catalogue, imported
from tests.catalog.importing.test_other_formats import MAKER, NETWORK
from tests.factories import family

pytestmark = pytest.mark.django_db

FORMATS = ["csv", "xlsx", "json"]
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "'=quoted"]
ODD_NAMES = ["007", "1.750", "1e3", 'A "B", C; D', "#5", "n/a", "Total", "TRUE", "Flow", "3500 rpm"]


def exported(file_format):
    return export_catalog(Family.objects.all(), file_format)


def round_trip(file_format):
    """Into the same catalogue nothing changes, and into an empty one everything comes back."""
    before, data = catalogue(), exported(file_format)
    report = attempt(data)
    assert (report.problems, report.unchanged) == ([], len(before))
    Family.objects.all().delete()
    Manufacturer.objects.all().delete()
    after = imported(data)
    assert after == before
    assert [record.findings for record in after] == [record.findings for record in before]


def plain(name, **fields):
    return family(name, diameters=(160, 200), **fields)


@pytest.mark.parametrize("file_format", FORMATS)
def test_every_attribute_and_kind_of_curve_comes_back(file_format):
    full = plain(
        "Full",
        kind="mixed",
        impeller_type="semi-open",
        seal="Selo mecânico 1.1/4”",
        suction_nozzle_mm=63.5,
        discharge_nozzle_mm=50,
        close_coupled=True,
        double_suction=True,
        published_diameters_only=True,
        min_diameter_mm=150.125,
        min_speed_rpm=1200,
        max_speed_rpm=3600,
        max_temperature_c=-10,
        max_pressure_bar=1.125,
        source="Catálogo 2024, p. 3",
        active=False,
        pump_type="split-case",
        body_diameter_mm=98.5,
        free_passage_mm=35,
    )
    full.impellers[0] = replace(
        full.impellers[0], price=Decimal("1234.56"), factory_motor_cv=7.5, npshr_m=[[5, 1], [50, 3]]
    )
    full.impellers.append(replace(full.impellers[1], stages=2, head_m=[[0, 125], [90, 68.75]]))
    full.family_curves.append(FamilyCurveRecord(3500, 1, 60.5, [[30, 35], [30, 40], [35, 58]]))
    model = ImpellerRecord(
        3500,
        None,
        8,
        head_m=[[0, 70], [2, 68], [4, 62], [6, 52]],
        efficiency_pct=[[0, 0], [2, 50], [4, 50], [6, 30]],
        npshr_m=[[1, 2], [5, 3]],
        factory_motor_cv=2,
        service_factor=1.25,
        min_flow_m3h=0.6,
        voltage="220/380",
        phases=3,
    )
    one_stage = ImpellerRecord(3500, None, head_m=[[0, 9], [6, 6.5]], power_kw=[[0, 1], [6, 1]])
    for_all = [FamilyCurveRecord(3500, points=[[1, 2], [5, 3]])]
    models = FamilyRecord("Test Pumps", "No diameter", [one_stage, model], for_all)
    for record in (full, models, FamilyRecord("Test Pumps", "Without curves")):
        save_family(record)
    imported(NETWORK, **MAKER)
    round_trip(file_format)


@pytest.mark.parametrize("file_format", FORMATS)
def test_demonstration_families_come_back_as_demonstration_data(file_format):
    save_families(demo_families()[::16])
    round_trip(file_format)
    assert not Manufacturer.objects.filter(is_demo=False).exists()


@pytest.mark.parametrize("file_format", FORMATS)
def test_names_that_look_like_something_else_come_back(file_format):
    for name in FORMULAS + ODD_NAMES:
        save_family(plain(name, manufacturer=name, source=name))
    round_trip(file_format)


def test_no_cell_would_run_as_a_formula():
    save_families([plain(name, manufacturer=name, seal=f" {name}") for name in FORMULAS])
    rows = csv.reader(io.StringIO(exported("csv").decode("utf-8-sig")))
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]
    cells = [c for row in openpyxl.load_workbook(io.BytesIO(exported("xlsx"))).active for c in row]
    assert {cell.data_type for cell in cells if cell.value in FORMULAS} == {"s"}


def test_more_rows_than_a_sheet_holds_are_refused_and_never_dropped(monkeypatch):
    for module in (sheet, writing):
        monkeypatch.setattr(module, "MAX_ROWS", 5)
    save_families([family()])
    with pytest.raises(InputError, match="one manufacturer at a time"):
        exported("xlsx")


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_template_imports_without_a_remark(file_format, language):
    with translation.override(language):
        report = attempt(template(file_format))
    assert (report.created, report.flagged, report.notes) == (1, 0, [])
