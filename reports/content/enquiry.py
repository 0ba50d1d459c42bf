"""The request for quotation: what each tag needs, with room for the offer. It names no maker."""

from django.utils.translation import gettext as _

from catalog.models import Family
from reports.blocks import (
    Blanks,
    Block,
    Columns,
    Facts,
    Heading,
    Paragraph,
    Table,
    Together,
    known,
    section,
)
from reports.content.conditions import application_rows
from selection.presenting.formatting import amount, group_name, number, rating, rating_cv
from selection.quotations.columns import HEADINGS
from selection.quotations.wanted import WantedLine
from selection.schema.snapshot import MotorChoice

Rows = list[tuple[str, str | None]]
# Requirements longer than this, in letters, may not fit on a page beside their duty.
_LETTERS_TOGETHER = 1200


def cover(wanted: list[WantedLine]) -> list[Block]:
    text = _(
        "Please quote the pumps below in the spreadsheet that comes with this request, and send "
        "their curves of head, efficiency, power and NPSHr. Flow and head are those of all the "
        "running pumps of a tag together; quote the figures of one pump. A motor shown is only "
        "indicative: state the one that your pump needs."
    )
    labels = list(map(str, HEADINGS.values()))
    head = ["#", "Tag", _("Flow") + "\n(m³/h)", _("Head") + "\n(m)", _("Motor") + "\n(cv)"]
    rows = [
        [
            str(each.line.line),
            _title(each),
            number(each.duty.flow_m3h, 2),
            number(each.total_head_m, 2),
            rating_cv(_estimate(each)),
            number(each.quantity, 0),
        ]
        for each in wanted
    ]
    return [
        Paragraph(text),
        Columns([[Blanks(labels[:3])], [Blanks(labels[3:])]]),
        *section(_("Pumps to quote"), Table([*head, _("Quantity")], rows, "rWRRRR")),
    ]


def enquiry_item(wanted: WantedLine) -> list[Block]:
    duty = wanted.duty
    rows = known(
        (_("Quantity"), number(wanted.quantity, 0)),
        (_("Arrangement"), _arrangement(wanted)),
        *_duty_rows(wanted),
        *_liquid_rows(wanted),
        (_("Mains frequency"), amount(duty.frequency_hz, "Hz", 0)),
        *application_rows(duty),
        (_("Impeller"), duty.impeller_type and str(Family.ImpellerType(duty.impeller_type).label)),
        (_("Motor"), _motor(wanted)),
        (_("Test tolerance"), duty.test_tolerance),
    )
    offer = [
        _("Manufacturer and model"),
        _("Impeller and speed"),
        _("Efficiency at the duty"),
        "NPSHr",
        _("Motor"),
        _("Unit price"),
        _("Delivery time"),
    ]
    blocks: list[Block] = [
        Heading(f"{wanted.line.line}. {_title(wanted)}"),
        Columns([[Facts(rows)], [Heading(_("Offer"), 2), Blanks(offer)]]),
    ]
    asked = [(name, text) for name, text in duty.requirements.items() if text.strip()]
    requirements = section(_("Requirements"), Facts(asked) if asked else None, level=2)
    if sum(len(name + text) + 60 for name, text in asked) > _LETTERS_TOGETHER:
        return [Together(blocks), *requirements]
    return [Together(blocks + requirements)]


def _title(wanted: WantedLine) -> str:
    return " · ".join(filter(None, [wanted.tag, wanted.reference]))


def _arrangement(wanted: WantedLine) -> str | None:
    group, times = wanted.group, wanted.duty.quantity
    if group.count + group.standby == 1:
        return None
    return f"{times} × ({group_name(group)})" if times > 1 else group_name(group)


def _duty_rows(wanted: WantedLine) -> Rows:
    """Only what the buyer gave, or what follows from it: none of the selection's assumptions."""
    duty, resolved = wanted.duty, wanted.resolved
    each = f"{amount(wanted.flow_m3h, 'm³/h', 2)}, {amount(wanted.head_m, 'm', 2)}"
    statics = [scenario.static_head for scenario in resolved.scenarios] if resolved else [0]
    ends = dict.fromkeys(amount(end, "m", 2) for end in (min(statics), max(statics)))
    is_given = any(statics) or duty.static_head_m is not None
    npsha = wanted.npsha_m
    return [
        (_("Flow"), amount(duty.flow_m3h, "m³/h", 2)),
        (_("Total head"), amount(wanted.total_head_m, "m", 2)),
        (_("Each pump"), each if wanted.group.count > 1 else None),
        (_("Static head"), " – ".join(ends) if resolved and is_given else None),
        (_("NPSH available"), _("to be confirmed") if npsha is None else amount(npsha, "m", 2)),
    ]


def _liquid_rows(wanted: WantedLine) -> Rows:
    """Water's properties are not printed under another liquid's name."""
    given, parts = wanted.duty.liquid, [wanted.liquid_name]
    if given and given.temperature_c is not None:
        parts.append(amount(given.temperature_c, "°C", None))
    if given and given.solids_mm:
        size = amount(given.solids_mm, "mm", None)
        parts.append(_("with solids of up to {size}").format(size=size))
    elif given and given.solids:
        parts.append(_("with solids"))
    rows: Rows = [(_("Liquid"), ", ".join(parts))]
    liquid = wanted.resolved and wanted.resolved.liquid_properties
    if not (given and liquid) or (liquid.is_water and wanted.duty.liquid_name):
        return rows
    return [
        *rows,
        (_("Density"), amount(liquid.density_kg_m3, "kg/m³")),
        (_("Viscosity"), amount(liquid.viscosity_cst, "cSt", 2)),
        (_("Vapour pressure"), amount(liquid.vapor_pressure_kpa, "kPa", 2)),
    ]


def _estimate(wanted: WantedLine) -> MotorChoice | None:
    """None from a fictional pump."""
    pump = wanted.line.pump
    return pump.motor if pump and not pump.family.is_demo else None


def _motor(wanted: WantedLine) -> str:
    duty, motor = wanted.duty, _estimate(wanted)
    about = _("about {rating}").format(rating=rating(motor))
    parts = [about if motor else _("for the supplier to size")]
    if duty.poles:
        parts.append(_("{count} poles").format(count=duty.poles))
    if duty.control == "speed":
        parts.append(_("speed drive"))
    if duty.motor_covers_curve:
        parts.append(_("for the whole curve"))
    return ", ".join(parts)
