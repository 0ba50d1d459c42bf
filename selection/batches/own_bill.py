"""A bill that was exported here, sent back as a schedule.

Its columns are answers: read as a schedule's, its pumps to buy would count duties. So each row
carries its duty whole in a last column, and of the rest only what a user may edit is read.
"""

import json
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from pydantic import ValidationError

from catalog.importing.cells import is_blank, text_of
from selection.batches.groups import ARRANGEMENT, RUNNING, STANDBY, read_group
from selection.batches.lines import unusable_line, with_unused_cells
from selection.models import Batch, BatchLine
from selection.schema.batch import Bill, BillLine, QuantityBasis, Schedule, ScheduleLine
from selection.schema.request import Pumps
from selection.schema.snapshot import Pick
from service.numbers import parse_number
from service.schemas import WHOLE_REQUEST, InputError, Output
from service.spreadsheets import Cell, Worksheet

_ALWAYS_THERE = {"line", "tag", "status", "flow_m3h", "head_m", "pump", "demo", "quantity"}


class CarriedDuty(Output):
    """What a row of the bill holds for its way back."""

    duty: dict[str, Any] = {}
    errors: dict[str, list[str]] = {}
    # The row's figures as exported, to tell which were edited.
    shown: dict[str, float | None] = {}
    pumps_a_duty: int = 1
    quantity_basis: QuantityBasis = "duties"
    chosen: str = ""


def duty_header() -> str:
    return _("Duty, to upload again")


def carried_duty(asked: ScheduleLine, line: BillLine, shown: dict[str, float | None]) -> str:
    pumps = asked.duty.pumps if asked.duty else Pumps()
    running = line.pump.group.count if line.pump else pumps.min_count
    carried = CarriedDuty(
        duty=asked.as_given if asked.duty else {},
        errors=asked.errors,
        shown=shown,
        pumps_a_duty=running + pumps.standby,
        quantity_basis=asked.quantity_basis,
        chosen=_pump_key(line.pump) if line.pump and line.first_answer else "",
    )
    fields = carried.model_dump(mode="json", exclude_defaults=True)
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


def _pump_key(pump: Pick) -> str:
    family = pump.family
    return f"{family.manufacturer}|{family.name}|{pump.stages}|{pump.poles}|{pump.group.count}"


def restore_choices(batch: Batch, bill: Bill) -> None:
    """Put back on the bill each alternative that the exported one had, if it is still offered."""
    schedule = Schedule.model_validate_json(batch.schedule_json)
    chosen = []
    for asked, line in zip(schedule.lines, bill.lines, strict=True):
        picks = (pick for pick in line.alternatives if _pump_key(pick) == asked.chosen)
        if asked.chosen and (pick := next(picks, None)):
            chosen.append(
                BatchLine(batch=batch, number=line.line, rank=pick.rank, chosen_at=timezone.now())
            )
    BatchLine.objects.bulk_create(chosen, ignore_conflicts=True)


def with_hidden_columns(sheet: Worksheet) -> Worksheet:
    """A bill's columns are hidden to tidy it, the long last one above all, and still count."""
    if not sheet.hidden_columns:
        return sheet
    rows = [list(cells) for cells in sheet.rows]
    for column, cells in sheet.hidden_columns.items():
        for row, cell in cells.items():
            rows[row][column] = cell
    return replace(sheet, rows=rows, hidden_columns={})


def bill_columns(sheet: Worksheet) -> dict[str, int] | None:
    """Where the sheet has each column of a bill, in any of our languages; None if it is no bill."""
    headers = sheet.rows[0] if sheet.rows else []
    found: dict[str, int] = {}
    for language, _name in settings.LANGUAGES if "Tag" in headers else ():
        with translation.override(language):
            names = {
                "line": _("Line"),
                "tag": "Tag",
                "status": _("Status"),
                "flow_m3h": _("Flow (m³/h)"),
                "head_m": _("Head (m)"),
                "pump": _("Pump"),
                "demo": _("Demonstration data"),
                "arrangement": _("Arrangement"),
                "quantity": _("Quantity"),
                "remarks": _("Remarks"),
                "reference": _("Reference"),
                "duty": duty_header(),
            }
        own = {key: headers.index(name) for key, name in names.items() if name in headers}
        found = max(found, own, key=len)
    return found if "duty" in found or found.keys() >= _ALWAYS_THERE else None


def read_bill_line(
    sheet: Worksheet, columns: dict[str, int], row: int, notes: list[str]
) -> ScheduleLine:
    cells = sheet.rows[row]
    found = {key: cells[at] if at < len(cells) else "" for key, at in columns.items()}
    texts = {key: text_of(found[key]) or "" for key in ("tag", "reference") if key in found}
    place = sheet.place(row)
    try:
        carried = _carried(found, notes)
        if carried.errors:
            raise InputError(carried.errors)
        duty = carried.duty | {key: text for key, text in texts.items() if text}
        duty |= _edited(found, carried, "," if sheet.delimiter == ";" else ".")
    except InputError as error:
        return unusable_line(texts, error, place)
    # The user's own columns follow ours.
    added = range(columns.get("duty", len(cells)) + 1, len(cells))
    headers = [*sheet.rows[0], *[""] * len(cells)]
    stated = duty.pop("requirements", {})
    unused = dict(stated) if isinstance(stated, dict) else {}
    for at in (at for at in added if not is_blank(cells[at])):
        unused[text_of(headers[at]) or f"#{at + 1}"] = text_of(cells[at])
    line = with_unused_cells(duty, {key: str(text) for key, text in unused.items()}, place)
    kept = {"chosen": carried.chosen, "quantity_basis": carried.quantity_basis}
    return line.model_copy(update=kept)


def _carried(found: dict[str, Cell], notes: list[str]) -> CarriedDuty:
    if found.get("duty"):
        try:
            return CarriedDuty.model_validate_json(str(found["duty"]))
        except ValidationError:
            message = _("“{header}” was changed, and cannot be read. Download the bill again.")
            raise InputError({WHOLE_REQUEST: message.format(header=duty_header())}) from None
    notes.append(
        _(
            "This is an exported bill, and some rows have nothing under “{header}”. Only their "
            "tag, flow, head, arrangement and quantity were read, for cold water."
        ).format(header=duty_header())
    )
    group = read_group(str(found.get("arrangement", ""))) or {}
    pumps = {
        name.partition(".")[2]: group[name]
        for name in (RUNNING, STANDBY, ARRANGEMENT)
        if name in group
    }
    count = group.get(RUNNING, 1) + group.get(STANDBY, 0)
    return CarriedDuty(duty={"pumps": pumps} if pumps else {}, pumps_a_duty=count)


def _edited(found: dict[str, Cell], carried: CarriedDuty, decimal_mark: str) -> dict[str, Any]:
    edited: dict[str, Any] = {}
    for field in ("flow_m3h", "head_m", "quantity"):
        if is_blank(cell := found.get(field, "")):
            continue
        try:
            value = cell if isinstance(cell, float) else parse_number(cell, decimal_mark)
        except ValueError as error:
            raise InputError({field: str(error)}) from None
        if value != carried.shown.get(field):
            edited[field] = value
    if "quantity" in edited:
        edited["quantity"], odd = divmod(edited["quantity"], max(carried.pumps_a_duty, 1))
        if odd:
            message = _("A bill counts pumps, and this duty takes {count} at a time.")
            raise InputError({"quantity": message.format(count=carried.pumps_a_duty)})
    return edited
