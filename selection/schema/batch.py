"""A pump schedule, and the bill of materials that answers it."""

from collections import Counter
from typing import Annotated, Any, Literal
from uuid import UUID

from django.utils.translation import gettext_lazy as _
from pydantic import Field, SkipValidation, computed_field

from catalog.import_report import ColumnReading
from catalog.schema import FamilySummary
from selection.schema.highlights import Highlight, highlights_of
from selection.schema.installed import InstalledPumpInput, ReplacedPump
from selection.schema.line_design import LiquidProperties
from selection.schema.request import SelectionRequest
from selection.schema.shared_models import Offer, SharedModel, models_shared_by
from selection.schema.snapshot import Pick
from service.notices import Notice, register_wordings
from service.schemas import Input, Output, Text

MAX_DUTIES = 1000
MAX_ALTERNATIVES = 10
MAX_REQUIREMENTS = 40
MAX_REQUIREMENT_LENGTH = 1000

RequirementText = Annotated[str, Field(max_length=MAX_REQUIREMENT_LENGTH, pattern=r"^[^\x00]*$")]
QuantityBasis = Literal["duties", "pumps", "tags"]

register_wordings(
    {
        "column_left_out": _("The selection takes no account of this: {cells}."),
        "bill_outdated": _(
            "The catalogue or the method has changed since the bill was made: the pumps here, "
            "their order, figures or prices differ from those on its line {line}."
        ),
    }
)


class ScheduledDuty(SelectionRequest):
    """Any selection request, with the line's tag and quantity."""

    tag: Text = Field("", description="Default: `reference`.")
    quantity: int = Field(1, ge=1, le=100_000, description="How many times the duty occurs.")
    limit: int = Field(
        4, ge=1, le=MAX_ALTERNATIVES + 1, description="The pump and its alternatives."
    )
    requirements: dict[Text, RequirementText] = Field(
        {},
        max_length=MAX_REQUIREMENTS,
        description='The buyer\'s own words, such as `{"Material": "AISI 316"}`. The selection '
        "takes no account of them; the enquiry prints them, and offers are held to them.",
    )


class ScheduledReplacement(Input):
    """An installed pump to replace. Any field of a duty but its head may stand beside these."""

    tag: Text = ""
    quantity: int = Field(1, ge=1, le=100_000)
    installed: InstalledPumpInput


class BatchRequest(Input):
    reference: Text = ""
    duties: list[SkipValidation[ScheduledDuty | ScheduledReplacement]] = Field(
        min_length=1, max_length=MAX_DUTIES, description="An invalid one fails alone, in the bill."
    )


class ScheduleLine(Output):
    """As submitted: a duty, or what is wrong with it."""

    place: str | None = None
    tag: str = ""
    duty: ScheduledDuty | None = None
    errors: dict[str, list[str]] = {}
    # The header and the text of each cell that the duty takes no account of.
    left_out: list[tuple[str, str]] = []
    installed: ReplacedPump | None = None
    # As it was sent, where an installed pump's readings gave the duty.
    with_readings: dict[str, Any] | None = None
    quantity_basis: QuantityBasis = "duties"
    # The alternative that was on the line, in an exported bill.
    chosen: str = ""
    # Of a line with errors: the fields that could be read, to mend it from.
    draft: dict[str, Any] = {}
    # Of a line edited on the bill: the digest of the row that the schedule had.
    edited_from: str = ""

    @property
    def as_given(self) -> dict[str, Any]:
        if not self.duty:
            return self.draft
        return self.with_readings or self.duty.model_dump(mode="json", exclude_unset=True)


class Schedule(Output):
    lines: list[ScheduleLine]
    notes: list[str] = []
    columns: list[ColumnReading] = []


class NearestMiss(Output):
    family: FamilySummary
    reasons: list[Notice]


class BillLine(Output):
    line: int = Field(description="Position in the schedule, from 1.")
    place: str | None = Field(description="Sheet and row, if it came from a file.")
    tag: str
    status: Literal["selected", "no_pump", "invalid"]
    errors: dict[str, list[str]] = Field({}, description="Of an invalid line, by field.")
    flow_m3h: float | None = None
    head_m: float | None = None
    pump: Pick | None = None
    quantity: int | None = Field(
        None, description="To buy: the line's × running and standby pumps."
    )
    price: float | None = Field(None, description="Of that quantity.")
    alternatives: list[Pick] = []
    nearest_miss: NearestMiss | None = Field(None, description="Where no pump fits.")
    warnings: list[Notice] = Field([], description="About the duty; the pump has its own.")
    reference: str = Field("", description="The duty's, such as a schedule's service.")
    first_answer: Pick | None = Field(None, description="Where an alternative took its place.")
    selection_id: UUID | None = Field(None, description="Once the line has been opened.")
    installed: ReplacedPump | None = Field(None, description="On a line that gave readings.")
    advice: list[Notice] = Field([], description="As a selection's, where no pump fits.")
    liquid: LiquidProperties | None = Field(None, description="What it was selected for.")
    liquid_name: str = ""
    quantity_basis: QuantityBasis = Field(
        "duties",
        description="What the schedule counted: times the duty occurs; its running and standby "
        "pumps; or nothing but the pumps that its tag names.",
    )

    @property
    def picks(self) -> list[Pick]:
        """The one on the bill first."""
        return [self.pump, *self.alternatives] if self.pump else []

    @property
    def times(self) -> int:
        """How often the duty occurs, on a line with a pump."""
        return (self.quantity or 0) // _pumps_in(self.pump) if self.pump else 0

    @computed_field(  # type: ignore[prop-decorator]
        description="Against the pump on the bill, and for the line's whole quantity."
    )
    @property
    def highlights(self) -> list[Highlight]:
        costs = [pick.costs for pick in self.picks]
        whole = [
            each._replace(
                price=each.price and each.price * self.times,
                input_power_kw=each.input_power_kw and each.input_power_kw * self.times,
            )
            for each in costs
        ]
        return list(highlights_of(whole))

    @property
    def is_critical(self) -> bool:
        found = [*self.warnings, *self.pump.warnings] if self.pump else []
        return any(warning.severity == "critical" for warning in found)

    def price_with(self, pick: Pick) -> float | None:
        return pick.price and round(self.times * pick.price, 2)

    def with_choice(self, rank: int) -> "BillLine":
        picks = sorted(self.picks, key=lambda pick: pick.rank)
        chosen = next(pick for pick in picks if pick.rank == rank)
        changes = {
            "pump": chosen,
            "alternatives": [pick for pick in picks if pick is not chosen],
            "first_answer": None if chosen is picks[0] else picks[0],
            "quantity": self.times * _pumps_in(chosen),
            "price": self.price_with(chosen),
        }
        return self.model_copy(update=changes)


def _pumps_in(pick: Pick) -> int:
    return pick.group.count + pick.group.standby


class LineChoice(Input):
    rank: int = Field(ge=1, le=MAX_ALTERNATIVES + 1, description="1 restores the first answer.")


class BillTotals(Output):
    selected: int = Field(description="Lines with a pump.")
    no_pump: int
    invalid: int
    unpriced: int = Field(description="Lines whose pump has no price.")
    quantity: int
    subtotal: float | None = Field(description="Of the lines that have a price.")
    price: float | None = Field(description="Null unless every line has a pump with a price.")
    has_demo_data: bool = Field(description="Some pump named is fictional: see `family.is_demo`.")

    @classmethod
    def of(cls, lines: list[BillLine]) -> "BillTotals":
        statuses = Counter(line.status for line in lines)
        prices = [line.price for line in lines if line.price is not None]
        subtotal = round(sum(prices), 2) if prices else None
        return cls(
            selected=statuses["selected"],
            no_pump=statuses["no_pump"],
            invalid=statuses["invalid"],
            unpriced=statuses["selected"] - len(prices),
            quantity=sum(line.quantity or 0 for line in lines),
            subtotal=subtotal,
            price=subtotal if len(prices) == len(lines) else None,
            has_demo_data=any(
                named.family.is_demo
                for line in lines
                for named in (*line.picks, line.nearest_miss)
                if named
            ),
        )


class Bill(Output):
    id: UUID
    reference: str
    currency: str
    totals: BillTotals
    notes: list[str] = Field(description="On how the file was read.")
    columns: list[ColumnReading] = Field([], description="How each of the file's was understood.")
    lines: list[BillLine]
    first_totals: BillTotals | None = Field(None, description="Where a choice has changed them.")
    revision: int = Field(1, description="Of the schedule that it answers.")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def critical_lines(self) -> list[int]:
        """Those whose pump or duty has a critical warning."""
        return [line.line for line in self.lines if line.is_critical]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def shared_models(self) -> list[SharedModel]:
        return models_shared_by(
            Offer(line.line, pick, line.price_with(pick), line.price, pick is line.pump)
            for line in self.lines
            for pick in line.picks
        )

    def with_lines(self, lines: list[BillLine]) -> "Bill":
        """The first answer with its lines as the buyer left them."""
        if not any(line.first_answer for line in lines):
            return self.model_copy(update={"lines": lines})
        changes = {"lines": lines, "totals": BillTotals.of(lines), "first_totals": self.totals}
        return self.model_copy(update=changes)
