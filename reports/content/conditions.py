"""What was asked for."""

from django.utils.translation import gettext as _

from catalog.models import Family
from reports.blocks import Block, Facts, known, section
from selection.formatting import amount
from selection.schema.line_design import LiquidProperties
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Snapshot


def service_conditions(snapshot: Snapshot) -> list[Block]:
    duty, liquid, request = snapshot.duty, snapshot.liquid, snapshot.request
    is_described = bool(request.liquid or request.installation)
    rows = known(
        (_("Flow"), amount(duty.flow_m3h, "m³/h", 2)),
        (_("Total head"), amount(duty.head_m, "m", 2)),
        (_("Static head"), _static_head(snapshot)),
        (
            _("NPSH available"),
            _("not given") if duty.npsha_m is None else amount(duty.npsha_m, "m", 2),
        ),
        (_("Liquid"), _liquid(liquid)),
        (_("Density"), amount(liquid.density_kg_m3, "kg/m³")),
        (_("Viscosity"), amount(liquid.viscosity_cst, "cSt", 2)),
        (
            _("Vapour pressure"),
            amount(liquid.vapor_pressure_kpa, "kPa", 2) if is_described else None,
        ),
        (_("Mains frequency"), amount(request.frequency_hz, "Hz", 0)),
        (_("Restrictions"), "; ".join(_restrictions(request))),
    )
    return section(_("Service conditions"), Facts(rows))


def _static_head(snapshot: Snapshot) -> str:
    usual, request = amount(snapshot.duty.static_head_m, "m", 2), snapshot.request
    assumed = request.head_m is not None and request.static_head_m is None
    parts = [_("not given; taken as 0") if assumed else usual]
    if request.min_static_head_m is not None:
        parts.append(_("lowest {level}").format(level=amount(request.min_static_head_m, "m", 2)))
    if request.max_static_head_m is not None:
        parts.append(_("highest {level}").format(level=amount(request.max_static_head_m, "m", 2)))
    return "; ".join(parts)


def _liquid(liquid: LiquidProperties) -> str:
    parts = [_("water") if liquid.is_water else _("other than water")]
    if liquid.temperature_c is not None:
        parts.append(amount(liquid.temperature_c, "°C", None))
    if liquid.solids:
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
    return found
