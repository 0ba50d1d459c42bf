"""The request for a pump's equivalents, and its answer."""

from typing import Self

from django.utils.translation import gettext as _
from pydantic import Field, computed_field, model_validator

from selection.schema.highlights import Highlight, highlights_of
from selection.schema.quantities import Flow, Head
from selection.schema.request import PumpChoice
from selection.schema.requirements import Requirements
from selection.schema.snapshot import Candidate, Duty, Rejection
from service.notices import Notice
from service.schemas import InputError, Output


class EquivalentsRequest(Requirements):
    """Flow and head are those of all the `pumps`, and a `liquid` needs both.

    With no `pump_types`, a submerged pump is replaced by its own type, a dry one by any dry one.
    """

    pump: PumpChoice = Field(description="The pump to replace.")
    flow_m3h: Flow | None = Field(None, description="Default: its best efficiency flow.")
    head_m: Head | None = Field(None, description="Default: its head at that flow.")

    @model_validator(mode="after")
    def _duty_can_be_read(self) -> Self:
        if self.flow_m3h is None and (self.head_m or self.liquid):
            raise InputError({"flow_m3h": _("This field is required.")})
        if self.head_m is None and self.liquid:
            raise InputError({"head_m": _("This field is required.")})
        return self


class Comparison(Output):
    """Changes are the equivalent's figure less the original's, at the duty."""

    efficiency_change_pct: float | None = Field(description="In points.")
    shaft_power_change_kw: float | None
    npshr_change_m: float | None
    price_change: float | None
    head_deviation_pct: float | None = Field(
        description="The widest gap between the two head curves from 70 to 120 % of the duty "
        "flow, where both are published, over the original's head at the duty."
    )
    keeps_motor: bool | None = Field(
        description="The motor chosen for the original has the poles and, with the reserve, "
        "the power that this pump needs, and neither pump is close-coupled or submerged."
    )
    same_nozzles: bool | None = Field(description="Sizes only, not positions or flanges.")


class Equivalent(Candidate):
    comparison: Comparison | None = Field(description="Null if the original has no figures.")


class Equivalents(Output):
    duty: Duty
    currency: str
    original: Candidate | None = Field(description="Null if it has no curve at this duty.")
    original_reasons: list[Notice] = Field(description="Why the original fails this duty, if so.")
    equivalents: list[Equivalent]
    rejected: list[Rejection]
    advice: list[Notice] = Field([], description="As a selection's, where there is no equivalent.")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def highlights(self) -> list[Highlight]:
        original = self.original.costs if self.original and not self.original_reasons else None
        return list(highlights_of([pump.costs for pump in self.equivalents], original))
