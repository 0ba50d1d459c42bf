"""Store suppliers' replies, mend their lines, and attach their curve sheets."""

from collections.abc import Iterable
from itertools import groupby

from django.contrib.auth.models import User
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from catalog.names import name_key, tidy_name
from selection.batches.billing import printable_name
from selection.batches.locking import ConflictError, changing, require_unchanged
from selection.batches.tags import TagFinder
from selection.models import Batch, CurveSheet, Quotation, QuotedPump
from selection.quotations.columns import COLUMNS, header_of
from selection.quotations.replies import no_such_tag
from selection.quotations.sheets import check_sheet
from selection.schema.quotations import (
    QuotationLineState,
    QuotationRequest,
    QuotationState,
    QuotationSummary,
    QuotedLine,
    Reply,
    ReplyRow,
    SheetState,
    Terms,
)
from service import quotas
from service.api.errors import describe
from service.schemas import InputError

MAX_QUOTATIONS = 1000


def reply_of(batch: Batch, typed: QuotationRequest) -> Reply:
    """Raises InputError, naming each line whose tag the bill lacks."""
    finder = _finder(batch)
    wrong = {
        f"lines.{position}.tag": no_such_tag(line.tag)
        for position, line in enumerate(typed.lines)
        if not finder.find(line.tag)
    }
    if wrong:
        raise InputError(wrong)
    rows = [ReplyRow(quoted=line) for line in typed.lines]
    return Reply(supplier=typed.supplier, terms=typed.terms, rows=rows)


def _finder(batch: Batch) -> TagFinder:
    return TagFinder(line.tag for line in batch.bill.lines)


def add_quotation(
    batch: Batch, reply: Reply, filename: str = "", content: bytes = b""
) -> Quotation:
    """It replaces nothing: where its supplier had quoted a line before, the later one counts."""
    with changing(batch):
        refusal = _("A bill may have at most {most} offers. Delete one that no longer counts.")
        quotas.require_fewer(batch.quotations.all(), MAX_QUOTATIONS, refusal)
        name = printable_name(tidy_name(reply.supplier)) or _("Supplier")
        known = batch.quotations.values_list("supplier", flat=True)
        quotation = Quotation(
            batch=batch,
            supplier=next((each for each in known if name_key(each) == name_key(name)), name),
            terms=reply.terms.model_dump(exclude_defaults=True),
            notes=reply.notes,
            version=batch.version,
            filename=printable_name(filename),
            content=content,
        )
        finder = _finder(batch)
        pumps = [
            QuotedPump(
                quotation=quotation,
                number=number,
                line=finder.find(row.quoted.tag),
                row_json=row.model_dump_json(exclude_defaults=True),
                version=batch.version,
            )
            for number, row in enumerate(reply.rows, 1)
        ]
        quotas.hold(quotation)
        quotas.grow(quotation, sum(len(pump.row_json) for pump in pumps))
        quotation.save()
        QuotedPump.objects.bulk_create(pumps, batch_size=200)
    return quotation


def pump_of(quotation: Quotation, number: int) -> QuotedPump:
    return get_object_or_404(quotation.pumps, number=number)


def mend(
    batch: Batch, quotation: Quotation, number: int, quoted: QuotedLine, seen: int | None = None
) -> None:
    with changing(batch):
        pump = pump_of(quotation, number)
        require_unchanged(pump.version, seen, _("this offer"))
        _require_no_award([pump])
        pump.line = _finder(batch).find(quoted.tag)
        if pump.line is None:
            raise InputError({"tag": no_such_tag(quoted.tag)})
        row = ReplyRow(place=pump.row.place, quoted=quoted)
        row_json = row.model_dump_json(exclude_defaults=True)
        quotas.grow(quotation, len(row_json) - len(pump.row_json))
        pump.row_json, pump.version = row_json, batch.version
        pump.save()


def delete_quotation(batch: Batch, quotation: Quotation) -> None:
    with changing(batch):
        _require_no_award(quotation.pumps.all())
        Quotation.objects.filter(pk=quotation.pk).delete()


def _require_no_award(pumps: Iterable[QuotedPump]) -> None:
    if any(pump.awarded_at for pump in pumps):
        raise ConflictError(_("This offer has been awarded. Withdraw the award first."))


def attach_sheet(
    batch: Batch, quotation: Quotation, number: int, filename: str, content: bytes, owner: User
) -> None:
    """In place of any that the line had. A worker reads it."""
    check_sheet(content)
    with changing(batch):
        pump = pump_of(quotation, number)
        CurveSheet.objects.filter(pump=pump).delete()
        name = printable_name(filename)
        CurveSheet(pump=pump, owner=owner, filename=name, content=content).submit()


def pumps_of(batch: Batch) -> QuerySet[QuotedPump]:
    """Oldest first, with their quotations and sheets, but without the files."""
    return QuotedPump.of(batch).prefetch_related(
        Prefetch("quotation", Quotation.objects.defer("content")),
        Prefetch("sheet", CurveSheet.objects.defer("content")),
    )


def sheet_of(pump: QuotedPump) -> CurveSheet | None:
    return getattr(pump, "sheet", None)


def sheet_state(pump: QuotedPump) -> SheetState | None:
    if not (sheet := sheet_of(pump)):
        return None
    fields = {"filename": sheet.filename, "status": sheet.status, "error": sheet.error or None}
    return SheetState.model_validate(fields | {"curves": len(sheet.curves)})


def superseded(pumps: Iterable[QuotedPump]) -> set[int]:
    """Those for whose line the same supplier has since sent a row that could be read."""
    pumps = list(pumps)
    latest: dict[tuple[str, int | None], int] = {}
    for pump in pumps:
        if pump.is_usable:
            key = pump.quotation.supplier, pump.line
            latest[key] = max(latest.get(key, 0), pump.quotation.version)
    return {
        pump.pk
        for pump in pumps
        if pump.quotation.version < latest.get((pump.quotation.supplier, pump.line), 0)
    }


def errors_of(pump: QuotedPump) -> dict[str, list[str]]:
    unmatched = {} if pump.line else {"tag": [no_such_tag(pump.row.quoted.tag)]}
    return unmatched | pump.row.errors


def error_labels(currency: str) -> dict[str, str]:
    return {name: header_of(name, currency) for name in COLUMNS} | {"tag": ""}


def fault_of(pump: QuotedPump, currency: str) -> str:
    """Its errors in one line, after its row and tag."""
    labels = error_labels(currency)
    place = pump.row.place or f"{_('Line')} {pump.number}"
    where = f"{place} ({pump.row.quoted.tag})" if pump.line else place
    return f"{where}: {describe(InputError(errors_of(pump)), labels)}"


def summaries_of(batch: Batch) -> list[QuotationSummary]:
    by_quotation = groupby(pumps_of(batch), lambda pump: pump.quotation)
    return [_summary(each, list(pumps), batch.bill.currency) for each, pumps in by_quotation]


def _summary(quotation: Quotation, pumps: list[QuotedPump], currency: str) -> QuotationSummary:
    return QuotationSummary(
        id=quotation.pk,
        batch_id=quotation.batch_id,
        supplier=quotation.supplier,
        created_at=quotation.created_at,
        terms=Terms(**quotation.terms),
        notes=quotation.notes,
        errors=[fault_of(pump, currency) for pump in pumps if not pump.is_usable],
    )


def state_of(batch: Batch, quotation: Quotation) -> QuotationState:
    everyone = list(pumps_of(batch).filter(quotation__supplier=quotation.supplier))
    own, old = (
        [each for each in everyone if each.quotation_id == quotation.pk],
        superseded(everyone),
    )
    lines = [
        QuotationLineState(
            place=pump.row.place,
            quoted=pump.row.quoted,
            errors=errors_of(pump),
            number=pump.number,
            line=pump.line,
            is_superseded=pump.pk in old,
            curve_sheet=sheet_state(pump),
        )
        for pump in own
    ]
    return QuotationState(**dict(_summary(quotation, own, batch.bill.currency)), lines=lines)
