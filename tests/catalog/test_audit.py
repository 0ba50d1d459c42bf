import math
from dataclasses import replace

import numpy as np
import pytest

from catalog.audit import audit
from catalog.audit.sampling import sample
from catalog.demo import demo_families, generate_families
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from hydraulics.curves import Curve
from tests.factories import family

FLOWS = range(0, 91, 10)
HEADS = [[flow, 62.5 - 12.5 * (flow / 60) ** 2] for flow in FLOWS]
EFFICIENCIES = [[flow, 75 * (flow / 30 - (flow / 60) ** 2)] for flow in FLOWS]
POWERS = [
    [flow, 9.79 * flow * head / 36 / efficiency]
    for (flow, head), (_, efficiency) in zip(HEADS[1:], EFFICIENCIES[1:], strict=True)
]


def pump(**fields):
    curves = {"head_m": HEADS, "efficiency_pct": EFFICIENCIES, "power_kw": POWERS}
    return ImpellerRecord(**({"speed_rpm": 3500, "diameter_mm": 185} | curves | fields))


def heads_only(diameter, heads):
    return ImpellerRecord(3500, diameter, head_m=heads)


def scaled(points, flow=1, value=1):
    return [[flow * x, value * y] for x, y in points]


def moved(points, index, value):
    return [[x, value if i == index else y] for i, (x, y) in enumerate(points)]


def of(*impellers, **fields):
    return FamilyRecord(**({"manufacturer": "M", "name": "F"} | fields), impellers=[*impellers])


def findings(record):
    result = audit(record)
    assert result.refusals == []
    return {finding.code: finding.message for finding in result.findings}


def test_sound_and_generated_families_have_no_findings():
    for record in [of(pump()), family(), *demo_families(), *generate_families(40)]:
        assert findings(record) == {}, record.name


@pytest.mark.parametrize(
    ("record", "code"),
    [
        (of(pump(head_m=moved(HEADS, 9, -1))), "point_out_of_range"),
        (of(pump(power_kw=scaled(POWERS, flow=-1))), "point_out_of_range"),
        (of(pump(efficiency_pct=moved(EFFICIENCIES, 6, 100.1))), "point_out_of_range"),
        (of(pump(head_m=moved(HEADS, 4, math.nan))), "point_out_of_range"),
        (of(pump(npshr_m=[[0, 1], [60, math.inf]])), "point_out_of_range"),
        (of(pump(diameter_mm=-185)), "value_negative"),
        (of(pump(speed_rpm=3.5)), "value_out_of_range"),
        (of(pump(head_m=HEADS[:1])), "head_curve_missing"),
        (of(pump(head_m=[*HEADS, [60, 30]])), "points_conflict"),
        (of(pump(head_m=[[i, 50] for i in range(5001)])), "too_many_points"),
        (of(*[pump()] * 1001), "too_many_impellers"),
        (of(pump(), family_curves=[FamilyCurveRecord(3500, 1, 60)] * 201), "too_many_contours"),
        (of(pump(), pump()), "part_repeated"),
        (of(pump(), heads_only(150, scaled(HEADS, value=1.4))), "smaller_impeller_far_above"),
        (of(pump(efficiency_pct=[], power_kw=scaled(POWERS, value=0.7))), "power_below_hydraulic"),
        (of(pump(), name=" "), "text_missing"),
        (of(pump(), name="x" * 101), "text_too_long"),
        (of(pump(), seal="a\x00"), "text_not_plain"),
        (of(pump(), kind="piston"), "choice_unknown"),
        (of(pump(), min_speed_rpm=3000, max_speed_rpm=2000), "speed_limits_reversed"),
        (of(pump(), min_diameter_mm=200), "smallest_diameter_too_large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_true_is_refused(record, code):
    [refusal] = audit(record).refusals
    assert refusal.code == code
    assert refusal.message.endswith((".", "?"))


@pytest.mark.parametrize(
    ("record", "code"),
    [
        (of(pump(power_kw=scaled(POWERS, value=0.9))), "power_mismatch"),
        (of(pump(power_kw=moved(POWERS, 2, POWERS[2][1] * 1.25))), "power_mismatch"),
        (of(pump(efficiency_pct=[], power_kw=[[0, 15], [40, 15], [80, 15]])), "power_constant"),
        (
            of(pump(efficiency_pct=scaled(EFFICIENCIES, value=1.3), power_kw=[])),
            "efficiency_implausible",
        ),
        (of(pump(speed_rpm=1750)), "head_implausible"),
        (of(pump(stages=3)), "head_implausible"),
        (of(heads_only(185, scaled(HEADS, flow=60))), "flow_implausible"),
        (of(heads_only(185, [[0, 40], [60, 60]])), "head_rising"),
        (of(pump(), heads_only(175, [[0, 56], [45, 53], [90, 45]])), "curves_cross"),
        (of(heads_only(185, moved(HEADS, 4, 5.69))), "outlier"),
        (of(heads_only(185, moved(HEADS, 6, 65))), "outlier"),
        (of(pump(npshr_m=[[20, 2], [40, 25], [60, 3.5], [80, 5]])), "outlier"),
        (of(pump(npshr_m=[[60, 3]])), "single_point"),
        (of(pump(), family_curves=[FamilyCurveRecord(1750, 1, 60, HEADS)]), "contour_unused"),
        (of(), "no_curves"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_doubtful_is_accepted_with_a_finding(record, code):
    assert list(findings(record)) == [code]


@pytest.mark.parametrize(
    "record",
    [
        of(pump(power_kw=scaled(POWERS, value=1.07))),
        of(heads_only(185, [[0, 58], [30, 61], [60, 57], [90, 40]])),
        of(heads_only(185, [[0, 62], [40, 58], [80, 45], [90, 20]])),
        of(pump(npshr_m=[[20, 2], [40, 2.1], [60, 3], [70, 9]])),
        of(pump(), pump(speed_rpm=1750, diameter_mm=400, head_m=scaled(HEADS, value=1.05))),
    ],
    ids=["7 % off", "a droop", "a steep end", "NPSHr's knee", "another speed"],
)
def test_what_real_pumps_do_is_not_flagged(record):
    assert findings(record) == {}


@pytest.mark.parametrize(
    ("flow", "head", "power", "cause"),
    [
        (1, 1, 1.3596, "Power in cv/hp taken for kW"),
        (1, 1, 0.7355, "Power in kW taken for cv/hp"),
        (1, 1, 1000, "Power in W taken for kW"),
        (1 / 3.6, 1, 1, "Flow in L/s taken for m³/h"),
        (4.403, 1, 1, "Flow in gpm taken for m³/h"),
        (1, 3.281, 1, "Head in ft taken for m"),
        (1, 0.0979, 1, "Head in bar taken for m"),
    ],
)
def test_a_mix_up_of_units_is_named(flow, head, power, cause):
    impeller = pump(
        head_m=scaled(HEADS, flow, head),
        efficiency_pct=scaled(EFFICIENCIES, flow),
        power_kw=scaled(POWERS, flow, power),
    )
    assert cause in findings(of(impeller))["power_mismatch"]


def test_power_given_per_stage_is_named():
    impeller = pump(stages=5, head_m=scaled(HEADS, value=5))
    assert "Power given per stage" in findings(of(impeller))["power_mismatch"]


def test_no_unit_is_blamed_when_impellers_disagree_by_different_amounts():
    low = pump(power_kw=scaled(POWERS, value=0.7355))
    other = replace(low, diameter_mm=186, power_kw=scaled(POWERS, value=0.85))
    message = findings(of(low, other))["power_mismatch"]
    assert message.endswith("is 73 % of ρgQH/η. Other curves with the same problem: 1.")


def test_the_audit_reads_the_same_curves_as_the_search():
    for points in (HEADS[:2], HEADS[::4], moved(HEADS, 4, 50)):
        [sampled] = sample(of(heads_only(185, points)))
        flows = sampled.head.flows
        np.testing.assert_allclose(sampled.head.values, Curve.through(points)(flows))
