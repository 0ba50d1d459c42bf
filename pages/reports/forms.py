"""The form that orders a report."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.draft import Draft
from pages.wizard.forms.trip import TRIP_PREFIX, TripOptionsForm
from reports.options import KINDS, MAX_PROSE, ReportOptions, ReportUnits
from reports.ordering import usual_identification
from selection.models import Selection
from selection.presenting.formatting import configuration, labelled_name
from selection.schema.snapshot import Snapshot
from service.display_units import MEASURES
from service.measures import COLD_WATER
from service.schemas import InputError

IDENTIFICATION = ("project", "client", "tag", "revision", "engineer", "crea", "art")


def _text(label: Any, max_length: int) -> forms.CharField:
    return forms.CharField(label=label, max_length=max_length, required=False)


def _unit(label: Any, measure: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=MEASURES[measure].choices, required=False)


def unit_boxes(codes: Mapping[str, str]) -> dict[str, str]:
    return {f"{measure}_unit": code for measure, code in codes.items()}


class ProseField(forms.CharField):
    def __init__(self, label: Any) -> None:
        widget = forms.Textarea({"rows": 5})
        super().__init__(label=label, max_length=MAX_PROSE, required=False, widget=widget)

    def to_python(self, value: Any) -> str:
        """A browser counts a line's end as one character, and sends two."""
        return (super().to_python(value) or "").replace("\r\n", "\n")


class OrderForm(forms.Form):
    kind = forms.ChoiceField(label=_("Report"), choices=list(KINDS.items()))
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    rank = forms.TypedChoiceField(label=_("Pump"), coerce=int)
    compared = forms.RegexField(
        r"^[0-9]{1,3}([,; ]+[0-9]{1,3})*$",
        label=_("Pumps to compare"),
        required=False,
        strip=True,
        max_length=500,
        help_text=_("Only for the comparison: ranks such as 1, 3, 4. Leave it blank for all."),
        error_messages={"invalid": _("Give ranks, such as 1, 3, 4.")},
    )
    include_prices = forms.BooleanField(
        label=_("Include prices"),
        required=False,
        help_text=_("A report with prices is hidden from those who have only the shared link."),
    )
    include_alternatives = forms.BooleanField(
        label=_("Include other pumps"),
        required=False,
        help_text=_("Leave prices and other pumps out of a datasheet that goes to a supplier."),
    )
    with_trip = forms.BooleanField(
        label=_("Include the pump trip"),
        required=False,
        help_text=_("Only for the calculation report."),
    )
    # The trip was ticked by an earlier report, so it is no mistake beside another kind.
    has_kept_trip = forms.BooleanField(required=False, widget=forms.HiddenInput)
    flow_unit = _unit(_("Flow"), "flow")
    head_unit = _unit(_("Head"), "head")
    power_unit = _unit(_("Power"), "power")
    introduction = ProseField(_("Introduction"))
    conclusions = ProseField(_("Conclusions"))
    project = _text(_("Project"), 200)
    client = _text(_("Client"), 200)
    tag = _text(_("Tag"), 40)
    revision = _text(_("Revision"), 40)
    engineer = _text(_("Responsible engineer"), 200)
    crea = _text("CREA", 40)
    art = _text("ART", 40)

    def __init__(
        self, snapshot: Snapshot, data: Any = None, typed: QueryDict | None = None, **kwargs: Any
    ) -> None:
        """`typed` holds the figures for a pump trip."""
        super().__init__(data, **kwargs)
        self.snapshot = snapshot
        self.trip = TripOptionsForm(Draft(QueryDict() if typed is None else typed), TRIP_PREFIX)
        if not (snapshot.candidates and snapshot.line_design):
            del self.fields["with_trip"]
        self.fields["rank"].choices = [  # type: ignore[attr-defined]
            (pump.rank, f"{pump.rank}. {labelled_name(pump.family)} · {configuration(pump)}")
            for pump in snapshot.candidates
        ]
        if not snapshot.candidates:
            del self.fields["rank"], self.fields["compared"]
        if all(pump.price is None for pump in snapshot.candidates):
            del self.fields["include_prices"]

    def clean_compared(self) -> list[int]:
        return [int(rank) for rank in re.findall(r"\d+", self.cleaned_data["compared"])]

    def valid_options(self) -> ReportOptions | None:
        if not self.is_valid():
            return None
        stated = dict(self.cleaned_data)
        codes = {measure: stated.pop(f"{measure}_unit") for measure in MEASURES}
        stated["units"] = {measure: code for measure, code in codes.items() if code}
        is_left_over = stated.pop("has_kept_trip") and stated["kind"] != "calculation"
        if stated.pop("with_trip", False) and not is_left_over:
            stated["pump_trip"] = self.trip.options()
            if not stated["pump_trip"]:
                return None
        try:
            options = ReportOptions.parse(stated)
            options.chosen(self.snapshot)
        except InputError as error:
            for path, problems in error.fields.items():
                name, _dot, inner = path.partition(".")
                if name == "pump_trip" and inner:
                    self.trip.blame(inner.split("."), problems)
                else:
                    self.add_error("with_trip" if name == "pump_trip" else name, problems)
            return None
        return options


def usual_choices(
    selection: Selection, rank: str | None, kind: str = "datasheet"
) -> dict[str, Any]:
    """In the reader's language, and identified as the selection's last report was.

    A datasheet is fit to send to a supplier unless more is asked for.
    """
    choices: dict[str, Any] = {
        "kind": kind,
        "language": "en" if get_language() == "en" else "pt-br",
        "rank": rank or 1,
        "include_prices": kind != "datasheet",
        # Where no pump fits, the near misses are all that there is to report.
        "include_alternatives": kind != "datasheet" or not selection.snapshot.candidates,
    }
    return choices | usual_identification(selection, IDENTIFICATION)


def reissue_form(
    selection: Selection, snapshot: Snapshot, asked: QueryDict, units: Mapping[str, str]
) -> OrderForm:
    """Filled in like the report named by `reissue`, or else the last; then as the link asks.

    `units` are the reader's, which the last report overrides only with some that were chosen.
    """
    issued = list(selection.reports.defer("pdf"))
    named = [report for report in issued if str(report.pk) == asked.get("reissue")]
    earlier = [report.ordered for report in named or issued]
    kind = asked.get("kind") or (earlier[0].kind if earlier else "datasheet")
    initial = usual_choices(selection, None, kind) | unit_boxes(units)
    if alike := next((each for each in earlier if each.kind == kind), None):
        initial |= alike.model_dump(exclude=None if named else set(IDENTIFICATION))
        initial["compared"] = ", ".join(map(str, alike.compared))
        if named or alike.units != ReportUnits():
            initial |= unit_boxes(alike.units.model_dump())
    # A datasheet issued in between does not lose what only a calculation report takes.
    for each in earlier:
        if each.kind == "calculation" or each.introduction or each.conclusions:
            initial |= each.model_dump(include={"introduction", "conclusions"})
            break
    trip = next((each.pump_trip for each in earlier if each.kind == "calculation"), None)
    initial |= {name: asked[name] for name in ("rank", "compared") if asked.get(name)}
    initial["with_trip"] = "with_trip" in asked or trip is not None
    if trip and "with_trip" not in asked:
        typed = TripOptionsForm.typed(trip, COLD_WATER, ())
        asked = Draft.of({f"{TRIP_PREFIX}.{name}": text for name, text in typed.items()}).data
        initial["has_kept_trip"] = True
    return OrderForm(snapshot, typed=asked, initial=initial)
