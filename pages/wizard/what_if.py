"""One pump of a selection, as stored or tried at another diameter, speed or number."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import Choice, number
from pages.wizard.forms.preferences import ARRANGEMENTS
from selection.schema.request import MAX_PUMPS, SelectionRequest
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from service.forms import typed_number
from service.notices import Notice
from service.schemas import InputError

_FIELDS_BY_PATH = {
    "pump.diameter_mm": "diameter_mm",
    "pump.speed_rpm": "speed_rpm",
    "pumps.min_count": "count",
    "pumps.arrangement": "arrangement",
}


@dataclass(frozen=True)
class Outcome:
    """`pump` is None if it has no curve to show; `reasons` say why it does not meet the duty."""

    snapshot: Snapshot
    pump: Candidate | None
    reasons: list[Notice]

    @classmethod
    def of(cls, snapshot: Snapshot, entry: Candidate | Rejection) -> "Outcome":
        if isinstance(entry, Candidate):
            return cls(snapshot, entry, [])
        return cls(snapshot, entry.pump, entry.reasons)


class WhatIf(forms.Form):
    diameter_mm = number(_("Impeller diameter"), "mm")
    speed_rpm = number(_("Speed"), "rpm")
    count = Choice(_("Pumps running"), [(count, count) for count in range(1, MAX_PUMPS + 1)])
    arrangement = Choice(_("Arrangement"), ARRANGEMENTS)

    def __init__(
        self, data: QueryDict, asked: SelectionRequest, entry: Candidate | Rejection
    ) -> None:
        self.asked, self.entry = asked, entry
        stored = {
            "diameter_mm": typed_number(entry.diameter_mm) if entry.diameter_mm else "",
            "speed_rpm": typed_number(entry.speed_rpm),
            "count": str(entry.group.count if isinstance(entry, Candidate) else entry.count),
            "arrangement": asked.pumps.arrangement,
        }
        self.is_trial = any(name in data for name in stored)
        typed = {name: data[name] for name in stored if name in data}
        super().__init__(stored | typed)

    def request(self) -> SelectionRequest:
        """The selection's request, narrowed to this pump. A blank is sized for the duty."""
        wanted, entry = self.cleaned_data, self.entry
        count = wanted["count"] or 1
        changes: dict[str, Any] = {
            "pump": {
                "family_id": entry.family.id,
                "stages": entry.stages,
                "poles": entry.poles if isinstance(entry, Candidate) else None,
                "diameter_mm": wanted["diameter_mm"],
                "speed_rpm": wanted["speed_rpm"],
            },
            "pumps": self.asked.pumps.exactly(count if isinstance(count, int) else 1).model_dump()
            | {
                "min_count": count,
                "arrangement": wanted["arrangement"] or self.asked.pumps.arrangement,
            },
            "rank_by": "score",
        }
        if (wanted["diameter_mm"] or entry.diameter_mm is None) and not wanted["speed_rpm"]:
            changes["control"] = "speed"
        return SelectionRequest.parse(self.asked.model_dump() | changes)

    def take_problems(self) -> list[str]:
        """The boxes stay on the page while results change, so errors are listed apart from them."""
        problems = [
            f"{self[name].label}: {message}" if name in self.fields else str(message)
            for name, messages in self.errors.items()
            for message in messages
        ]
        self.errors.clear()
        return problems

    def refuse(self, error: InputError) -> None:
        for path, messages in error.fields.items():
            self.add_error(_FIELDS_BY_PATH.get(path), messages)
