"""A family's curves and attributes, as pages and results show them."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from catalog.diameters import published_mm
from catalog.index.index import is_trimmable
from catalog.index.offers import speed_limits, with_top_speed
from catalog.index.single import compiled_family
from catalog.records import FamilyRecord
from catalog.schema import FamilySummary, PumpCurve
from hydraulics.arrays import Floats
from hydraulics.impellers import ImpellerTable
from hydraulics.pumps import SAME_DIAMETER, Pumps
from hydraulics.units import KW, M3H, MM, PERCENT
from service.numbers import format_number
from service.schemas import InputError

CURVE_POINTS = 41


def flows_along(pumps: Pumps, points: int = CURVE_POINTS) -> Floats:
    """Evenly spaced flows over each pump's published range, one column a pump."""
    return np.linspace(*pumps.flow_range, points)


def listed(values: Floats) -> list:
    """Rounded for storage, with None for unknown."""
    return np.where(np.isfinite(values), values.round(5), None).tolist()  # type: ignore[call-overload]


def sample_curves(pumps: Pumps, points: int = CURVE_POINTS) -> list[PumpCurve]:
    flows = np.vstack([flows_along(pumps, points), pumps.bep_flow])
    performance = pumps.performance(flows)
    columns = np.array(
        [
            flows / M3H,
            performance.head,
            performance.efficiency / PERCENT,
            performance.power / KW,
            pumps.npshr(flows)[0],
        ]
    )
    return [
        PumpCurve(
            diameter_mm=diameter,
            speed_rpm=round(speed, 5),
            stages=stages,
            flow_m3h=flow[:-1],
            head_m=head[:-1],
            efficiency_pct=efficiency[:-1],
            shaft_power_kw=power[:-1],
            npshr_m=npshr[:-1],
            bep_flow_m3h=flow[-1],
            bep_head_m=head[-1],
            bep_efficiency_pct=efficiency[-1],
        )
        for diameter, speed, stages, (flow, head, efficiency, power, npshr) in zip(
            listed(published_mm(pumps.diameter)),
            pumps.speed.tolist(),
            pumps.of_upper("stages").tolist(),
            listed(columns.transpose(2, 0, 1)),
            strict=True,
        )
    ]


def published_curves(family: FamilyRecord) -> list[PumpCurve]:
    """Every impeller that has a head curve, by stages, speed and diameter."""
    try:
        published = _published(family)[0]
    except InputError:
        return []
    return sample_curves(published) if len(published.upper) else []


def curve_at(
    family: FamilyRecord,
    diameter_mm: float | None = None,
    speed_rpm: float | None = None,
    stages: int | None = None,
) -> PumpCurve:
    """By default the largest impeller, at the highest published speed, with the fewest stages."""
    published, products = _published(family)
    rows, table = published.table.rows, published.table
    if not len(rows):
        raise InputError({"diameter_mm": _("This family has no head curve.")})
    fits = np.ones(len(rows), bool)
    if stages is not None:
        fits = rows["stages"] == stages
        if not fits.any():
            raise InputError({"stages": one_of(rows["stages"])})
    if speed_rpm is not None:
        limited = with_top_speed(family)
        slowest, fastest = np.array([speed_limits(limited, speed) for speed in rows["speed"]]).T
        permitted = (slowest <= speed_rpm) & (speed_rpm <= fastest) | (rows["speed"] == speed_rpm)
        if not (fits & permitted).any():
            raise InputError({"speed_rpm": between(slowest[fits].min(), fastest[fits].max())})
        fits &= permitted
    if diameter_mm is None:
        fits &= published.upper == table.largest
    else:
        fits = holders_of(
            table,
            products["smallest"],
            fits,
            diameter_mm,
            is_trimmable(family),
            "diameter_mm",
            products["estimated_diameter"],
        )

    remoteness = np.abs(np.log(rows["speed"] / speed_rpm)) if speed_rpm else -rows["speed"]
    upper = min(np.flatnonzero(fits), key=lambda row: (rows["stages"][row], remoteness[row]))
    pump = published.take(np.array([upper]))
    if diameter_mm:
        pump = replace(pump, diameter=cut_to(pump.diameter, diameter_mm))
    if speed_rpm:
        pump = replace(pump, speed_ratio=speed_rpm / pump.speed)
    if not np.less(*pump.flow_range).all():
        message = _("The published curves on either side of this diameter share no flows.")
        raise InputError({"diameter_mm": message})
    return sample_curves(pump)[0]


def holders_of(
    table: ImpellerTable,
    smallest: Floats,
    among: np.ndarray,
    diameter_mm: float,
    trimmable: bool,
    field: str,
    estimates: Floats | None = None,
) -> np.ndarray:
    """Which impellers `among` the table's are, or may be cut to, this diameter: one a series."""
    wanted = diameter_mm * MM
    sized = np.isfinite(published_mm(table.diameter))
    holds = np.abs(table.diameter - wanted) <= SAME_DIAMETER
    if trimmable:
        below = np.where(table.rows["is_smallest"], 0, np.roll(table.diameter, 1))
        floor = np.maximum(below + SAME_DIAMETER, smallest - SAME_DIAMETER)
        holds |= (floor < wanted) & (wanted < table.diameter)
    holds &= sized
    if estimates is not None:
        holds |= np.abs(estimates - wanted) <= SAME_DIAMETER
    if not (holds & among).any():
        among = among & sized
        if not among.any():
            message = _("The maker publishes no impeller diameter for this pump. Leave it blank.")
            raise InputError({field: message})
        diameters = table.diameter[among] / MM
        limits = between(smallest[among].min() / MM, diameters.max())
        raise InputError({field: limits if trimmable else one_of(diameters)})
    return holds & among


def cut_to(holders: Floats, diameter_mm: float) -> Floats:
    """The diameters that `holders_of`'s impellers take: this one, unless theirs is unpublished."""
    return np.where(np.isnan(published_mm(holders)), holders, diameter_mm * MM)


def one_of(values: np.ndarray) -> str:
    choices = "; ".join(format_number(value, None) for value in np.unique(values).tolist())
    return _("Must be one of {expected}.").format(expected=choices)


def between(low: float, high: float) -> str:
    message = _("The maker permits from {low} to {high}.")
    return message.format(low=format_number(low, None), high=format_number(high, None))


def _published(family: FamilyRecord) -> tuple[Pumps, np.ndarray]:
    """Every published impeller, and its row of PRODUCT."""
    compiled = compiled_family(family, "diameter_mm")
    table = ImpellerTable(compiled.impellers, compiled.knots)
    everyone = np.arange(len(table.rows))
    return Pumps(table, everyone, table.diameter, np.ones(len(everyone))), compiled.products


def summary_of(family: FamilyRecord) -> FamilySummary:
    stated = {name: None if value == "" else value for name, value in vars(family).items()}
    return FamilySummary.model_validate(stated)
