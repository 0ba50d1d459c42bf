"""What a person may choose about a report."""

from typing import Annotated, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from pydantic import Field

from selection.schema.request import MAX_RESULTS
from selection.schema.snapshot import Candidate, Snapshot
from service.schemas import Input, InputError, Text

KINDS = {
    "datasheet": gettext_lazy("Datasheet"),
    "calculation": gettext_lazy("Calculation report"),
    "comparison": pgettext_lazy("report", "Comparison of pumps"),
}
Code = Annotated[Text, Field(max_length=40)]


class ReportOptions(Input):
    kind: Literal["datasheet", "calculation", "comparison"] = "datasheet"
    language: Literal["pt-br", "en"] = "pt-br"
    rank: int = Field(1, ge=1, le=MAX_RESULTS, description="Of the chosen candidate.")
    include_prices: bool = Field(True, description="Only a selection's owner ever gets them.")
    project: Text = ""
    client: Text = ""
    tag: Code = ""
    revision: Code = ""
    engineer: Text = Field("", description="The responsible engineer.")
    crea: Code = Field("", description="The engineer's professional registration.")
    art: Code = Field("", description="Number of the Anotação de Responsabilidade Técnica.")

    def chosen(self, snapshot: Snapshot) -> Candidate | None:
        """The candidate to report on, or None for a selection that found no pump."""
        last = max(len(snapshot.candidates), 1)
        if self.rank > last:
            raise InputError({"rank": _("Must be at most {le}.").format(le=last)})
        return snapshot.candidates[self.rank - 1] if snapshot.candidates else None
