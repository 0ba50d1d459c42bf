"""Severity, the cheapest pump, pipes' pressures and advice, wherever the pages give them."""

import csv
import io

import pytest
from django.utils import translation

from catalog.models import Family
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.store import save_families
from recalque.terminal.table import selection_text
from tests.factories import family
from tests.pages.wizard.pages import DUTY, PORTUGUESE, address, select, selection_at, text_of

STATION = {
    "flow_m3h": "108",
    "pumps.min_count": "2",
    "installation.source.level_m": "-2",
    "installation.suction.0": "1",
    "installation.suction.0.length_m": "8",
    "installation.suction.0.inner_diameter_mm": "150",
    "installation.suction.0.hazen_williams_c": "130",
    "installation.suction.0.per_pump": "1",
    "installation.discharge.0": "1",
    "installation.discharge.0.length_m": "100",
    "installation.discharge.0.inner_diameter_mm": "200",
    "installation.discharge.0.hazen_williams_c": "130",
    "installation.reservoirs.0": "1",
    "installation.reservoirs.0.level_m": "38",
}


def in_a_terminal(selection):
    with translation.override("en"):
        return selection_text(selection.snapshot)


def test_a_critical_warning_is_in_the_list_and_explains_the_rank(client):
    # Its twin Exact has an NPSHr curve; with under 4 m available, lacking one is critical.
    save_families([family("Blind", family_curves=[])])
    made = select(client, npsha_m="3.9")
    assert made.snapshot.candidates[-1].family.name == "Blind"
    shown = text_of(client.get(address(made)))
    assert shown.count("Critical: Cavitation was not checked") == 1
    assert "Its critical warning puts it behind every pump that has none." in shown
    last = len(made.snapshot.candidates)
    for page in (f"pumps/{last}/", f"compare/?rank=1&rank={last}"):
        assert "Crítico: " in text_of(client.get(address(made, page), headers=PORTUGUESE))
    rows = list(csv.DictReader(io.StringIO(client.get(address(made, "pumps.csv")).text)))
    assert rows[-1]["Gravest warning"] == "Critical" != rows[0]["Gravest warning"]
    assert rows[-1]["Warnings"].startswith("Critical: Cavitation")
    lines = in_a_terminal(made).splitlines()
    assert ["Blind" in line for line in lines if line.endswith("CRITICAL")] == [True]


def test_what_holds_for_every_pump_is_said_once(client):
    made = select(client, altitude_m="2000")
    said = "Note: Here a motor gives 94 % of its rating"
    assert text_of(client.get(address(made))).count(said) == 1
    assert f"Every pump: {said}" in in_a_terminal(made)
    assert "0.940" in text_of(client.get(address(made, "pumps/1/")))


def test_the_cheapest_is_marked_only_for_those_who_see_prices(client, as_owner, selection):
    difference = "R$ 3.456 a menos na compra"  # 7777 − 4321
    assert difference in text_of(as_owner.get(address(selection), headers=PORTUGUESE))
    assert "3,456 less to buy" in in_a_terminal(selection)
    assert "to buy" not in text_of(client.get(address(select(client))))

    save_families([family("Old", manufacturer="Gone")])
    asked = DUTY | {"pump.family_id": Family.objects.get(name="Old").pk}
    assert "3,456 less to buy" in text_of(as_owner.get("/equivalents/", asked))
    assert "to buy" not in text_of(client.get("/equivalents/", asked))


def test_the_totals_divide_the_flow_among_the_pumps_own_pipes(client):
    totals = client.post("/installation/totals/", STATION).context["totals"]
    # 54 m³/h in 150 mm.
    assert totals.line.suction.pipes[0].velocity_m_s == pytest.approx(0.8488, abs=1e-3)


def test_a_station_with_pipes_for_each_pump_can_try_one_pump_more(client):
    made = select(client, "/installation/", **STATION)
    again = selection_at(client.post(address(made, "rerun/"), {"widen": "parallel"}).url)
    assert list(again.snapshot.request.pumps.counts) == [3]


def test_a_pumps_page_gives_its_minimum_flow_and_each_pipes_pressure(client):
    typed = STATION | {
        "installation.discharge.0.pressure_class_bar": "3"
    }  # Under the lift of 38 m.
    made = select(client, "/installation/", **typed)
    shown = text_of(client.get(address(made, "pumps/1/")))
    assert "30 % of the best-efficiency flow" in shown
    assert "Suction pipe 1 not checked" in shown
    assert "Discharge pipe 1 does not hold" in shown
    assert "A Design condition" in shown


def test_a_pump_from_a_selection_table_claims_no_efficiency(client):
    points = [[2, 21], [4, 19], [6, 15], [8, 9]]
    model = ImpellerRecord(speed_rpm=3500, diameter_mm=None, head_m=points, factory_motor_cv=1)
    save_families([FamilyRecord(manufacturer="Tables", name="T1", impellers=[model])])
    made = select(client, flow_m3h="5", head_m="17")
    for page in ("", "pumps/1/"):
        shown = text_of(client.get(address(made, page)))
        assert "of the shaft power does useful work" not in shown
        assert "efficiency is not published" in shown
    assert "its load was not checked" in shown
    assert "Most that it draws" not in shown


@pytest.mark.parametrize(
    ("typed", "advice", "useless"),
    [
        ({"npsha_m": "0.3"}, "Too little NPSH is available", "Try pumps in series"),
        ({"flow_m3h": "5", "head_m": "35"}, "Some pumps are too large", "Try pumps in parallel"),
        ({"head_m": "90"}, "Some give too little head", "Some pumps are too large"),
    ],
)
def test_an_empty_result_advises_by_its_cause(client, typed, advice, useless):
    response = client.get(address(select(client, **typed)))
    assert advice in text_of(response)
    assert f">{useless}" not in response.text
