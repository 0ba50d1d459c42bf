"""The equation of a curve, and the trim that brings it to a duty."""

import math
from typing import Literal, Self

import numpy as np
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from hydraulics import operating_point
from hydraulics.arrays import known
from hydraulics.fits import fit_polynomial
from hydraulics.similarity import TRIM_EFFICIENCY_LOSS, TRIM_LAWS, round_diameter_up
from hydraulics.units import M3H, MM, PERCENT
from selection.calculators.base import Calculator, PlotCurve, plot
from selection.calculators.inputs import PumpInput, pump_plot
from selection.calculators.operation import notices_of
from selection.schema.installation import Points, require_one_of
from selection.schema.quantities import Flow, Head
from service.notices import Notice, notice
from service.schemas import Input, InputError, Output

DEEPEST_USUAL_TRIM = 0.2


class CurveFitInput(Input):
    points: Points
    degree: int = Field(2, ge=1, le=5)

    @model_validator(mode="after")
    def _has_enough_points(self) -> Self:
        if len({flow for flow, _head in self.points}) <= self.degree:
            problem = _("This degree needs points at {count} different flows or more.")
            raise InputError({"points": problem.format(count=self.degree + 1)})
        return self


class CurveFitOutput(Output):
    coefficients: list[float] = Field(description="H = a + bQ + cQ² + …, in m and m³/h.")
    max_error_m: float
    rms_error_m: float
    curves: list[PlotCurve]


def fit_curve(given: CurveFitInput) -> CurveFitOutput:
    fit = fit_polynomial(given.points, given.degree)
    low, high = min(given.points)[0] * M3H, max(given.points)[0] * M3H
    return CurveFitOutput(
        coefficients=list(fit.coefficients),
        max_error_m=fit.max_error,
        rms_error_m=fit.rms_error,
        curves=[plot("curve_equation", lambda flow: fit(np.divide(flow, M3H)), low, high)],
    )


class Reading(Input):
    flow_m3h: Flow
    head_m: Head


class TrimInput(Input):
    pump: PumpInput | None = None
    reading: Reading | None = Field(
        None, description="Instead of `pump`: the similar point, read off the known curve."
    )
    diameter_mm: float = Field(ge=1, le=10_000, description="Of the known curve.")
    flow_m3h: Flow
    head_m: Head
    trim_law: Literal["quadratic", "linear"] = "quadratic"

    @model_validator(mode="after")
    def _has_a_known_curve(self) -> Self:
        require_one_of(self, "pump", "reading")
        return self


class TrimOutput(Output):
    diameter_mm: float | None = Field(description="Unrounded; null if no trim meets the duty.")
    rounded_diameter_mm: float | None = Field(description="Up to 0.5 mm.")
    trim_pct: float | None
    efficiency_loss_pct: float | None = Field(description="Points, by a rule of thumb.")
    trim_law: Literal["quadratic", "linear"]
    known_flow_m3h: float | None = Field(description="The similar point on the known curve.")
    known_head_m: float | None
    warnings: list[Notice]
    curves: list[PlotCurve]


def find_trim(given: TrimInput) -> TrimOutput:
    law, similar = TRIM_LAWS[given.trim_law], _similar_point(given)
    ratio, warnings = similar.ratio, notices_of(similar.known)
    if round(ratio, 6) > 1:
        warnings.append(notice("needs_larger_impeller", diameter_mm=ratio * given.diameter_mm))
        ratio = math.nan
    elif ratio < 1 - DEEPEST_USUAL_TRIM:
        warnings.append(notice("trim_past_usual_limit", trim_pct=(1 - ratio) / PERCENT))
    ratio = min(ratio, 1.0)
    curves = []
    if given.pump:
        curve = given.pump.group_curve()
        curves.append(pump_plot("curve_pump", curve))
        if math.isfinite(ratio):
            trimmed = curve.scaled(ratio**law.flow_exponent, ratio**law.head_exponent)
            curves.append(pump_plot("curve_trimmed", trimmed))
    rounded = round_diameter_up(np.array(ratio * given.diameter_mm * MM)) / MM
    return TrimOutput(
        diameter_mm=known(ratio * given.diameter_mm),
        rounded_diameter_mm=known(np.minimum(rounded.round(1), given.diameter_mm)),
        trim_pct=known((1 - ratio) / PERCENT),
        efficiency_loss_pct=known(TRIM_EFFICIENCY_LOSS * (1 - ratio) / PERCENT),
        trim_law=given.trim_law,
        known_flow_m3h=known(similar.known.flow / M3H),
        known_head_m=known(similar.known.head),
        warnings=warnings,
        curves=curves,
    )


def _similar_point(given: TrimInput) -> operating_point.Similar:
    law, duty = TRIM_LAWS[given.trim_law], (given.flow_m3h * M3H, given.head_m)
    if given.pump:
        return operating_point.diameter_for(given.pump.group_curve(), *duty, law)
    assert given.reading
    reading = given.reading.flow_m3h * M3H, given.reading.head_m
    ratio = operating_point.diameter_from_reading(duty, reading, law)
    return operating_point.Similar(ratio, operating_point.GroupOperatingPoint(*reading))


CURVE_FIT = Calculator(
    _("Curve equation"),
    _("The least-squares polynomial of a pump's or a system's points, with its error."),
    CurveFitInput,
    CurveFitOutput,
    fit_curve,
    {"points": [[0, 26], [5.8, 25], [9.5, 18.7]], "degree": 2},
)
TRIM = Calculator(
    _("Impeller trim"),
    _("The impeller diameter that brings a known curve down to a duty."),
    TrimInput,
    TrimOutput,
    find_trim,
    {
        "pump": {"points": [[0, 32], [80, 29], [140, 22]]},
        "diameter_mm": 247,
        "flow_m3h": 100,
        "head_m": 24,
    },
)
