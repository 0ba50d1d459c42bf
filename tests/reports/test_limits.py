"""What the reports say of limits, severities, and pumps of which little is published."""

import re

import pytest
from django.utils import translation

from reports.blocks import Bullets
from reports.content import checks
from reports.content.calculation.consequences import score
from reports.content.calculation.report import calculation
from selection.presenting import checklist
from selection.presenting.charts import pump_chart
from selection.presenting.formatting import scenario_letters
from service.notices import Notice
from tests.reports.cases import CASES, ENERGY
from tests.reports.reading import pages, text


def results(snapshot):
    with translation.override("en"):
        blocks = calculation(snapshot, snapshot.candidates[0], [])
    steps = [block for block in blocks if hasattr(block, "result")]
    return {step.label: step.result.replace("\xa0", " ") for step in steps}


def figure(printed):
    return float(printed.split()[0])


def with_class(bar):
    site = CASES["station"]["installation"]
    return site | {"discharge": [site["discharge"][0] | {"pressure_class_bar": bar}]}


def test_a_stations_steps_agree_with_a_separate_calculation(snapshot_of):
    snapshot = snapshot_of("station")
    found, ratio = results(snapshot), snapshot.candidates[0].speed_rpm / 3500
    expected = {
        "The maker states none, so a share is adopted": 0.3 * 60 * ratio,
        "Share of its rating left at 45\xa0°C; 2000\xa0m": 0.95 * 0.94,
        "Flow in each of the N pipes, since each pump has its own": 40 / 3600,
        "Discharge pipe 1": 998.2 * 9.80665 * (62.5 * ratio**2 - 1) / 1e5,
    }
    assert {name: figure(found[name]) for name in expected} == pytest.approx(expected, rel=3e-3)
    # One pump runs. Its 20 cv motor of 91 % loses four points at 25 % load, and is at 34.5 %.
    assert figure(found["Motor efficiency at step 2"]) == pytest.approx(89.1, abs=0.3)
    assert re.fullmatch(r"R\$ \d{3},\d{3}", found["Life-cycle cost"])


@pytest.mark.parametrize(("bar", "status"), [(6, "ok"), (4.5, "error"), (None, "unknown")])
def test_a_pipe_is_checked_against_its_class_at_shut_off(snapshot_of, bar, status):
    family = snapshot_of("station").candidates[0].family.id
    snapshot = snapshot_of("station", installation=with_class(bar), pump={"family_id": family})
    assert checklist.pipe_class(snapshot.candidates[0]).status == status


def test_minimum_flow_fails_below_it_and_is_not_checked_without_it(snapshot_of):
    pump = snapshot_of("plain").candidates[0]
    checks = [
        checklist.minimum_flow(pump.model_copy(update={"min_flow_m3h": flow}))
        for flow in (49, 51, None)
    ]
    assert [check.status for check in checks] == ["ok", "error", "unknown"]


def test_the_datasheet_keeps_one_pumps_figures_apart_from_the_stations(snapshot_of, render):
    first, _ = pages(render(snapshot_of("station")))
    each, both = map(float, re.findall(r"Input power [\d.]+ cv \(([\d.]+) kW", first))
    assert both == pytest.approx(2 * each, abs=0.02)
    station = first.partition("Energy of the 2 running pumps")[2]
    assert "Running hours a year 6,000 h" in station
    assert "Tariff R$ 0.82/kWh" in station
    assert re.search(r"Shut-off head 50.4 m Minimum flow 16.2 m³/h \(adopted\)", first)


def test_the_chart_draws_the_minimum_flow_and_the_suction_of_a_pump_left_alone(snapshot_of):
    snapshot = snapshot_of("station")
    with translation.override("en"):
        chart = pump_chart(snapshot, snapshot.candidates[0])
    assert "Minimum flow (2 × 16.2 m³/h)" in chart
    assert "NPSHa, one pump stopped" in chart
    assert "Lowest NPSHa" not in chart


def test_a_scenario_keeps_its_letter_among_the_few_that_paper_shows(snapshot_of, render):
    snapshot = snapshot_of("reservoirs")
    pump, (_, curves) = snapshot.candidates[0], pages(render(snapshot))
    with translation.override("en"):
        letters, worst = scenario_letters(pump), pump.npsh.worst.message
    assert len(set(letters.values())) == len(pump.scenarios) > 5
    assert curves.lower().count(f"{letters[worst]}: {worst}".lower()) == 1
    legend = re.search(r"((?:[A-Z], )+[A-Z]): scenarios, as in the table", curves)
    assert letters[worst] in legend[1].split(", ")


@pytest.mark.parametrize("kind", ["datasheet", "calculation"])
def test_a_report_for_a_supplier_names_no_other_pump_or_maker(snapshot_of, render, kind):
    snapshot = snapshot_of("line", exclude_manufacturers=["Coupled", "Nobody"])
    printed = text(render(snapshot, kind, rank=2, include_alternatives=False))
    names = ("Alfa", "Beta", "Sparse", "Coupled", "Nobody")
    assert [name for name in names if name in printed] == [snapshot.candidates[1].family.name]


def test_the_comparison_gives_what_the_cheapest_saves_and_grades_warnings(snapshot_of, render):
    printed = text(render(snapshot_of("plain", energy=ENERGY), "comparison"))
    assert "Lowest price 2. Test Pumps Beta Against no. 1: R$ 1,111 less to buy; R$" in printed
    assert re.search("Sparse Bare Critical No motor was chosen.* Caution Cavitation", printed)


def test_a_pump_from_a_selection_table_is_given_no_figure_that_it_lacks(snapshot_of, render):
    snapshot = snapshot_of("table")
    first, _ = pages(render(snapshot))
    assert "Motor load Not checked" in first
    assert "Energy unknown: power is not published" in first
    assert "Reserve rule" not in first
    assert "scored on its motor's whole rating" in text(render(snapshot, "comparison"))
    _note, step = score(snapshot.candidates[0], snapshot)[:2]
    assert step.label in text(render(snapshot, "comparison"))
    useful = step.result
    assert figure(useful) == pytest.approx(100 * 9806.65 * 5 / 3600 * 23 / (1.5 * 735.5), abs=0.01)


def test_a_named_pump_fails_on_an_npshr_that_is_not_published(snapshot_of, render):
    named = {"family_id": snapshot_of("table").candidates[0].family.id}
    printed = text(render(snapshot_of("table", npsha_m=0.5, pump=named), "calculation"))
    assert "Fails 0.50 m available (worst case: duty point). NPSHr is not published" in printed


def test_a_borehole_has_its_steps_and_its_figures_on_the_datasheet(snapshot_of, render):
    snapshot = snapshot_of("borehole")
    found = results(snapshot)
    assert [found[name] for name in ("Drawdown", "Submergence", "Casing less pump")] == [
        "7 m",
        "11 m",
        "50 mm",
    ]
    cooling = figure(found["Velocity past the motor, at the least flow"])
    least = min(point.flow_m3h for point in snapshot.candidates[0].scenarios)
    assert cooling == pytest.approx(least / 3600 / (0.7854 * (0.15**2 - 0.1**2)), rel=1e-3)
    first, _ = pages(render(snapshot))
    for part in ("Dynamic level 55 m", "Pressure at the outlet 1.00 bar", "Motor cooling Passes"):
        assert part in first


def test_a_wet_well_is_sized_for_the_flow_that_the_pump_really_gives(snapshot_of, render):
    snapshot = snapshot_of("sewage")
    flow = max(point.flow_m3h for point in snapshot.candidates[0].scenarios)
    assert figure(results(snapshot)["Useful volume"]) == pytest.approx(flow / 40, rel=1e-4)
    assert "Free passage Passes 76 mm, for solids of up to 50 mm" in text(render(snapshot))


def test_a_fire_pumps_limits_are_worked_out_and_drawn(snapshot_of, render):
    snapshot = snapshot_of("fire")
    names = ("Most head at shut-off", "Overload flow", "Least head at that flow")
    assert [results(snapshot)[name] for name in names] == ["67.2 m", "75 m³/h", "31.2 m"]
    first, curves = pages(render(snapshot))
    assert "Fire curve Passes" in first
    assert "≤ 67.2 m" in curves
    assert "≥ 31.2 m" in curves


def test_a_fire_pump_with_no_npsh_available_does_not_pass_at_overload(snapshot_of):
    pump = snapshot_of("fire", npsha_m=None).candidates[0]
    assert [check.status for check in checklist.fire(pump)] == ["ok", "unknown"]


def test_warnings_are_still_bullets_of_messages_as_in_the_first_release():
    with translation.override("en"):
        block = checks.graded([Notice(code="npsha_unknown")])
    assert isinstance(block, Bullets)
    assert block.items == ["Cavitation was not checked: NPSH available is unknown."]
    assert block.grades == [("note", "Note")]
