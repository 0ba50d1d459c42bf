"""What a person may choose about a report."""

from typing import Annotated, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from pydantic import Field

from selection.schema.line_design import LiquidProperties
from selection.schema.pump_trip import TripOptions
from selection.schema.quotations import FlaggedText
from selection.schema.request import MAX_RESULTS
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from service.display_units import Units
from service.measures import Fluid
from service.schemas import Input, InputError, Text

KINDS = {
    "datasheet": gettext_lazy("Datasheet"),
    "calculation": gettext_lazy("Calculation report"),
    "comparison": pgettext_lazy("report", "Comparison of pumps"),
}
EDITABLE_KINDS = ("datasheet", "calculation")
BATCH_KINDS = {
    "datasheets": gettext_lazy("Datasheets"),
    "enquiry": gettext_lazy("Request for quotation"),
    "evaluation": gettext_lazy("Technical evaluation"),
}
Code = Annotated[Text, Field(max_length=40)]
MAX_PROSE = 10_000
Prose = Annotated[str, Field(max_length=MAX_PROSE, pattern=r"^[^\x00]*$")]
Rank = Annotated[int, Field(ge=1, le=MAX_RESULTS)]


class ReportUnits(Input):
    """Of the data, results, checks and charts. The steps keep the units of their formulas."""

    flow: Literal["m3/h", "L/s", "L/min", "gpm"] = "m3/h"
    head: Literal["m", "mca", "bar", "kPa", "psi", "kgf/cm2", "ft"] = Field(
        "m", description="With `ft` or `psi`, levels, lengths and NPSH are in feet."
    )
    power: Literal["cv", "kW", "hp"] = "cv"

    def of(self, liquid: LiquidProperties) -> Units:
        return Units.chosen(self.model_dump(), Fluid(liquid.density_kg_m3, liquid.is_water))


class ReportOptions(Input):
    kind: Literal["datasheet", "calculation", "comparison"] = "datasheet"
    language: Literal["pt-br", "en"] = "pt-br"
    rank: Rank = Field(1, description="Of the chosen candidate.")
    compared: list[Rank] = Field(
        [], max_length=MAX_RESULTS, description="Ranks for a comparison. Default: all."
    )
    include_prices: bool = Field(True, description="Only its owner or team ever gets them.")
    project: Text = ""
    client: Text = ""
    tag: Code = ""
    revision: Code = ""
    engineer: Text = Field("", description="The responsible engineer.")
    crea: Code = Field("", description="The engineer's professional registration.")
    art: Code = Field("", description="Number of the Anotação de Responsabilidade Técnica.")
    include_alternatives: bool = Field(
        True, description="If false, no other pump or maker is named, except in a comparison."
    )
    pump_trip: TripOptions | None = Field(
        None, description="Adds that section to a calculation report; `{}` takes the defaults."
    )
    introduction: Prose = Field("", description="Opens a calculation report. A line a paragraph.")
    conclusions: Prose = Field("", description="Closes it, above the signature.")
    units: ReportUnits = ReportUnits()

    def chosen(self, snapshot: Snapshot) -> Candidate | None:
        """The candidate to report on, or None for a selection that found no pump."""
        last = max(len(snapshot.candidates), 1)
        for field, ranks in (("rank", [self.rank]), ("compared", self.compared)):
            if any(rank > last for rank in ranks):
                raise InputError({field: _("Must be at most {le}.").format(le=last)})
        pump = snapshot.candidates[self.rank - 1] if snapshot.candidates else None
        if self.pump_trip:
            _require_trip(self.kind, snapshot, pump, self.pump_trip)
        return pump

    def narrowed(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with only the pumps that the report may name."""
        if self.kind != "comparison" and not self.include_alternatives:
            return _alone(snapshot, self.chosen(snapshot))
        if self.kind != "comparison" or not snapshot.candidates:
            return snapshot
        if not self.compared:
            misses = [miss for miss in snapshot.rejected if not _of_unwanted_maker(miss)]
            return snapshot.model_copy(update={"rejected": misses})
        kept = [pump for pump in snapshot.candidates if pump.rank in (self.rank, *self.compared)]
        return snapshot.model_copy(update={"candidates": kept, "rejected": []})


class BatchReportOptions(Input):
    kind: Literal["datasheets", "enquiry", "evaluation"] = "datasheets"
    language: Literal["pt-br", "en"] = "pt-br"
    include_prices: bool = Field(
        False, description="In the datasheets. An evaluation always has them, and an enquiry never."
    )
    include_alternatives: bool = Field(False, description="In the datasheets.")
    project: Text = ""
    client: Text = ""
    revision: Code = ""
    engineer: Text = Field("", description="The responsible engineer.")
    crea: Code = ""
    art: Code = ""
    flagged_text: FlaggedText = Field(
        "print", description="In an enquiry: what to do with text that names a maker or a price."
    )

    def for_a_line(self, rank: int = 1) -> ReportOptions:
        return ReportOptions(**self.model_dump(exclude={"kind", "flagged_text"}), rank=rank)


class AssessmentOptions(Input):
    kind: Literal["assessment"] = "assessment"
    project: Text = ""
    client: Text = ""
    engineer: Text = Field("", description="The responsible engineer.")
    crea: Code = ""
    art: Code = ""


class AcceptanceOptions(AssessmentOptions):
    kind: Literal["acceptance-test"] = "acceptance-test"  # type: ignore[assignment]


def _require_trip(
    kind: str, snapshot: Snapshot, pump: Candidate | None, asked: TripOptions
) -> None:
    """Decline when it is ordered what would otherwise fail in the worker."""
    from selection.trip import candidate_case  # Slow to import; seldom needed.

    if kind != "calculation":
        problem = _("Only the calculation report has a section on a pump trip.")
        raise InputError({"pump_trip": problem})
    if not pump:
        raise InputError({"pump_trip": _("No pump fits this duty.")})
    try:
        candidate_case(snapshot, pump, asked)
    except InputError as error:
        ((field, reasons),) = error.fields.items()
        blamed = f"pump_trip.{field}" if field in TripOptions.model_fields else "pump_trip"
        raise InputError({blamed: reasons}) from None


def _alone(snapshot: Snapshot, pump: Candidate | None) -> Snapshot:
    """The request's own lists of makers name competitors too."""
    unnamed: dict[str, list[str]] = {"manufacturers": [], "exclude_manufacturers": []}
    return snapshot.model_copy(
        update={
            "request": snapshot.request.model_copy(update=unnamed),
            "warnings": [each for each in snapshot.warnings if each.code != "nothing_to_exclude"],
            "candidates": [pump] if pump else [],
            "rejected": snapshot.rejected if snapshot.request.pump else [],
        }
    )


def _of_unwanted_maker(miss: Rejection) -> bool:
    """A client's report should not name the manufacturers that were ruled out."""
    return any(r.code in ("filter_manufacturer", "excluded_manufacturer") for r in miss.reasons)
