"""What the page, the PDF and the spreadsheet of an evaluation all say."""

from collections.abc import Callable, Iterator

from django.http import HttpResponse
from django.utils.translation import gettext as _

from hydraulics.vocabulary import squeezed
from selection.batches.files import FileFormat, Row, table_file
from selection.models import Batch
from selection.presenting.formatting import amount, number, price_of_energy
from selection.quotations.columns import COLUMNS, CONDITIONS, HEADINGS, header_of
from selection.schema.quotations import EvaluatedLine, EvaluatedQuote, Evaluation
from service.numbers import UNKNOWN

_MOST_TAGS = 30


def verdict(offer: EvaluatedQuote) -> str:
    if not offer.acceptable:
        return _("not acceptable")
    return _("acceptable, with deviations") if offer.deviations else _("acceptable")


def pump_name(offer: EvaluatedQuote) -> str:
    return " ".join(filter(None, [offer.quoted.manufacturer, offer.quoted.model])) or UNKNOWN


def basis_text(line: EvaluatedLine, currency: str) -> str:
    if not (basis := line.energy):
        return _("With no running hours and tariff, its offers are ranked by price alone.")
    text = _("Energy of {running} running: {hours} h a year at {tariff}, {years} years at {rate}.")
    return text.format(
        running=line.running,
        hours=number(basis.hours_per_year, None),
        tariff=price_of_energy(basis.tariff_per_kwh, currency),
        years=basis.years,
        rate=amount(basis.discount_rate_pct, "%", None),
    )


def held_text(lines: list[EvaluatedLine]) -> str:
    text = _("Award these one by one, as a price is in doubt or a row is to be mended: {tags}.")
    return _with_tags(text, lines)


def unacceptable_awards_text(lines: list[EvaluatedLine]) -> str:
    """Awarded so with a reason, or made so since, as by a revision of the duty."""
    text = _("Awarded to an offer that is not acceptable. Check before ordering: {tags}.")
    return _with_tags(text, [x for x in lines if x.awarded and not x.awarded.acceptable])


def _with_tags(text: str, lines: list[EvaluatedLine]) -> str:
    tags = [line.tag for line in lines[:_MOST_TAGS]] + ["…"] * (len(lines) > _MOST_TAGS)
    return text.format(tags=", ".join(tags)) if lines else ""


def to_mend_text(line: EvaluatedLine) -> str:
    text = _("Not compared until its row is mended: {suppliers}.")
    return text.format(suppliers=", ".join(line.to_mend)) if line.to_mend else ""


def unawarded_status(line: EvaluatedLine) -> str:
    """Of a line with no acceptable offer."""
    if line.to_mend:
        return _("offer to mend")
    return _("no acceptable offer") if line.offers else _("no offer")


def _figure(offer: EvaluatedQuote, name: str) -> float | None:
    """One pump's, even where the supplier wrote the whole group's."""
    checked = getattr(offer, name) if name in ("flow_m3h", "head_m") else None
    return checked or getattr(offer.quoted, name)


def _answer(offer: EvaluatedQuote, name: str) -> str:
    answers = offer.quoted.requirements.items()
    return next((text for own, text in answers if squeezed(own) == squeezed(name)), UNKNOWN)


def _yes_no(flag: bool | None) -> str:
    return UNKNOWN if flag is None else _("yes") if flag else _("no")


def side_by_side(
    line: EvaluatedLine, offers: list[EvaluatedQuote], currency: str
) -> list[list[str]]:
    """Rows of a label, what was asked, and a cell for each offer."""

    def row(label: object, asked: str, cell: Callable[[EvaluatedQuote], str]) -> list[str]:
        return [str(label), asked, *map(cell, offers)]

    def figure(field: str, decimals: int | None, asked: str = "") -> list[str]:
        label = header_of(field, currency)
        return row(label, asked, lambda offer: number(_figure(offer, field), decimals))

    def money(label: str, field: str, asked: str = "") -> list[str]:
        return row(f"{label} ({currency})", asked, lambda offer: number(getattr(offer, field), 2))

    available = "" if line.npsha_m is None else f"NPSHa {number(line.npsha_m, 2)}"
    rows = [
        row(_("Pump"), "", pump_name),
        figure("flow_m3h", 2, number(line.flow_m3h, 2)),
        figure("head_m", 2, number(line.head_m, 2)),
        figure("efficiency_pct", 1),
        figure("npshr_m", 2, available),
        row(header_of("shaft_power_kw", ""), "", lambda offer: number(offer.shaft_power_kw, 2)),
        row(header_of("motor_cv", ""), "", lambda o: number(_rounded(o.quoted.motor_cv), None)),
        figure("motor_efficiency_pct", 1),
    ]
    if line.conditions:
        asked = "; ".join(line.conditions)
        rows.append(row(_("Conditions"), asked, lambda o: _yes_no(o.quoted.meets_conditions)))
    rows += [
        [name, text, *(_answer(offer, name) for offer in offers)]
        for name, text in line.requirements.items()
    ]
    rows += [
        figure("lead_time_days", 0),
        figure("unit_price", 2),
        money(_("Price"), "price", f"× {line.quantity}"),
    ]
    if line.energy:
        rows += [money(_("Energy, present value"), "energy_cost")]
        rows += [money(_("Evaluated cost"), "evaluated_cost")]
    return rows


def _rounded(value: float | None) -> float | None:
    return value and round(value, 2)


def evaluation_file(
    batch: Batch, evaluation: Evaluation, file_format: FileFormat, delimiter: str | None = None
) -> HttpResponse:
    """CSV has the first sheet alone."""
    sheets = {
        _("Offers"): list(_offer_rows(evaluation)),
        _("Deviations"): list(_deviation_rows(evaluation)),
        _("Awards"): list(_award_rows(evaluation)),
        _("Suppliers"): list(_supplier_rows(evaluation)),
    }
    if evaluation.errors:
        sheets[_("Left out")] = [[_("Rows left out until they are mended")]]
        sheets[_("Left out")] += [[error] for error in evaluation.errors]
    name = _("technical-evaluation") + f"-{batch.pk.hex[:8]}"
    return table_file(sheets, name, file_format, delimiter)


def _offer_rows(evaluation: Evaluation) -> Iterator[Row]:
    currency = evaluation.currency
    fields = [name for name in COLUMNS if name not in (CONDITIONS, "remarks")]
    yield [
        *("Tag", _("Supplier"), _("Rank"), _("Verdict"), _("Awarded"), _("Quantity")),
        *(f"{label} ({currency})" for label in (_("Evaluated cost"), _("Price"))),
        f"{_('Energy, present value')} ({currency})",
        *(_("Duty flow per pump (m³/h)"), _("Duty head per pump (m)")),
        *(header_of(name, currency) for name in fields),
        *(_("Deviations"), _("Requirements"), _("Remarks"), _("Notes")),
    ]
    for line in evaluation.lines:
        if not line.offers:
            yield [line.tag, None, None, unawarded_status(line), None, line.quantity]
        for rank, offer in enumerate(line.offers, 1):
            yield [
                *(line.tag, offer.supplier, rank, verdict(offer), offer.award and _("yes")),
                *(line.quantity, offer.evaluated_cost, offer.price, offer.energy_cost),
                *(round(line.flow_m3h, 3), round(line.head_m, 2)),
                *(_figure(offer, name) for name in fields),
                " ".join(f"{each.severity_name}: {each.message}" for each in offer.deviations),
                "; ".join(f"{name}: {text}" for name, text in offer.quoted.requirements.items()),
                offer.quoted.remarks,
                " ".join([*(each.message for each in offer.notes), basis_text(line, currency)]),
            ]


def _deviation_rows(evaluation: Evaluation) -> Iterator[Row]:
    yield ["Tag", _("Supplier"), _("Pump"), _("Status"), _("Deviations")]
    for line in evaluation.lines:
        for offer in line.offers:
            for each in offer.deviations:
                yield [line.tag, offer.supplier, pump_name(offer), each.severity_name, each.message]


def _award_rows(evaluation: Evaluation) -> Iterator[Row]:
    currency = evaluation.currency
    yield [
        *("Tag", _("Supplier"), _("Pump"), _("Quantity"), header_of("unit_price", currency)),
        *(f"{_('Price')} ({currency})", header_of("lead_time_days", "")),
        *(_("Verdict"), _("Awarded by"), _("Reason")),
    ]
    for line in evaluation.lines:
        if (offer := line.awarded) and offer.award:
            yield [
                *(line.tag, offer.supplier, pump_name(offer), line.quantity),
                *(offer.quoted.unit_price, offer.price, offer.quoted.lead_time_days),
                *(verdict(offer), offer.award.by, offer.award.reason),
            ]
        else:
            yield [line.tag, _("not awarded"), None, line.quantity]
    yield [_("Total"), None, None, None, None, evaluation.awarded_price]


def _supplier_rows(evaluation: Evaluation) -> Iterator[Row]:
    terms = [name for name in HEADINGS if name != "supplier"]
    yield [*supplier_headers(evaluation.currency), *(str(HEADINGS[name]) for name in terms)]
    for each in evaluation.suppliers:
        counts = each.quoted, each.acceptable, each.awarded, each.awarded_price
        yield [each.supplier, *counts, *(getattr(each.terms, name) for name in terms)]


def supplier_headers(currency: str) -> list[str]:
    counts = [_("Lines quoted"), _("Lines acceptable"), _("Lines awarded")]
    return [_("Supplier"), *counts, f"{_('Price awarded')} ({currency})"]
