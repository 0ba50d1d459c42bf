"""The readings in SI, refused or doubted when no pump could give them."""

import math

from django.utils.translation import gettext as _

from hydraulics.field_test import HIGHEST_EFFICIENCY, Readings, usual_efficiencies
from hydraulics.liquids import Liquid
from hydraulics.reading_slips import Slip, likely_slips
from hydraulics.units import BAR, KW, M3H, MM, PERCENT
from selection.schema.installed import InstalledPumpInput
from selection.schema.quantities import MAX_HEAD, MIN_HEAD
from service.notices import Notice, Term, notice
from service.numbers import format_number
from service.schemas import InputError

# In m/s: about twice what the nozzle of a fast pump sees.
_FASTEST = 25
_SLIPS_NAMED = 3
# Under this share of the catalogue's efficiency, a slip is as likely as wear.
_FAR_BELOW_CATALOGUE = 0.7
_FIELDS = {
    "flow": "flow_m3h",
    "suction_pressure": "suction_pressure_bar",
    "discharge_pressure": "discharge_pressure_bar",
    "input_power": "input_power_kw",
}


def readings_of(given: InstalledPumpInput, liquid: Liquid) -> Readings:
    return Readings(
        liquid=liquid,
        flow=given.flow_m3h * M3H,
        suction_pressure=given.suction_pressure_bar * BAR,
        discharge_pressure=given.discharge_pressure_bar * BAR,
        input_power=given.input_power_kw * KW,
        motor_efficiency=given.motor_efficiency_pct * PERCENT,
        suction_bore=(given.suction_bore_mm or math.inf) * MM,
        discharge_bore=(given.discharge_bore_mm or math.inf) * MM,
        gauge_height=given.gauge_height_m,
    )


def refuse_impossible(read: Readings, atmosphere: float, expected: float) -> None:
    """Blames the reading of the likeliest slip. `expected` is the catalogue's η, or NaN."""
    for side, pressure in (
        ("suction", read.suction_pressure),
        ("discharge", read.discharge_pressure),
    ):
        if pressure <= -atmosphere:
            problem = _(
                "No vacuum goes below {limit} bar here. The gauge probably reads in m.c.a., psi, "
                "kPa or mmHg (1 bar is 750 mmHg)."
            ).format(limit=format_number(-atmosphere / BAR, 2))
            raise InputError({f"{side}_pressure_bar": problem})
    for side, velocity in zip(("suction", "discharge"), read.velocities, strict=True):
        if velocity > _FASTEST:
            problem = _(
                "The liquid would pass here at {velocity} m/s. The bore is probably in inches, "
                "or the flow in another unit, such as L/min."
            ).format(velocity=format_number(velocity, 0))
            raise InputError({f"{side}_bore_mm": problem})
    has_head = MIN_HEAD <= read.head <= MAX_HEAD
    if has_head and read.is_possible:
        return
    if not has_head:
        problem = _("These readings give a head of {head} m, which no running pump has.")
    elif read.efficiency > HIGHEST_EFFICIENCY:
        problem = _("These readings give an efficiency of {efficiency} %, which no pump reaches.")
    else:
        problem = _(
            "These readings give an efficiency of {efficiency} %, too low for a working pump."
        )
    problem = problem.format(
        head=format_number(read.head), efficiency=format_number(read.efficiency / PERCENT)
    )
    slips = likely_slips(read, atmosphere, expected)[:_SLIPS_NAMED]
    causes = [_cause(slip).message for slip in slips] or [
        _(
            "No single slip explains it. Check each unit, that a vacuum is negative, that the "
            "power is in kW for all phases, and that the pump is primed and its valve open."
        )
    ]
    blamed = slips[0].reading if slips else "input_power" if has_head else "discharge_pressure"
    raise InputError({_FIELDS[blamed]: [problem, *causes]})


def doubts(read: Readings, atmosphere: float, expected: float) -> list[Notice]:
    """For an efficiency that is possible but unusual, with the slips that would explain it."""
    least, most = usual_efficiencies(read.flow)
    if expected > 0:
        least, most = _FAR_BELOW_CATALOGUE * expected, expected + 5 * PERCENT
    if least <= read.efficiency <= most:
        return []
    code = "efficiency_unusually_low" if read.efficiency < least else "efficiency_unusually_high"
    slips = [
        slip
        for slip in likely_slips(read, atmosphere, expected)
        if least <= slip.efficiency <= most
    ]
    return [notice(code), *map(_cause, slips[:_SLIPS_NAMED])]


def _cause(slip: Slip) -> Notice:
    efficiency = round(slip.efficiency / PERCENT, 1)
    return notice("possible_slip", slip=Term(code=f"slip_{slip.code}"), efficiency_pct=efficiency)
