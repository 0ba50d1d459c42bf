"""What suppliers answer to an enquiry, and how it compares.

Users and the API call these offers. The code says quotation, since the search has its own `Offer`.
"""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field, computed_field

from selection.schema.batch import MAX_DUTIES, MAX_REQUIREMENTS, RequirementText
from selection.schema.quantities import Flow, Head
from service.notices import Notice
from service.schemas import Input, Output, Text

MAX_QUOTED_LINES = 2 * MAX_DUTIES
Name = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*[^\x00\s][^\x00]*$")]
Tag = Annotated[str, Field(max_length=220, pattern=r"^[^\x00]*$")]
FlaggedText = Literal["print", "omit"]
Percent = Annotated[float, Field(gt=1, le=100)]
# Cautions that leave it unsure what an offer costs.
_DOUBTS = ("price_far_from_others", "price_qualified", "read_as_group")


class QuotedLine(Input):
    """Its figures are one pump's. One that is left out counts as a deviation."""

    tag: Tag = Field(description="As on the reply form; `#3` is line 3.")
    manufacturer: Text = ""
    model: Text = ""
    unit_price: float | None = Field(None, gt=0, le=1e12)
    flow_m3h: Flow | None = None
    head_m: Head | None = None
    efficiency_pct: Percent | None = None
    motor_efficiency_pct: Percent | None = None
    motor_cv: float | None = Field(None, ge=0.01, le=100_000)
    npshr_m: float | None = Field(None, gt=0, le=1000)
    lead_time_days: int | None = Field(None, ge=0, le=3650)
    shaft_power_kw: float | None = Field(None, ge=0.001, le=100_000)
    service_factor: float | None = Field(None, ge=1, le=2)
    speed_rpm: float | None = Field(None, ge=100, le=100_000)
    diameter_mm: float | None = Field(None, ge=10, le=10_000)
    meets_conditions: bool | None = Field(
        None, description="Whether it meets the line's `conditions`, such as solids or voltage."
    )
    requirements: dict[Text, RequirementText] = Field(
        {},
        max_length=MAX_REQUIREMENTS,
        description="For each of the buyer's: `yes`, or what is offered.",
    )
    remarks: RequirementText = ""


class Terms(Input):
    contact: Text = ""
    number: Text = Field("", description="The supplier's number and date for it.")
    valid_until: Text = ""
    payment: Text = ""
    freight: Text = Field("", description="Freight and taxes.")


class QuotationRequest(Input):
    supplier: Name
    terms: Terms = Terms()
    lines: list[QuotedLine] = Field(min_length=1, max_length=MAX_QUOTED_LINES)


class ReplyRow(Output):
    """As it was read. One with errors is kept, and is left out of the evaluation until mended."""

    place: str | None = Field(None, description="Sheet and row, if it came from a file.")
    quoted: QuotedLine
    errors: dict[str, list[str]] = Field({}, description="By field, quoting what was written.")


class Reply(Output):
    supplier: str
    terms: Terms = Terms()
    rows: list[ReplyRow]
    notes: list[str] = []


class SheetCurve(Output):
    """One line of a supplier's chart, in m³/h against m, % or kW."""

    chart: int
    family: str
    quantity: str
    label: str
    model: str
    diameter_mm: float | None
    speed_rpm: float | None
    points: list[tuple[float, float]]


class SheetState(Output):
    filename: str
    status: Literal["queued", "running", "done", "failed"]
    error: str | None
    curves: int = Field(description="How many were read with confidence.")


class QuotationLineState(ReplyRow):
    number: int = Field(description="Its position in the offer, from 1.")
    line: int | None = Field(description="Of the bill; null if no line has its tag.")
    is_superseded: bool = Field(description="By a later offer of the same supplier.")
    curve_sheet: SheetState | None


class QuotationSummary(Output):
    id: UUID
    batch_id: UUID
    supplier: str
    created_at: datetime
    terms: Terms
    notes: list[str] = Field(description="On how the file was read.")
    errors: list[str] = Field(description="One for each line that must be mended, with its row.")


class QuotationState(QuotationSummary):
    lines: list[QuotationLineState]


class Quotations(Output):
    offers: list[QuotationSummary]


class Award(Output):
    by: str
    at: datetime
    reason: str


class EvaluatedQuote(Output):
    supplier: str
    offer_id: UUID
    offer_line: int
    acceptable: bool = Field(description="It has no critical deviation.")
    evaluated_cost: float | None = Field(
        description="`price` plus `energy_cost`. Null without running hours and a tariff."
    )
    price: float | None = Field(description="Of all the line's pumps, standby included.")
    energy_cost: float | None = Field(description="Present value, for the running pumps.")
    kwh_per_year: float | None
    flow_m3h: float | None = Field(None, description="Of one pump, as it was checked.")
    head_m: float | None = Field(None, description="Of one pump, as it was checked.")
    shaft_power_kw: float | None = Field(description="Of one pump, as the motor was checked.")
    deviations: list[Notice] = Field(description="The gravest first.")
    notes: list[Notice] = Field(description="What was checked, assumed, or could not be checked.")
    quoted: QuotedLine
    award: Award | None
    curve_sheet: SheetState | None

    @property
    def is_in_doubt(self) -> bool:
        return any(each.code in _DOUBTS for each in self.deviations)


class CostBasis(Input):
    """How a pump's energy is priced."""

    hours_per_year: float = Field(gt=0, le=8784)
    tariff_per_kwh: float = Field(gt=0, le=1e6)
    years: int = Field(15, ge=1, le=100)
    discount_rate_pct: float = Field(8, ge=0, le=100)


class EvaluatedLine(Output):
    line: int
    tag: str
    reference: str
    quantity: int = Field(description="Pumps to buy.")
    running: int = Field(description="Of those.")
    flow_m3h: float = Field(description="Of one pump, as is the head.")
    head_m: float
    npsha_m: float | None = Field(description="The least, at the duty flow.")
    conditions: list[str]
    requirements: dict[str, str]
    energy: CostBasis | None
    offers: list[EvaluatedQuote] = Field(description="The best first.")
    to_mend: list[str] = Field([], description="Suppliers whose row for it is left out as faulty.")

    @property
    def is_ready(self) -> bool:
        """Whether it can be awarded with all the others, with no one looking at it."""
        return bool(self.best and not (self.awarded or self.to_mend or self.best.is_in_doubt))

    @property
    def awarded(self) -> EvaluatedQuote | None:
        return next((offer for offer in self.offers if offer.award), None)

    @property
    def best(self) -> EvaluatedQuote | None:
        return next((offer for offer in self.offers if offer.acceptable), None)


class SupplierTotals(Output):
    supplier: str
    terms: Terms
    quoted: int = Field(description="Lines.")
    acceptable: int
    awarded: int
    awarded_price: float | None = Field(description="Null if none is awarded, or one has no price.")


class Evaluation(Output):
    currency: str
    version: int = Field(description="The batch's, to send back with an award.")
    lines: list[EvaluatedLine]
    suppliers: list[SupplierTotals]
    errors: list[str] = Field(description="Replies' rows and bill's lines left out until mended.")

    @computed_field(description="Null if none is awarded, or one has no price.")  # type: ignore[prop-decorator]
    @property
    def awarded_price(self) -> float | None:
        return sum_if_known([line.awarded.price for line in self.lines if line.awarded])


def sum_if_known(prices: list[float | None]) -> float | None:
    return round(sum(filter(None, prices)), 2) if prices and None not in prices else None


class AwardRequest(Input):
    """With no field, every line that has no award goes to its best acceptable offer, unless that
    one's price is in doubt or another's row is still to be mended."""

    tag: Tag | None = Field(None, description="This line alone.")
    supplier: Text | None = Field(None, description="Only this supplier's offers.")
    offer_id: UUID | None = Field(None, description="With `tag`, to choose among a supplier's.")
    offer_line: int | None = Field(None, ge=1, le=MAX_QUOTED_LINES)
    reason: RequirementText = Field("", description="Required for an offer that is not acceptable.")
