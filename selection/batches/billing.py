"""Select a pump for each line of a schedule."""

import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalog.index import CatalogIndex, current_index
from selection.batches.liquids import words_on_liquid
from selection.duty import resolve_duty
from selection.duty.liquid_doubts import liquid_doubts
from selection.installed.replacing import with_savings
from selection.models import Batch, Project
from selection.schema.batch import (
    MAX_ALTERNATIVES,
    Bill,
    BillLine,
    BillTotals,
    Schedule,
    ScheduledDuty,
    ScheduleLine,
)
from selection.schema.request import PumpChoice
from selection.schema.snapshot import Pick
from selection.search import shortlist
from service.notices import Notice, notice
from service.schemas import WHOLE_REQUEST, InputError

logger = logging.getLogger(__name__)


def start_batch(
    schedule: Schedule, reference: str, owner: User, project: Project | None = None
) -> Batch:
    return Batch(
        owner=owner,
        project=project,
        reference=printable_name(reference),
        line_count=len(schedule.lines),
        schedule_json=schedule.model_dump_json(exclude_unset=True),
    ).submit()


def printable_name(reference: str) -> str:
    return "".join(filter(str.isprintable, reference))[:200]


def rename(batch: Batch, reference: str) -> None:
    batch.reference = printable_name(reference)
    Batch.objects.filter(pk=batch.pk).update(reference=batch.reference)


def make_bill(batch: Batch, progress: Callable[[float], None]) -> Bill:
    schedule = Schedule.model_validate_json(batch.schedule_json)
    # One state of the catalogue answers the whole schedule.
    index, lines = current_index(), []
    for number, line in enumerate(schedule.lines, 1):
        lines.append(bill_line(number, line, index))
        progress(100 * number / len(schedule.lines))
    return bill_of(batch, schedule, lines)


def bill_of(batch: Batch, schedule: Schedule, lines: list[BillLine]) -> Bill:
    return Bill(
        id=batch.pk,
        reference=batch.reference,
        currency=settings.RECALQUE_CURRENCY,
        totals=BillTotals.of(lines),
        notes=schedule.notes,
        columns=schedule.columns,
        lines=lines,
    )


def bill_line(number: int, line: ScheduleLine, index: CatalogIndex) -> BillLine:
    fields: dict[str, Any] = {"line": number, "place": line.place, "tag": line.tag}
    fields |= _outcome(line, index) | {"quantity_basis": line.quantity_basis}
    measured = line.installed.warnings if line.installed else []
    fields["warnings"] = [*_left_out(line), *measured, *fields.get("warnings", ())]
    if line.installed:
        picks = [fields["pump"], *fields["alternatives"]] if "pump" in fields else []
        fields["installed"] = with_savings(line.installed, picks)
    fields["reference"] = line.duty.reference if line.duty else ""
    return BillLine.model_validate(fields, from_attributes=True)


def with_model(
    billed: BillLine, line: ScheduleLine, chosen: Pick, index: CatalogIndex
) -> tuple[BillLine, int | None]:
    """The line and the rank on it of a model chosen earlier; None if that no longer serves.

    One that serves, but is no longer among the best, is added as the last alternative.
    """

    def serves(pick: Pick) -> bool:
        models = {(each.family.id, each.stages, each.poles) for each in (pick, chosen)}
        return len(models) == 1 and _critical(pick) <= _critical(chosen)

    if listed := next(filter(serves, billed.picks), None):
        return billed, listed.rank
    duty = line.duty
    if not (duty and billed.pump) or duty.pump or duty.poles not in (None, chosen.poles):
        return billed, None
    named = PumpChoice(family_id=chosen.family.id, stages=chosen.stages)
    try:
        found = shortlist(
            duty.model_copy(update={"pump": named, "poles": chosen.poles}), index=index
        )
    except InputError:
        return billed, None
    if not (pick := next(filter(serves, found.picks), None)):
        return billed, None
    others = billed.alternatives[: MAX_ALTERNATIVES - 1]
    others.append(pick.model_copy(update={"rank": len(others) + 2}))
    installed = line.installed and with_savings(line.installed, [billed.pump, *others])
    return billed.model_copy(update={"alternatives": others, "installed": installed}), others[
        -1
    ].rank


def _critical(pick: Pick) -> set[str]:
    return {warning.code for warning in pick.warnings if warning.severity == "critical"}


def _left_out(line: ScheduleLine) -> list[Notice]:
    cells = "; ".join(f"{header} = {text}" for header, text in line.left_out)
    return [notice("column_left_out", cells=cells)] if cells else []


def _outcome(line: ScheduleLine, index: CatalogIndex) -> dict[str, Any]:
    errors = line.errors
    if line.duty:
        try:
            return _selected(line.duty, index)
        except InputError as error:
            errors = error.fields
        except (ArithmeticError, LookupError, ValueError):
            logger.exception("A batch line could not be calculated")
            errors = {WHOLE_REQUEST: [_("This duty could not be calculated.")]}
    return {"status": "invalid", "errors": errors}


def _selected(request: ScheduledDuty, index: CatalogIndex) -> dict[str, Any]:
    found, duty = shortlist(request, index=index), resolve_duty(request)
    asked = {"flow_m3h": request.flow_m3h, "head_m": duty.head, "warnings": duty.warnings}
    asked |= {"liquid": duty.liquid_properties, "liquid_name": request.liquid_name}
    if not liquid_doubts(request):
        asked["warnings"] = [*liquid_doubts(request, words_on_liquid(request)), *duty.warnings]
    if not found.picks:
        missed = {"nearest_miss": next(iter(found.rejected), None), "advice": found.advice}
        return asked | {"status": "no_pump"} | missed
    best, *others = found.picks
    return asked | {
        "status": "selected",
        "pump": best,
        "quantity": request.quantity * (best.group.count + best.group.standby),
        "price": best.price and round(request.quantity * best.price, 2),
        "alternatives": others,
    }
