import pytest
from django.utils import translation

from catalog.models import PipeMaterial
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.store import save_families
from selection.epanet import epanet_input
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.factories import family
from tests.selection.duty.lines import pvc, textbook_line
from tests.selection.epanet.engine import solve

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore:WARNING")]
BRANCHES = [{"static_head_m": 20, "k": 0.008}, {"static_head_m": 50, "k": 0.02}]


def selected(record=None, **fields):
    save_families([record or family()])
    snapshot = search(SelectionRequest.parse({"flow_m3h": 50} | fields))
    return snapshot, snapshot.candidates[0]


def rows(text, section):
    lines = text.split(f"[{section}]\n")[1].split("\n\n")[0].splitlines()
    return [line.split() for line in lines if not line.startswith(";")]


@pytest.mark.parametrize(
    "fields",
    [
        {"head_m": 45},
        {"head_m": 45, "static_head_m": 45},
        {"head_m": 45, "static_head_m": -10},
        {"head_m": 90, "static_head_m": 60, "pumps": {"min_count": 2, "arrangement": "series"}},
        {"system": {"points": [[0, 20], [30, 31], [70, 62]]}},
        {"system": {"points": [[20, 30], [40, 35], [60, 48], [70, 56]]}},
        {"system": {"static_head_m": 20, "parallel": [{"k": 0.03}, {"k": 0.05}]}},
        {"system": {"k": 0.002, "branches": BRANCHES, "check_each_branch": False}},
        {"system": {"static_head_m": 20, "k": 0.002, "pipes": [pvc(200, nominal_mm=75)]}},
        {"flow_m3h": 30, "installation": textbook_line(reservoirs=[{"level_m": 120}])},
    ],
    ids=str,
)
def test_every_kind_of_system_runs_in_epanet_at_our_point(tmp_path, fields):
    snapshot, candidate = selected(**fields)
    solution, ours = solve(epanet_input(snapshot, candidate), tmp_path), candidate.operating_point
    assert solution.flows["PUMP_1"] == pytest.approx(ours.pump_flow_m3h, rel=1e-3)
    assert 100 * solution.efficiencies["PUMP_1"] == pytest.approx(ours.efficiency_pct, abs=0.1)


def test_a_droop_is_cut_and_the_file_says_so(tmp_path):
    impeller = ImpellerRecord(3500, 200, head_m=[[0, 48], [30, 50], [60, 48]])
    record = FamilyRecord("Test Pumps", "Droop", [impeller], published_diameters_only=True)
    text = epanet_input(*selected(record, head_m=49, static_head_m=49))
    heads = [float(head) for name, _flow, head in rows(text, "CURVES") if name == "PUMP_HEAD"]
    assert len(heads) > 50
    assert heads == sorted(set(heads), reverse=True)
    assert "it was cut below 30.00 m3/h" in text
    assert solve(text, tmp_path).flows["PUMP_1"] == pytest.approx(51.21, abs=0.01)


def test_in_portuguese_and_with_any_name_the_file_stays_valid(tmp_path):
    record = family("[END]\n;Bomba São João 泵 " + "x" * 60, manufacturer="[PIPES]", is_demo=True)
    snapshot, candidate = selected(record, head_m=45.5, reference="a\n[END]")
    with translation.override("pt-br"):
        text = epanet_input(snapshot, candidate)
    assert ["UNITS", "CMH"] in rows(text, "OPTIONS")
    assert "demonstracao" in text
    assert not any("," in cell for row in rows(text, "CURVES") for cell in row)
    solution = solve(text, tmp_path)
    assert solution.flows["PUMP_1"] == pytest.approx(candidate.operating_point.flow_m3h, rel=1e-3)
    assert max(map(len, [*solution.flows, *solution.heads])) <= 31


def test_a_standby_pump_is_there_and_closed(tmp_path):
    pumps = {"min_count": 2, "standby": 1, "check_one_stopped": False}
    snapshot, candidate = selected(flow_m3h=100, head_m=45, pumps=pumps)
    flows = solve(epanet_input(snapshot, candidate), tmp_path).flows
    each = candidate.operating_point.pump_flow_m3h
    assert [flows[f"PUMP_{n}"] for n in (1, 2, 3)] == pytest.approx([each, each, 0], rel=1e-3)


@pytest.mark.parametrize(
    "fields",
    [
        {"system": {"static_head_m": 20, "pipes": [pvc(200, nominal_mm=75)]}},
        {"flow_m3h": 30, "installation": textbook_line(reservoirs=[{"level_m": 120}])},
    ],
    ids=["system", "installation"],
)
def test_the_export_is_of_the_selection_as_made_though_the_pipes_change(tmp_path, fields):
    snapshot, candidate = selected(**fields)
    PipeMaterial.objects.update(hazen_williams_c=90, aged_hazen_williams_c=80)
    flow = solve(epanet_input(snapshot, candidate), tmp_path).flows["PUMP_1"]
    assert flow == pytest.approx(candidate.operating_point.flow_m3h, rel=1e-3)
