"""Set each line's offers side by side, the best first."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.index import current_index
from catalog.motors import motor_range
from catalog.sets import is_bound_to_motor
from hydraulics.energy import present_value_factor
from hydraulics.motors import MotorRange
from hydraulics.units import PERCENT
from selection.batches.locking import changing, require_unchanged
from selection.models import Batch, QuotedPump
from selection.quotations import records
from selection.quotations.curves import Models, against_catalogue, against_sheet, models_of
from selection.quotations.deviations import Comparison
from selection.quotations.disclosure import disclosures
from selection.quotations.prices import is_too_low, price_doubts
from selection.quotations.wanted import WantedLine, wanted_lines
from selection.schema.batch import ScheduledDuty
from selection.schema.quotations import (
    Award,
    CostBasis,
    EvaluatedLine,
    EvaluatedQuote,
    Evaluation,
    SupplierTotals,
    Terms,
    sum_if_known,
)
from service.notices import Notice, gravest_first, notice
from service.schemas import InputError


def evaluate(batch: Batch, numbers: Collection[int] | None = None) -> Evaluation:
    """Of all its lines that have a duty, or of those numbers."""
    pumps, by_line = list(records.pumps_of(batch)), defaultdict(list)
    old, currency = records.superseded(pumps), batch.bill.currency
    for pump in pumps:
        if pump.pk not in old or pump.awarded_at:
            by_line[pump.line].append(pump)
    wanted = wanted_lines(batch)
    flagged: dict[int, dict[str, str]] = defaultdict(dict)
    for each in disclosures(wanted):
        if each.field.startswith("requirements."):
            flagged[each.line][each.field.removeprefix("requirements.")] = each.names
    changed = dict(batch.kept_lines.values_list("number", "duty_version"))
    models, lines = models_of(current_index()), []
    for line in wanted:
        if numbers is None or line.line.line in numbers:
            number, basis = line.line.line, _basis(line.duty, batch.cost_basis)
            judge = _Judge(line, basis, models, flagged[number], changed.get(number, 0), old)
            lines.append(judge.line(by_line[number]))
    valid = {each.line.line for each in wanted}
    invalid = _("{tag}: the bill's line is invalid, so no offer or award for it is counted.")
    return Evaluation(
        currency=currency,
        version=batch.version,
        lines=lines,
        suppliers=_suppliers(pumps, lines),
        errors=[
            invalid.format(tag=line.tag or f"#{line.line}")
            for line in batch.bill.lines
            if line.line not in valid
        ]
        + [
            f"{pump.quotation.supplier}, {records.fault_of(pump, currency)}"
            for pump in pumps
            if not pump.is_usable and pump.pk not in old
        ],
    )


def set_cost_basis(batch: Batch, basis: CostBasis, seen: int | None = None) -> None:
    with changing(batch):
        require_unchanged(batch.cost_basis_version, seen, _("the price of energy"))
        batch.cost_basis, batch.cost_basis_version = basis.model_dump(), batch.version
        batch.save(update_fields=["cost_basis", "cost_basis_version"])


def _basis(duty: ScheduledDuty, of_the_bill: dict[str, float] | None) -> CostBasis | None:
    """What the duty states, and the bill's for the rest."""
    own = duty.energy.model_dump(exclude_unset=True, exclude_none=True) if duty.energy else {}
    known = (of_the_bill or {}) | {n: own[n] for n in own.keys() & CostBasis.model_fields.keys()}
    return CostBasis.parse(known) if {"hours_per_year", "tariff_per_kwh"} <= known.keys() else None


@dataclass
class _Judge:
    wanted: WantedLine
    basis: CostBasis | None
    models: Models
    flagged: dict[str, str]
    duty_version: int
    superseded: set[int]

    def line(self, pumps: list[QuotedPump]) -> EvaluatedLine:
        wanted, usable = self.wanted, [pump for pump in pumps if pump.is_usable]
        quoted = {pump.pk: pump.row.quoted for pump in usable}
        prices = {pk: each.unit_price or 0 for pk, each in quoted.items() if not is_too_low(each)}
        offers = [
            self._quote(pump, [price for pk, price in prices.items() if pk != pump.pk])
            for pump in usable
        ]
        return EvaluatedLine(
            line=wanted.line.line,
            tag=wanted.tag,
            reference=wanted.reference,
            quantity=wanted.quantity,
            running=wanted.running,
            flow_m3h=wanted.flow_m3h,
            head_m=wanted.head_m,
            npsha_m=wanted.npsha_m,
            conditions=wanted.conditions,
            requirements=wanted.duty.requirements,
            energy=self.basis,
            offers=sorted(offers, key=_standing),
            to_mend=sorted({pump.quotation.supplier for pump in pumps if not pump.is_usable}),
        )

    def _motors(self) -> MotorRange:
        duty, revision = self.wanted.duty, self.models.index.revision
        try:
            return motor_range(duty.reserve_rule, revision, duty.motor_list)
        except InputError:  # The duty's rule is no longer in the catalogue.
            return motor_range(None, revision, duty.motor_list)

    def _quote(self, pump: QuotedPump, other_prices: list[float]) -> EvaluatedQuote:
        quoted, wanted, basis = pump.row.quoted, self.wanted, self.basis
        family = self.models.find(quoted)
        is_set = is_bound_to_motor(family) if family else bool(wanted.duty.well)
        offer = Comparison(wanted, quoted, self._motors(), is_set)
        found = offer.findings(has_energy_cost=bool(basis), flagged=self.flagged)
        found += price_doubts(quoted, other_prices)
        if family:
            found += against_catalogue(offer, family, self.models.index)
        if sheet := records.sheet_of(pump):
            found += against_sheet(offer, sheet)
        elif not family:
            found.append(notice("curve_not_checked"))
        found = gravest_first([*found, *self._circumstances(pump)])
        price = quoted.unit_price and round(quoted.unit_price * wanted.quantity, 2)
        kwh = energy = None
        if basis and offer.input_power_kw:
            kwh = offer.input_power_kw * wanted.running * basis.hours_per_year
            factor = present_value_factor(basis.years, basis.discount_rate_pct * PERCENT)
            energy = round(kwh * basis.tariff_per_kwh * factor, 2)
        award = {"by": pump.awarded_by, "at": pump.awarded_at, "reason": pump.award_reason}
        return EvaluatedQuote(
            supplier=pump.quotation.supplier,
            offer_id=pump.quotation_id,
            offer_line=pump.number,
            acceptable=all(each.severity != "critical" for each in found),
            evaluated_cost=sum_if_known([price, energy]),
            price=price,
            energy_cost=energy,
            kwh_per_year=kwh and round(kwh, 1),
            flow_m3h=offer.flow_m3h,
            head_m=offer.head_m,
            shaft_power_kw=offer.shaft_power_kw and round(offer.shaft_power_kw, 3),
            deviations=[each for each in found if each.severity != "note"],
            notes=[each for each in found if each.severity == "note"],
            quoted=quoted,
            award=Award.model_validate(award) if pump.awarded_at else None,
            curve_sheet=records.sheet_state(pump),
        )

    def _circumstances(self, pump: QuotedPump) -> list[Notice]:
        energy = self.wanted.duty.energy
        applies = {
            "duty_changed": pump.quotation.version < self.duty_version,
            "offer_superseded": pump.pk in self.superseded,
            "profile_not_used": self.basis and energy and energy.load_profile,
        }
        return [notice(code) for code, is_so in applies.items() if is_so]


def _standing(offer: EvaluatedQuote) -> tuple[float, ...]:
    """What is unknown stands behind what is known."""
    figures = (offer.evaluated_cost, offer.price, offer.quoted.lead_time_days)
    return (not offer.acceptable, *(math.inf if each is None else each for each in figures))


def _suppliers(pumps: list[QuotedPump], lines: list[EvaluatedLine]) -> list[SupplierTotals]:
    terms: dict[str, dict[str, str]] = defaultdict(dict)
    for quotation in dict.fromkeys(pump.quotation for pump in pumps):
        terms[quotation.supplier] |= quotation.terms
    totals = []
    for supplier, stated in terms.items():
        own = [[each for each in line.offers if each.supplier == supplier] for line in lines]
        prices = [offer.price for offers in own for offer in offers if offer.award]
        totals.append(
            SupplierTotals(
                supplier=supplier,
                terms=Terms(**stated),
                quoted=sum(map(bool, own)),
                acceptable=sum(any(offer.acceptable for offer in offers) for offers in own),
                awarded=len(prices),
                awarded_price=sum_if_known(prices),
            )
        )
    return totals
