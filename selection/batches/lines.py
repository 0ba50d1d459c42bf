"""Check a schedule's lines one by one, so that a bad one fails alone."""

from selection.installed.replacing import with_measured_duty
from selection.schema.batch import BatchRequest, Schedule, ScheduledDuty, ScheduleLine
from service.schemas import InputError
from service.strict_json import parse_strictly

_MAX_ERRORS = 10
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
    return ScheduleLine(place=place, tag=duty.tag or duty.reference, duty=duty, installed=installed)


def unusable_line(data: object, error: InputError, place: str | None) -> ScheduleLine:
    tag = (data.get("tag") or data.get("reference")) if isinstance(data, dict) else None
    return ScheduleLine(
        place=place,
        tag=tag[:_MAX_TAG_LENGTH] if isinstance(tag, str) else "",
        errors=dict(list(error.fields.items())[:_MAX_ERRORS]),
    )
