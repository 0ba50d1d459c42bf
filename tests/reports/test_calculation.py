import re

import pytest

from catalog.importing import ImportOptions, import_file
from reports.blocks import Equation
from reports.content.calculation.report import calculation
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.reports.cases import CASES, LINE, pipe
from tests.reports.reading import RIGHT_MARGIN_MM, calculate, printed_steps, right_edge_mm, text

DECIMAL_MARKS = {"en": ".", "pt-br": ","}
WITH_A_PUMP = [case for case in CASES if not case.startswith("nothing")]


def results_of(pdf):
    return [calculate(result, ".") for _, result in printed_steps(pdf)]


def assert_follows(pdf, language):
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM
    mark = DECIMAL_MARKS[language]
    for numbers, result in printed_steps(pdf):
        # A difference keeps the rounding of its terms, however small it is.
        slack = 0.002 if " − " in numbers else 0
        expected = pytest.approx(calculate(result, mark), rel=3e-4, abs=slack)
        assert calculate(numbers, mark) == expected, numbers


@pytest.mark.parametrize("language", DECIMAL_MARKS)
@pytest.mark.parametrize("case", WITH_A_PUMP)
@pytest.mark.slow
def test_every_printed_step_follows_from_its_printed_numbers(snapshot_of, render, case, language):
    snapshot = snapshot_of(case)
    pdf = render(snapshot, "calculation", language)
    assert_follows(pdf, language)

    blocks = calculation(snapshot, snapshot.candidates[0], [])
    steps = [block for block in blocks if isinstance(block, Equation)]
    assert [step.label for step in steps if step.formula is None] == []
    assert len(printed_steps(pdf)) == sum(bool(step.numbers) for step in steps) > 0


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("line", "Unit loss (Hazen-Williams)"),
        ("reservoirs", "Colebrook"),
        ("reservoirs", "Head needed at the junction"),
        ("reservoirs", "test grade 2B"),
        ("reservoirs", "Flow of each pump"),
        ("reservoirs", "Norte · PVC DN 100 given"),
        ("textbook", "= 0.002021 × 0.0083333^1.88"),
        ("textbook", "The atmospheric head is stated: 9.5 m"),
        ("planned", "The design flow is 100.00 m³/h"),
        ("planned", "Working for PVC DEFoFo"),
        ("planned", "2026 · 1 running"),
        ("basin", "The flow adopted for the design is 52.00 m³/h"),
        ("backflow", "flows back"),
        ("oil", "Friction factor (laminar)"),
        ("oil", "after HI 9.6.7"),
        ("drive", "a slowed motor keeps only its torque"),
        ("series", "2 pumps together"),
        ("plain", "The two nearest published curves"),
        ("published", "The manufacturer publishes the curve of this diameter"),
        ("trimmed", "by the quadratic law"),
        ("converted", "Speed over the published speed"),
        ("multistage", "3 stages"),
        ("factory_motor", "sold with a motor of 1 cv"),
        ("little_published", "Efficiency is not published"),
        ("branches", "Head through branch 2"),
    ],
)
def test_each_method_shows_its_own_working(snapshot_of, render, case, expected):
    assert expected in text(render(snapshot_of(case), "calculation"))


def test_a_pumping_line_is_designed_in_twelve_steps(snapshot_of, render):
    pdf = render(snapshot_of("line"), "calculation")
    steps = (
        "1. Discharge diameter.*2. Discharge head loss.*3. Discharge head.*4. Suction diameter.*"
        "5. Suction head loss.*6. Suction head.*7. Total dynamic head.*8. Choice of the pump.*"
        "9. Power and motor.*10. NPSH available.*11. Cavitation check.*12. Maximum suction lift.*"
        "Assumptions.*Data source"
    )
    assert re.search(steps, text(pdf))
    # Discharge loss, suction loss and total head, from a separate calculation.
    assert {12.77, 0.36, 51.13} <= {round(result + 1e-4, 2) for result in results_of(pdf)}


def test_the_stated_density_is_the_one_used(snapshot_of, render):
    assert "cold water of 998.2 kg/m³" in text(render(snapshot_of("line"), "calculation"))
    assert "cold water of 1000 kg/m³" in text(render(snapshot_of("plain"), "calculation"))


def test_resistances_combine_as_by_hand(snapshot_of, render):
    parallel = (0.015**-0.5 + 0.03**-0.5) ** -2
    pdf = render(snapshot_of("resistances"), "calculation")
    assert results_of(pdf)[0] == pytest.approx(20 + (0.003 + parallel) * 50**2, abs=0.001)


def test_a_stopped_pump_keeps_its_scenarios_static_head(snapshot_of, render):
    snapshot = snapshot_of("plain", flow_m3h=80, max_static_head_m=25, pumps={"min_count": 2})
    printed = text(render(snapshot, "calculation"))
    assert "Highest static head, one pump stopped 1 25.00" in printed
    assert "One pump stopped 1 20.00" in printed


@pytest.mark.parametrize("language", DECIMAL_MARKS)
def test_a_line_that_no_pump_serves_still_has_its_steps(snapshot_of, render, language):
    pdf = render(snapshot_of("nothing_on_a_line"), "calculation", language)
    assert len(printed_steps(pdf)) > 15
    assert_follows(pdf, language)


def test_the_longest_sums_can_still_be_followed(snapshot_of, render):
    fittings = [{"equivalent_length_m": 0.1234, "count": 2}] * 30
    discharge = [pipe(12.345, nominal_mm=100, fittings=fittings), *[pipe(11, nominal_mm=75)] * 19]
    pdf = render(snapshot_of("line", installation=LINE | {"discharge": discharge}), "calculation")
    assert max(numbers.count("+") for numbers, _ in printed_steps(pdf)) == 30
    assert_follows(pdf, "en")


@pytest.mark.parametrize("language", DECIMAL_MARKS)
def test_a_real_pump_is_reported_as_read_off_its_makers_chart(reference_data, render, language):
    path = reference_data / "schneider" / "SCHNEIDER_BC22-RF2_0_3500_pump_data.csv"
    options = ImportOptions(
        manufacturer="Schneider", family="BC22-RF2", speed_rpm=3500, power_unit="cv"
    )
    import_file(path.read_bytes(), path.name, options)
    snapshot = search(SelectionRequest(flow_m3h=60, head_m=55.3, npsha_m=6))
    pdf = render(snapshot, "calculation", language)
    assert_follows(pdf, language)
    for figure in ("177 mm", "55.4 m", "69.3 %", "3.5 m", "25 cv"):
        assert figure.replace(".", DECIMAL_MARKS[language]) in text(pdf)


def test_the_suction_steps_are_redone_for_the_worst_case(snapshot_of, render):
    low = LINE | {"atmosphere": "textbook", "source": {"level_m": 96, "min_level_m": 95.5}}
    snapshot = snapshot_of("line", installation=low)
    worst = snapshot.candidates[0].npsh
    loss = 10.667 * 30.8 * (worst.flow_m3h / 3600 / 150) ** 1.852 / 0.0978**4.871
    at_no_lift, needed = 9.73 - 0.2385 - loss, worst.npshr_m + 0.6
    pdf = render(snapshot, "calculation")
    for step in (at_no_lift - 4.5, at_no_lift - worst.npshr_m, at_no_lift - needed):
        assert pytest.approx(step, abs=1e-3) in results_of(pdf)
    assert "own lift in that case is 4.5 m" in text(pdf)
