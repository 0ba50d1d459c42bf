"""What was asked for."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from catalog.models import Family
from reports.blocks import Block, Facts, known, section
from selection.presenting.formatting import (
    amount,
    flow_text,
    head_text,
    length_text,
    liquid_name,
    number,
)
from selection.schema.applications import DRY_TYPES
from selection.schema.line_design import LiquidProperties
from selection.schema.request import SelectionRequest
from selection.schema.requirements import PROMPTS
from selection.schema.snapshot import Duty, Snapshot
from service.display_units import active_units

# Any other filter is printed as its box's label and its value.
_WORDED_FILTERS = {
    *("manufacturers", "exclude_manufacturers", "poles", "impeller_type", "voltage_v", "phases")
}


def service_conditions(snapshot: Snapshot) -> list[Block]:
    request = snapshot.request
    rows = known(
        *duty_rows(request, snapshot.duty, snapshot.liquid),
        *application_rows(request),
        (_("Restrictions"), "; ".join(_restrictions(request))),
    )
    return section(_("Service conditions"), Facts(rows))


def duty_rows(
    request: SelectionRequest, duty: Duty, liquid: LiquidProperties
) -> list[tuple[str, str | None]]:
    is_described = bool(request.liquid or request.installation)
    return [
        (_("Flow"), flow_text(duty.flow_m3h, 2)),
        (_("Total head"), head_text(duty.head_m, 2)),
        (_("Static head"), _static_head(request, duty)),
        (
            _("NPSH available"),
            _("not given") if duty.npsha_m is None else length_text(duty.npsha_m),
        ),
        (_("Liquid"), _liquid(request, liquid)),
        (_("Density"), amount(liquid.density_kg_m3, "kg/m³")),
        (_("Viscosity"), amount(liquid.viscosity_cst, "cSt", 2)),
        (
            _("Vapour pressure"),
            amount(liquid.vapor_pressure_kpa, "kPa", 2) if is_described else None,
        ),
        (_("Mains frequency"), amount(request.frequency_hz, "Hz", 0)),
    ]


def application_rows(request: SelectionRequest) -> list[tuple[str, str | None]]:
    """What the job asks of any pump, so that a supplier may be told. It names no maker."""
    names = {
        "borehole": pgettext("application", "borehole"),
        "sewage": pgettext("application", "sewage and drainage"),
        "fire": pgettext("application", "fire fighting"),
        "irrigation": pgettext("application", "irrigation"),
        "building": pgettext("application", "building supply"),
    }
    phases = {1: _("single-phase"), 3: _("three-phase")}.get(request.phases or 0)
    volts = request.voltage_v and amount(request.voltage_v, "V", None)
    rows = [
        (_("Application"), names.get(request.application or "")),
        (_("Type of pump"), _types(request)),
        (_("Power supply"), ", ".join(filter(None, [phases, volts or None]))),
        (_("Air temperature"), amount(request.ambient_temperature_c, "°C", None)),
        (_("Altitude"), _length(request.altitude_m)),
    ]
    if well := request.well:
        rows += [
            (_("Casing bore"), amount(well.casing_mm, "mm", None)),
            (_("Static level"), _length(well.static_level_m)),
            (_("Dynamic level"), _length(well.dynamic_level_m)),
            (_("Setting depth"), _length(well.setting_depth_m)),
        ]
    if sump := request.wet_well:
        rows += [
            (_("Starts an hour"), number(sump.starts_per_hour, None)),
            (_("Average inflow"), flow_text(sump.inflow_m3h)),
        ]
    if request.fire_pump:
        text = _(
            "after NFPA 20: up to {most} of the head at shut-off; {least} at {flow} of the flow"
        )
        limits = request.fire_limits
        shares = {
            "most": amount(limits.max_shut_off_head_pct, "%", None),
            "least": amount(limits.min_overload_head_pct, "%", None),
            "flow": amount(limits.overload_flow_pct, "%", None),
        }
        rows.append((_("Fire curve"), text.format(**shares)))
    outlets = request.installation.reservoirs if request.installation else []
    pressures = [amount(each.pressure_bar, "bar", 2) for each in outlets if each.pressure_bar]
    return [*rows, (_("Pressure at the outlet"), "; ".join(pressures))]


def _length(length_m: float | None) -> str:
    """As it was typed, if that was in metres."""
    return length_text(length_m, None if active_units().length.size == 1 else 1)


def _types(request: SelectionRequest) -> str:
    if set(request.pump_types) == set(DRY_TYPES):
        return _("any that is not submerged")
    names = dict(Family.PumpType.choices) | {"": _("type not recorded")}
    return ", ".join(str(names[kind]) for kind in request.pump_types)


def _static_head(request: SelectionRequest, duty: Duty) -> str:
    usual = head_text(duty.static_head_m, 2)
    assumed = request.head_m is not None and request.static_head_m is None
    assumed = assumed and not duty.static_head_m
    parts = [_("not given; taken as 0") if assumed else usual]
    if request.installation and any(each.pressure_bar for each in request.installation.reservoirs):
        parts.append(_("includes the pressure at the outlet"))
    if request.min_static_head_m is not None:
        parts.append(_("lowest {level}").format(level=head_text(request.min_static_head_m, 2)))
    if request.max_static_head_m is not None:
        parts.append(_("highest {level}").format(level=head_text(request.max_static_head_m, 2)))
    return "; ".join(parts)


def _liquid(request: SelectionRequest, liquid: LiquidProperties) -> str:
    parts = [liquid_name(request.liquid_name, liquid.is_water)]
    if liquid.temperature_c is not None:
        parts.append(amount(liquid.temperature_c, "°C", None))
    if liquid.solids_mm:
        parts.append(
            _("with solids of up to {size}").format(size=amount(liquid.solids_mm, "mm", None))
        )
    elif liquid.solids:
        parts.append(_("with solids"))
    return ", ".join(parts)


def _restrictions(request: SelectionRequest) -> list[str]:
    found = []
    if request.pump:
        found.append(_("one named pump"))
    if request.manufacturers:
        found.append(_("only {names}").format(names=", ".join(request.manufacturers)))
    if request.exclude_manufacturers:
        found.append(_("not {names}").format(names=", ".join(request.exclude_manufacturers)))
    if request.poles:
        found.append(_("{count} poles").format(count=request.poles))
    if request.impeller_type:
        kind = Family.ImpellerType(request.impeller_type).label
        found.append(_("{kind} impeller").format(kind=kind))
    if request.published_diameters_only:
        found.append(_("published diameters only"))
    for name, prompt in PROMPTS.items():
        if prompt.rejection and name not in _WORDED_FILTERS and (value := getattr(request, name)):
            shown = prompt.choices.get(value, value) if prompt.choices else value
            if prompt.kind == "number" and not prompt.choices:
                shown = amount(value, prompt.unit, None)
            found.append(str(prompt.label) if value is True else f"{prompt.label}: {shown}")
    return found
