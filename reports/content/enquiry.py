"""The request for quotation: what each tag needs, with room for the offer. It names no maker."""

from django.utils.translation import gettext as _

from catalog.models import Family
from hydraulics.arrays import known as known_figure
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
from reports.content.conditions import application_rows, duty_rows
from selection.batches.files import line_name
from selection.duty import resolve_duty
from selection.models import Batch
from selection.presenting.formatting import amount, group_name, number, rating, rating_cv
from selection.schema.batch import BillLine, ScheduledDuty
from selection.schema.snapshot import Duty, Group
from service.schemas import InputError

Rows = list[tuple[str, str | None]]


def quoted_lines(batch: Batch) -> list[tuple[BillLine, ScheduledDuty]]:
    """A duty that no pump of the catalogue meets is worth asking about too."""
    return [
        (line, asked.duty)
        for line, asked in zip(batch.bill.lines, batch.schedule.lines, strict=True)
        if asked.duty and line.status != "invalid"
    ]


def cover(batch: Batch) -> list[Block]:
    text = _(
        "Please quote the pumps below, with their curves of head, efficiency, power and NPSHr. "
        "Flow and head are those of all the running pumps of a tag together. The motor is our "
        "estimate for one pump: state the one that yours needs."
    )
    supplier = [_("Supplier"), _("Contact"), _("Offer number and date")]
    terms = [_("Offer valid until"), _("Payment terms"), _("Freight and taxes")]
    head = ["#", "Tag", _("Flow") + "\n(m³/h)", _("Head") + "\n(m)", _("Motor") + "\n(cv)"]
    rows = [
        [
            str(line.line),
            " · ".join(dict.fromkeys(filter(None, [line.tag, duty.reference]))),
            number(line.flow_m3h, 2),
            number(line.head_m, 2),
            rating_cv(line.pump.motor if line.pump else None),
            number(_quantity(line, duty), 0),
        ]
        for line, duty in quoted_lines(batch)
    ]
    invalid = [str(line.line) for line in batch.bill.lines if line.status == "invalid"]
    left_out = _("Lines left out, for want of a valid duty: {lines}.")
    return [
        Paragraph(text),
        Columns([[Blanks(supplier)], [Blanks(terms)]]),
        *section(
            _("Pumps to quote"),
            Table([*head, _("Quantity")], rows, "rWRRRR"),
            Paragraph(left_out.format(lines=", ".join(invalid)), quiet=True) if invalid else None,
        ),
    ]


def enquiry_item(line: BillLine, duty: ScheduledDuty) -> list[Block]:
    rows = known(
        (_("Quantity"), number(_quantity(line, duty), 0)),
        (_("Arrangement"), _arrangement(line, duty)),
        *_conditions(line, duty),
        *application_rows(duty),
        (_("Impeller"), duty.impeller_type and str(Family.ImpellerType(duty.impeller_type).label)),
        (_("Motor"), _motor(line, duty)),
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
    names = dict.fromkeys(filter(None, [line_name(line), duty.reference]))
    title = Heading(f"{line.line}. {' · '.join(names)}")
    return [Together([title, Columns([[Facts(rows)], [Heading(_("Offer"), 2), Blanks(offer)]])])]


def _group(line: BillLine, duty: ScheduledDuty) -> Group:
    if line.pump:
        return line.pump.group
    pumps = duty.pumps
    arrangement = pumps.arrangement if pumps.min_count > 1 else "single"
    return Group(count=pumps.min_count, standby=pumps.standby, arrangement=arrangement)


def _quantity(line: BillLine, duty: ScheduledDuty) -> int:
    group = _group(line, duty)
    return duty.quantity * (group.count + group.standby)


def _arrangement(line: BillLine, duty: ScheduledDuty) -> str | None:
    group = _group(line, duty)
    if group.count + group.standby == 1:
        return None
    return f"{duty.quantity} × ({group_name(group)})" if duty.quantity > 1 else group_name(group)


def _conditions(line: BillLine, request: ScheduledDuty) -> Rows:
    """Flow and head are the bill's. The rest needs its pipes to be in the catalogue still."""
    try:
        resolved = resolve_duty(request)
    except InputError:
        return [
            (_("Flow"), amount(line.flow_m3h, "m³/h", 2)),
            (_("Total head"), amount(line.head_m, "m", 2)),
            (_("NPSH available"), _("to be confirmed")),
            (_("Liquid"), _("to be confirmed")),
        ]
    design = resolved.scenarios[0]
    duty = Duty(
        flow_m3h=request.flow_m3h,
        head_m=line.head_m or resolved.head,
        static_head_m=design.static_head,
        npsha_m=known_figure(float(design.npsha(resolved.flow))),
    )
    return duty_rows(request, duty, resolved.liquid_properties)


def _motor(line: BillLine, duty: ScheduledDuty) -> str:
    motor = line.pump and line.pump.motor
    poles = motor.poles if motor else duty.poles
    parts = [rating(motor) if motor else _("for the supplier to size")]
    if poles:
        parts.append(_("{count} poles").format(count=poles))
    if line.pump.uses_drive if line.pump else duty.control == "speed":
        parts.append(_("speed drive"))
    if duty.motor_covers_curve:
        parts.append(_("for the whole curve"))
    return ", ".join(parts)
