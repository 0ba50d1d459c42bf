"""Equations, dimensionless curves and water-hammer curves of one pump."""

import math
from typing import Literal, get_args

import numpy as np
import scipy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import Field

from catalog.schema import PumpCurve
from hydraulics import dimensionless
from hydraulics.arrays import Floats, known
from hydraulics.fits import fit_polynomial
from hydraulics.similarity import specific_speed
from hydraulics.units import M3H, MM
from service.notices import Notice, notice, register_wordings
from service.schemas import Output
from service.spreadsheets import write_csv

Quantity = Literal["head_m", "efficiency_pct", "shaft_power_kw", "npshr_m"]

register_wordings(
    {
        "suter_convention": gettext_lazy(
            "Ratios are to the best efficiency point. χ = π + atan2(q, α), f_h = h/(α² + q²) and "
            "f_m = m/(α² + q²), with α = n/nr = 1 and torque ratio m = qh/(η/ηr). "
            "Both are 0.5 at χ = 5π/4."
        ),
        "suter_range": gettext_lazy(
            "The curve covers χ from {from_deg:.1f}° to {to_deg:.1f}° only. Reverse flow and "
            "reverse rotation must come from tests or from a reference pump."
        ),
        "analysis_needs_bep": gettext_lazy(
            "With no best efficiency point there are no ratios and no water-hammer curves."
        ),
    },
    "note",
)


class Equation(Output):
    """Least squares over the curve's points; valid only between the two flows."""

    quantity: Quantity
    degree: int
    coefficients: list[float] = Field(description="a + bQ + cQ² + …, with Q in m³/h.")
    max_error: float = Field(description="In the quantity's unit.")
    rms_error: float
    from_flow_m3h: float
    to_flow_m3h: float


class DimensionlessPoint(Output):
    flow_m3h: float
    head_m: float
    phi: float | None = Field(description="Q/(ωR³); null with no published diameter, as is psi.")
    psi: float | None = Field(description="gH/(ωR)², per stage")
    q: float | None
    h: float | None
    p: float | None = Field(description="Power ratio, which at α = 1 is the torque ratio m.")
    efficiency_ratio: float | None
    chi_rad: float | None
    f_h: float | None
    f_m: float | None


class SuterPoint(Output):
    """At the reference pump's angles; this pump's values are null outside its curve."""

    chi_rad: float
    chi_deg: float
    f_h: float | None
    f_m: float | None
    reference_f_h: float
    reference_f_m: float


class CurveAnalysis(Output):
    diameter_mm: float | None
    speed_rpm: float
    stages: int
    bep_flow_m3h: float | None
    bep_head_m: float | None
    bep_efficiency_pct: float | None
    specific_speed: float | None
    equations: list[Equation]
    points: list[DimensionlessPoint]
    suter: list[SuterPoint]
    notes: list[Notice] = Field(description="The convention and the range covered.")


def analyse_curve(curve: PumpCurve) -> CurveAnalysis:
    columns = _dimensionless_columns(curve)
    angles = np.degrees(columns["chi_rad"])
    notes = [notice("analysis_needs_bep")]
    if np.isfinite(angles).all():
        covered = notice("suter_range", from_deg=float(angles[0]), to_deg=float(angles[-1]))
        notes = [notice("suter_convention"), covered]
    flow, head = (curve.bep_flow_m3h or math.nan) * M3H, curve.bep_head_m or math.nan
    return CurveAnalysis(
        **curve.model_dump(include=set(CurveAnalysis.model_fields)),
        specific_speed=known(specific_speed(curve.speed_rpm, flow, head / curve.stages)),
        equations=[each for name in get_args(Quantity) for each in _equations(curve, name)],
        points=[DimensionlessPoint.model_validate(row) for row in _rows(columns)],
        suter=_beside_reference(columns),
        notes=notes,
    )


def analysis_csv(analysis: CurveAnalysis, delimiter: str = ",") -> bytes:
    """Blocks of rows with a blank one between: points, reference pump, equations, and notes."""
    rows: list[list[str | float | None]] = []
    for table in (analysis.points, analysis.suter):
        rows += [list(type(table[0]).model_fields)]
        rows += [*(list(dict(row).values()) for row in table), []]
    names = [name for name in Equation.model_fields if name != "coefficients"]
    rows.append([*names, "a", "b", "c", "d"])
    rows += [[*(getattr(e, name) for name in names), *e.coefficients] for e in analysis.equations]
    rows.append([])
    rows += [[name, value] for name, value in analysis if not isinstance(value, list)]
    rows += [[_("Note"), note.message] for note in analysis.notes]
    return write_csv(rows, delimiter=delimiter)


def _column(curve: PumpCurve, name: str) -> Floats:
    return np.array(getattr(curve, name), dtype=float)


def _rows(columns: dict[str, Floats]) -> list[dict[str, float | None]]:
    return [
        dict(zip(columns, map(known, row), strict=True))
        for row in zip(*columns.values(), strict=True)
    ]


def _equations(curve: PumpCurve, quantity: Quantity) -> list[Equation]:
    points = np.column_stack([curve.flow_m3h, _column(curve, quantity)])
    points = points[np.isfinite(points[:, 1])]
    fits = {degree: fit_polynomial(points, degree) for degree in (2, 3) if len(points) > degree}
    return [
        Equation(
            quantity=quantity,
            degree=degree,
            coefficients=list(fit.coefficients),
            max_error=fit.max_error,
            rms_error=fit.rms_error,
            from_flow_m3h=points[0, 0],
            to_flow_m3h=points[-1, 0],
        )
        for degree, fit in fits.items()
    ]


def _dimensionless_columns(curve: PumpCurve) -> dict[str, Floats]:
    flow, head, power = (_column(curve, n) for n in ("flow_m3h", "head_m", "shaft_power_kw"))
    q, h = flow / (curve.bep_flow_m3h or math.nan), head / (curve.bep_head_m or math.nan)
    efficiency = _column(curve, "efficiency_pct") / (curve.bep_efficiency_pct or math.nan)
    p = q * h / np.where((efficiency > 0) & (q > 0), efficiency, np.nan)
    # At shut-off that ratio is 0/0, and only a published power can give it.
    p = np.where(np.isnan(p), power / _read(q, power, np.ones(1)), p)
    impeller = (curve.diameter_mm or math.nan) * MM, curve.speed_rpm
    return {
        "flow_m3h": flow,
        "head_m": head,
        "phi": dimensionless.flow_coefficient(flow * M3H, *impeller),
        "psi": dimensionless.head_coefficient(head / curve.stages, *impeller),
        "q": q,
        "h": h,
        "p": p,
        "efficiency_ratio": efficiency,
        "chi_rad": dimensionless.suter_angle(q),
        "f_h": dimensionless.suter(h, q),
        "f_m": dimensionless.suter(p, q),
    }


def _beside_reference(columns: dict[str, Floats]) -> list[SuterPoint]:
    angles = dimensionless.REFERENCE_ANGLES
    q = dimensionless.flow_ratio_at(angles)
    table = {
        "chi_rad": angles,
        "chi_deg": np.degrees(angles),
        "f_h": dimensionless.suter(_read(columns["q"], columns["h"], q), q),
        "f_m": dimensionless.suter(_read(columns["q"], columns["p"], q), q),
        "reference_f_h": dimensionless.REFERENCE_F_H,
        "reference_f_m": dimensionless.REFERENCE_F_M,
    }
    return [SuterPoint.model_validate(row) for row in _rows(table)]


def _read(x: Floats, y: Floats, at: Floats) -> Floats:
    """NaN outside the known values."""
    usable = np.isfinite(x + y)
    if usable.sum() < 2:
        return np.full_like(at, np.nan)
    return scipy.interpolate.PchipInterpolator(x[usable], y[usable], extrapolate=False)(at)
