"""The technical evaluation: the awards at a glance, then each line's offers side by side."""

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from reports.blocks import (
    Block,
    Bullets,
    Heading,
    Paragraph,
    Table,
    Together,
    Warnings,
    section,
)
from selection.presenting.formatting import number
from selection.quotations.columns import ASKED, HEADINGS
from selection.quotations.presenting import (
    basis_text,
    pump_name,
    side_by_side,
    supplier_headers,
    to_mend_text,
    unawarded_status,
    verdict,
)
from selection.schema.quotations import EvaluatedLine, EvaluatedQuote, Evaluation, SupplierTotals

_OFFERS_ACROSS = 4
# More rows of table and remarks than this may not fit on one page.
_ROWS_TOGETHER = 30


def overview(evaluation: Evaluation) -> list[Block]:
    currency = evaluation.currency
    head = ["Tag", _("Supplier"), _("Pump"), _("Status"), _("Quantity")]
    head += [f"{label}\n({currency})" for label in (_("Price"), _("Evaluated cost"))]
    rows = [_summary(line) for line in evaluation.lines]
    if evaluation.awarded_price is not None:
        rows.append(["", "", "", _("Price awarded"), "", number(evaluation.awarded_price, 2), ""])
    suppliers = [
        [
            each.supplier,
            *map(str, (each.quoted, each.acceptable, each.awarded)),
            number(each.awarded_price, 2),
            _terms(each),
        ]
        for each in evaluation.suppliers
    ]
    method = _(
        "Each offer is held to its line's duty, NPSH margin, motor reserve and requirements, and "
        "its figures to one another and to any curve of its model. One with a critical deviation "
        "is not acceptable. Evaluated cost is the price of all the pumps plus the present value "
        "of the running ones' energy, at the duty flow and the offered head."
    )
    return [
        *section(_("Result"), Table(head, rows, "wwwwrrr"), Paragraph(method, quiet=True)),
        *section(
            _("Suppliers"),
            Table([*supplier_headers(currency), _("Commercial terms")], suppliers, "wRRRRW"),
        ),
        *section(
            _("Rows left out until they are mended"),
            Bullets(evaluation.errors, alert=True) if evaluation.errors else None,
        ),
    ]


def _terms(supplier: SupplierTotals) -> str:
    return "\n".join(f"{HEADINGS[name]}: {text}" for name, text in supplier.terms if text)


def _summary(line: EvaluatedLine) -> list[str]:
    if not (offer := line.awarded or line.best):
        return [line.tag, "", "", unawarded_status(line), number(line.quantity, 0), "", ""]
    status = _("awarded") if offer.award else _("best, not yet awarded")
    status += f"; {verdict(offer)}" if offer.deviations else ""
    figures = [number(line.quantity, 0), number(offer.price, 2), number(offer.evaluated_cost, 2)]
    return [line.tag, offer.supplier, pump_name(offer), status, *figures]


def line_evaluation(line: EvaluatedLine, currency: str) -> list[Block]:
    blocks: list[Block] = [Heading(" · ".join(filter(None, [line.tag, line.reference])))]
    height = 0
    for start in range(0, len(line.offers), _OFFERS_ACROSS):
        offers = line.offers[start : start + _OFFERS_ACROSS]
        head = ["", str(ASKED), *(f"{n}. {o.supplier}" for n, o in enumerate(offers, start + 1))]
        rows = side_by_side(line, offers, currency)
        rows.append([_("Verdict"), "", *map(_standing, offers)])
        blocks.append(Table(head, rows, "W" + "w" * (len(head) - 1), highlight=len(rows) - 1))
        height += sum(1 + max(map(len, row)) // 40 for row in rows)
    found = [(offer, each) for offer in line.offers for each in offer.deviations]
    if found:
        texts = [f"{_name(line, offer)}: {each.message}" for offer, each in found]
        grades = [(each.severity, each.severity_name) for _offer, each in found]
        blocks.append(Warnings(texts, grades=grades))
        height += sum(1 + len(text) // 120 for text in texts)
    if (offer := line.awarded) and offer.award:
        day = formats.date_format(timezone.localtime(offer.award.at), "SHORT_DATE_FORMAT")
        text = _("Awarded to {supplier} by {user} on {date}.")
        text = text.format(supplier=offer.supplier, user=offer.award.by, date=day)
        blocks.append(Paragraph(f"{text} {offer.award.reason}".strip()))
    if line.to_mend:
        blocks.append(Paragraph(to_mend_text(line)))
    remarks = [*_remarks(line), basis_text(line, currency)]
    blocks.append(Paragraph("\n".join(remarks), quiet=True))
    height += sum(1 + len(text) // 140 for text in remarks)
    return [Together(blocks)] if height <= _ROWS_TOGETHER else blocks


def _standing(offer: EvaluatedQuote) -> str:
    return f"{verdict(offer)}; {_('awarded')}" if offer.award else verdict(offer)


def _name(line: EvaluatedLine, offer: EvaluatedQuote) -> str:
    return f"{line.offers.index(offer) + 1}. {offer.supplier}"


def _remarks(line: EvaluatedLine) -> list[str]:
    """A note that several offers have is said once."""
    whose: dict[str, list[str]] = {}
    for offer in line.offers:
        said = [f"“{offer.quoted.remarks}”"] if offer.quoted.remarks else []
        for text in (*said, *(note.message for note in offer.notes)):
            whose.setdefault(text, []).append(offer.supplier)
    return [f"{', '.join(names)}: {text}" for text, names in whose.items()]
