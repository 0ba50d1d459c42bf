"""The datasheet of each pump on a bill, and the list that opens them."""

from contextlib import suppress

from django.utils.translation import gettext as _

from catalog.index import CatalogIndex
from reports.blocks import (
    Block,
    Bullets,
    Facts,
    Identification,
    Paragraph,
    SinglePage,
    Table,
    known,
    row_count,
    section,
)
from reports.content import checks
from reports.content.datasheet import datasheet, headline
from reports.options import BatchReportOptions
from selection.batches.buying import is_same_pump, opened_selection, request_of, search_line
from selection.batches.files import line_name, measured, saving, status_name
from selection.models import Batch
from selection.presenting.formatting import amount, configuration, labelled_name, number, rating_cv
from selection.schema.batch import Bill, BillLine
from selection.schema.request import PumpChoice, SelectionRequest
from selection.schema.snapshot import Candidate, Pick, Snapshot
from selection.search import search
from service.notices import gravest_first
from service.schemas import InputError

_ROWS_THAT_FIT = 32


def contents(bill: Bill, options: BatchReportOptions) -> list[Block]:
    head = ["#", "Tag", _("Pump"), _("Flow") + "\n(m³/h)", _("Head") + "\n(m)"]
    head += [_("Motor") + "\n(cv)", _("Quantity")]
    rows = [
        [
            str(line.line),
            line.tag,
            _pump_name(line),
            number(line.flow_m3h, 2),
            number(line.head_m, 2),
            rating_cv(line.pump.motor if line.pump else None),
            number(line.quantity, 0),
            *([number(line.price, 2)] if options.include_prices else []),
        ]
        for line in bill.lines
    ]
    if options.include_prices:
        head.append(_("Price") + f"\n({bill.currency})")
        total = ["", "", _("Sum of the known prices"), "", "", "", ""]
        rows.append([*total, number(bill.totals.subtotal, 2)])
    return section(_("Bill of materials"), Table(head, rows, "rwW".ljust(len(head), "r")))


def _pump_name(line: BillLine) -> str:
    if not line.pump:
        return status_name(line)
    name = f"{labelled_name(line.pump.family)}\n{configuration(line.pump)}"
    name += f"\n{_('Item code')}: {line.pump.sku}" if line.pump.sku else ""
    return name + ("\n→ " + _("Has a critical warning") if line.is_critical else "")


def line_datasheet(
    batch: Batch, line: BillLine, options: BatchReportOptions, index: CatalogIndex
) -> list[Block]:
    """Always of the pump on the bill, at the bill's price, whatever has changed since."""
    if not (pick := line.pump):
        return []
    boxes = known(
        (_("Line"), str(line.line)),
        ("Tag", line.tag),
        (_("Reference"), line.reference if line.reference != line.tag else ""),
        (_("Quantity"), number(line.quantity, 0)),
        (_("Data source"), _("demonstration: a fictional pump") if pick.family.is_demo else ""),
    )
    opening: list[Block] = [Identification([boxes])]
    if line.installed and options.include_prices:
        opening.append(Paragraph(f"{measured(line)}. {saving(line, pick, batch.bill.currency)}."))
    snapshot = _selection_of(
        batch, line, pick, index, None if options.include_alternatives else pick.rank
    )
    found = snapshot and _among(snapshot, pick)
    if not (snapshot and found):
        return [SinglePage([*opening, *_from_the_bill_alone(line, pick, snapshot)])]
    snapshot = _at_the_bills_price(snapshot, found, pick)
    if not options.include_prices:
        snapshot = snapshot.without_prices()
    if not options.include_alternatives:
        warnings = [each for each in snapshot.warnings if each.code != "bill_outdated"]
        snapshot = snapshot.model_copy(update={"warnings": warnings})
    own = options.for_a_line(found.rank)
    pump = snapshot.candidates[found.rank - 1]
    label = [line_name(line), *([_("demonstration")] if pick.family.is_demo else [])]
    first, *rest = datasheet(own.narrowed(snapshot), pump, opening, " · ".join(label))
    if isinstance(first, SinglePage) and not options.include_alternatives:
        first.may_shrink = sum(map(row_count, first.blocks)) > _ROWS_THAT_FIT
    return [first, *rest]


def _among(snapshot: Snapshot, pick: Pick) -> Candidate | None:
    return next((each for each in snapshot.candidates if is_same_pump(pick, each)), None)


def _selection_of(
    batch: Batch, line: BillLine, pick: Pick, index: CatalogIndex, limit: int | None
) -> Snapshot | None:
    """The line's own if it was opened, else a new search, else a check of that pump alone."""
    opened = opened_selection(line)
    if opened and _among(opened.snapshot, pick):
        return opened.snapshot
    with suppress(InputError):
        if _among(snapshot := search_line(batch, line, index, limit), pick):
            return snapshot
        named = search(_naming(request_of(batch, line), pick), index=index)
        return named.model_copy(update={"warnings": snapshot.warnings})
    return None


def _naming(request: SelectionRequest, pick: Pick) -> SelectionRequest:
    named = PumpChoice(family_id=pick.family.id, diameter_mm=pick.diameter_mm, stages=pick.stages)
    count = {"min_count": pick.group.count, "max_count": None}
    pumps = request.pumps.model_copy(update=count)
    return request.model_copy(update={"pump": named, "poles": pick.poles, "pumps": pumps})


def _at_the_bills_price(snapshot: Snapshot, found: Candidate, pick: Pick) -> Snapshot:
    terms = {name: getattr(pick, name) for name in ("unit_price", "price", "item", "other_items")}
    if found.price != pick.price:
        terms["energy"] = found.energy and found.energy.model_copy(update={"life_cycle_cost": None})
    if pick.withdrawal:
        terms["warnings"] = gravest_first([pick.withdrawal, *found.warnings])
    billed = found.model_copy(update=terms)
    pumps = [billed if each is found else each for each in snapshot.candidates]
    return snapshot.model_copy(update={"candidates": pumps})


def _from_the_bill_alone(line: BillLine, pick: Pick, today: Snapshot | None) -> list[Block]:
    text = _(
        "The catalogue or the method has changed since the bill was made, and no longer gives this "
        "pump for this duty. These are the bill's figures, which have no curves. Select the line "
        "again before buying."
    )
    misses = [miss for miss in today.rejected if miss.family.id == pick.family.id] if today else []
    reasons = checks.graded(reason for miss in misses for reason in miss.reasons)
    duty = [
        (_("Flow"), amount(line.flow_m3h, "m³/h", 2)),
        (_("Total head"), amount(line.head_m, "m", 2)),
    ]
    return [
        *headline(pick),
        Bullets([text], alert=True),
        *section(_("Why it would be rejected today"), reasons),
        *section(_("Service conditions"), Facts(duty)),
        *section(_("Warnings"), checks.graded([*line.warnings, *pick.warnings])),
        *section(_("Data source"), Paragraph(checks.source_of(pick.family))),
    ]
