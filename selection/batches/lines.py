"""Check a schedule's lines one by one, so that a bad one fails alone."""

import json
from contextlib import suppress
from typing import Any

from selection.installed.replacing import with_measured_duty
from selection.schema.batch import (
    MAX_REQUIREMENT_LENGTH,
    MAX_REQUIREMENTS,
    BatchRequest,
    Schedule,
    ScheduledDuty,
    ScheduleLine,
)
from service.schemas import InputError
from service.strict_json import parse_strictly

_MAX_ERRORS = 10
_MAX_DRAFT_LENGTH = 20_000
_MAX_TAG_LENGTH = 200


def schedule_of(request: BatchRequest) -> Schedule:
    return Schedule(lines=[checked_line(duty) for duty in request.duties])


def checked_line(data: object, place: str | None = None) -> ScheduleLine:
    asked, installed = data, None
    try:
        if isinstance(data, dict) and "installed" in data:
            asked, installed = with_measured_duty(data)
        duty = parse_strictly(ScheduledDuty, asked)
    except InputError as error:
        return unusable_line(data, error, place)
    line = ScheduleLine(place=place, tag=duty.tag or duty.reference, duty=duty, installed=installed)
    return line.model_copy(update={"with_readings": data}) if installed else line


def with_unused_cells(data: dict[str, Any], cells: dict[str, str], place: str) -> ScheduleLine:
    """A row's line. The cells that fill no field, by header, are its buyer's requirements."""
    written = [(_storable(header), _storable(text)) for header, text in cells.items()]
    if not written:
        return checked_line(data, place)
    stated = {
        header[:_MAX_TAG_LENGTH]: text[:MAX_REQUIREMENT_LENGTH]
        for header, text in written[:MAX_REQUIREMENTS]
    }
    line = checked_line(data | {"requirements": stated}, place)
    left_out = [(header[:60], text[:60]) for header, text in written[:MAX_REQUIREMENTS]]
    return line.model_copy(update={"left_out": left_out})


def _storable(text: str) -> str:
    return text.replace("\x00", "")


def unusable_line(data: object, error: InputError, place: str | None) -> ScheduleLine:
    tag = (data.get("tag") or data.get("reference")) if isinstance(data, dict) else None
    return ScheduleLine(
        place=place,
        tag=tag[:_MAX_TAG_LENGTH] if isinstance(tag, str) else "",
        errors=dict(list(error.fields.items())[:_MAX_ERRORS]),
        draft=_draft(data),
    )


def _draft(data: object) -> dict[str, Any]:
    """Its fields, but for any that cannot be stored or would make it too large."""
    kept, room = {}, _MAX_DRAFT_LENGTH
    for name, value in data.items() if isinstance(data, dict) else ():
        with suppress(ValueError, TypeError):
            if (size := len(json.dumps({name: value}, allow_nan=False))) <= room:
                kept[name], room = value, room - size
    return kept
