"""What a reviewer needs in order to redo a station from its calculation report alone."""

import math
import re
from dataclasses import replace

import pytest

from catalog.store import save_families
from reports.blocks import Equation
from reports.content.calculation import pump as pump_steps
from reports.content.calculation.ageing import aged_pipes
from reports.content.calculation.suction import cavitation
from selection.presenting import checklist, station
from selection.presenting.plan_chart import plan_chart
from service.display_units import Units, override_units
from tests.factories import family, similar_impeller
from tests.reports.cases import CASES, LINE, pipe
from tests.reports.reading import text
from tests.service.charts.reading import Drawing

BASIN = {"flow_m3h": None, "wet_well": {"starts_per_hour": 10}}


def hazen_williams(flow_m3h, c, bore_mm, length):
    return 10.667 * (flow_m3h / 3600 / c) ** 1.852 / (bore_mm / 1000) ** 4.871 * length


def ageing_line(**fields):
    walls = {"hazen_williams_c": 140, "aged_hazen_williams_c": 110}
    lines = {side: [LINE[side][0] | walls] for side in ("suction", "discharge")}
    return LINE | lines | fields


@pytest.mark.parametrize("design_pipe", ["new", "aged"])
def test_an_aged_scenario_is_redone_from_the_printed_coefficients(snapshot_of, render, design_pipe):
    snapshot = snapshot_of("line", installation=ageing_line(design_pipe=design_pipe))
    printed = text(render(snapshot, "calculation"))
    new, aged = re.search(r"Discharge Pipe 75.6 mm C (\d+) (\d+)", printed).groups()
    assert (new, aged) == ("140", "110")
    point = min(snapshot.candidates[0].scenarios, key=lambda each: each.flow_m3h)
    lost = sum(hazen_williams(point.flow_m3h, 110, *each) for each in [(97.8, 30.8), (75.6, 313.4)])
    assert point.head_m == pytest.approx(38 + lost, abs=0.02)


def test_roughness_is_listed_only_where_it_ages_and_is_checked(snapshot_of):
    rough = {"length_m": 300, "inner_diameter_mm": 80, "roughness_mm": 0.1}
    site = LINE | {"suction": [], "discharge": [rough | {"aged_roughness_mm": 0.4}, rough]}
    table = aged_pipes(snapshot_of("line", installation=site))[1]
    assert [row[2:] for row in table.rows] == [["ε (mm)", "0.1", "0.4"]]
    assert not aged_pipes(snapshot_of("line", installation=site | {"check_aged_pipe": False}))


@pytest.mark.parametrize(
    ("site", "power"),
    [
        (LINE, "^1.852"),
        (ageing_line(design_pipe="aged"), "^1.852"),
        (LINE | {"friction": "fair-whipple-hsiao"}, "^1.75"),
        (CASES["textbook"]["installation"], "^2"),
    ],
)
def test_the_worst_cases_suction_loss_is_worked_out(snapshot_of, site, power):
    snapshot = snapshot_of("line", installation=site)
    steps = [s for s in cavitation(snapshot, snapshot.candidates[0]) if isinstance(s, Equation)]
    assert steps[0].label == "From the duty's friction and local losses"
    assert power in steps[0].numbers


def test_a_systems_pipes_are_listed_and_worked_out(snapshot_of, render):
    main = {"length_m": 400, "inner_diameter_mm": 100, "hazen_williams_c": 130}
    main["fittings"] = [{"name": "Bend", "equivalent_length_m": 2, "count": 3}]
    system = {"static_head_m": 25, "k": 0.001, "pipes": [main]}
    printed = text(render(snapshot_of("resistances", system=system), "calculation"))
    assert "Discharge Pipe 100 mm 100 400 m Bend 100 3" in printed
    lost = re.search(r"= 25 \+ ([\d.]+) \+ 0.001 × 50\^2", printed)[1]
    assert float(lost) == pytest.approx(hazen_williams(50, 130, 100, 406), rel=1e-3)


def test_a_systems_branches_are_listed(snapshot_of, render):
    branches = [
        {"static_head_m": 30, "k": 0.02},
        {"name": "Hill", "static_head_m": 34, "pipes": [pipe(450, nominal_mm=75)]},
    ]
    printed = text(render(snapshot_of("branches", system={"branches": branches}), "calculation"))
    assert "Branch Hill PVC DN 75 75.6 450 m" in printed


def test_stated_heads_are_among_the_data(snapshot_of, render):
    data = text(render(snapshot_of("textbook"), "calculation")).partition("Pipes and fittings")[0]
    assert re.search("Atmospheric head, as stated 9.5 m Vapour head, as stated 0.25 m", data)


def test_specific_speed_follows_from_the_printed_best_point(snapshot_of):
    small, large = (similar_impeller(size, largest=200, flow=60, head=50) for size in (160, 200))
    peaked_later = [[flow * 1.25, value] for flow, value in small.efficiency_pct]
    unlike = [replace(small, efficiency_pct=[[0, 0], *peaked_later[1:]]), large]
    save_families([family("Unlike", manufacturer="Odd", impellers=unlike)])
    pump = snapshot_of("plain", head_m=40, manufacturers=["Odd"]).candidates[0]
    best = pump.curve
    by_hand = 3500 * math.sqrt(best.bep_flow_m3h / 3600) / best.bep_head_m**0.75
    assert pump.impeller.method == "interpolated"
    assert pump.specific_speed == pytest.approx(by_hand, rel=1e-5)
    assert pump_steps._best_efficiency(pump)[-1].formula


@pytest.mark.parametrize(
    ("fields", "inflow"),
    [
        # 5,000 × 150 L × 0.8 a day is 25 m³/h, and 5.76 leak in; the peak is 50.76.
        ({}, 30.76),
        ({"plan": [{"year": 2026, "flow_m3h": 25.38}]}, 15.38),
        ({"wet_well": {"starts_per_hour": 10, "inflow_m3h": 20}}, 20),
    ],
)
def test_a_wet_well_takes_its_inflow_from_the_basin(snapshot_of, render, fields, inflow):
    snapshot = snapshot_of("basin", **BASIN | fields)
    well = snapshot.candidates[0].wet_well
    assert well.detention_min == pytest.approx(60 * well.useful_volume_m3 / inflow)
    printed = text(render(snapshot, "calculation"))
    assert re.search(rf"60 × [\d.]+ / {inflow} =", printed)
    assert "found numerically" not in printed


@pytest.mark.parametrize(("bore", "status"), [(540, "warning"), (360, "ok")])
def test_scouring_is_judged_with_one_pump_running_too(snapshot_of, bore, status):
    main = {"length_m": 100, "inner_diameter_mm": bore, "hazen_williams_c": 140}
    site = {"source": {"level_m": 2}, "discharge": [main], "reservoirs": [{"level_m": 14}]}
    snapshot = snapshot_of("sewage", flow_m3h=600, installation=site, pumps={"min_count": 2})
    pump = snapshot.candidates[0]
    alone = min(point.flow_m3h for point in pump.scenarios)
    speed = alone / 3600 / (math.pi * (bore / 2000) ** 2)
    check = checklist.solids(pump, snapshot)[-1]
    assert "velocity_too_low" not in [each.code for each in snapshot.warnings]
    assert check.status == status
    assert f"It falls to {speed:.2f}\xa0m/s (one pump stopped)" in check.detail


def test_the_plan_and_the_sizes_are_in_the_readers_units(snapshot_of):
    snapshot = snapshot_of("planned")
    pump, study = snapshot.candidates[0], snapshot.economic_diameter
    with override_units(units := Units.chosen({"flow": "L/s", "head": "ft"})):
        plan, sizes = station.plan_table(snapshot, pump), station.sizes_table(study, "R$")
    assert (plan.head[2], plan.head[5], sizes.head[2]) == (("Needed", "L/s"), *[("Head", "ft")] * 2)
    assert plan.rows[0][2] == "12.50"
    assert plan.rows[0][5] == f"{pump.plan[0].levels[0].head_m / 0.3048:.1f}"
    assert sizes.rows[-1][2] == f"{study.sizes[-1].head_m / 0.3048:.1f}"
    words = Drawing(plan_chart(snapshot, pump, units.chart_style)).words
    assert "Head (ft)" in words
    assert "120" in words or "150" in words
