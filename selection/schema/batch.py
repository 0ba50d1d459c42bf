"""A pump schedule, and the bill of materials that answers it."""

from typing import Literal
from uuid import UUID

from django.utils.translation import gettext_lazy as _
from pydantic import Field, SkipValidation

from catalog.schema import FamilySummary
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Pick
from service.notices import Notice, register_wordings
from service.schemas import Input, Output, Text

MAX_DUTIES = 1000
MAX_ALTERNATIVES = 10

register_wordings({"column_left_out": _("The selection takes no account of this: {cells}.")})


class ScheduledDuty(SelectionRequest):
    """Any selection request, with the line's tag and quantity."""

    tag: Text = Field("", description="Default: `reference`.")
    quantity: int = Field(1, ge=1, le=100_000, description="How many times the duty occurs.")
    limit: int = Field(
        4, ge=1, le=MAX_ALTERNATIVES + 1, description="The pump and its alternatives."
    )


class BatchRequest(Input):
    reference: Text = ""
    duties: list[SkipValidation[ScheduledDuty]] = Field(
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


class Schedule(Output):
    lines: list[ScheduleLine]
    notes: list[str] = []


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


class BillTotals(Output):
    selected: int = Field(description="Lines with a pump.")
    no_pump: int
    invalid: int
    unpriced: int = Field(description="Lines whose pump has no price.")
    quantity: int
    subtotal: float | None = Field(description="Of the lines that have a price.")
    price: float | None = Field(description="Null unless every line has a pump with a price.")
    has_demo_data: bool = Field(description="Some pump named is fictional: see `family.is_demo`.")


class Bill(Output):
    id: UUID
    reference: str
    currency: str
    totals: BillTotals
    notes: list[str] = Field(description="On how the file was read.")
    lines: list[BillLine]
