"""The form in which a buyer types, or mends, one line of an offer."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from hydraulics.vocabulary import squeezed
from selection.quotations.columns import COLUMNS, CONDITIONS, TEXTS, unit_of
from selection.quotations.sheets import MAX_SHEET_MB, check_sheet
from selection.quotations.wanted import WantedLine
from selection.schema.batch import MAX_REQUIREMENT_LENGTH
from selection.schema.quotations import QuotedLine
from service.forms import NumberField
from service.schemas import InputError


class QuoteForm(forms.Form):
    """`wanted` is the line that it is for, if that is known; `tags` are those to choose from."""

    def __init__(
        self,
        quoted: QuotedLine,
        wanted: WantedLine | None,
        currency: str,
        tags: list[str] | None,
        data: Any = None,
        files: Any = None,
    ) -> None:
        super().__init__(data, files, initial=quoted.model_dump())
        self.quoted = quoted
        if tags is None:
            suggesting = forms.TextInput({"list": "suppliers"})
            self.fields["supplier"] = forms.CharField(
                label=_("Supplier"), max_length=200, widget=suggesting
            )
        else:
            choices = [("", "—"), *((tag, tag) for tag in tags)]
            self.fields["tag"] = forms.ChoiceField(label="Tag", choices=choices)
            self.initial["tag"] = wanted.tag if wanted else ""
        for name in COLUMNS:
            self.fields[name] = _box(name, currency, wanted)
        if wanted and not wanted.conditions:
            del self.fields[CONDITIONS]
        asked = wanted.duty.requirements if wanted else dict.fromkeys(quoted.requirements, "")
        answers = {squeezed(name): text for name, text in quoted.requirements.items()}
        self.requirements = {f"requirement-{at}": name for at, name in enumerate(asked)}
        for box, name in self.requirements.items():
            hint = _("Asked for: “{text}”. Answer “yes”, or with what is offered.")
            self.fields[box] = forms.CharField(
                label=name,
                required=False,
                max_length=MAX_REQUIREMENT_LENGTH,
                help_text=asked[name] and hint.format(text=asked[name]),
            )
            self.initial[box] = answers.get(squeezed(name), "")
        self.fields["sheet"] = forms.FileField(
            label=_("Curve sheet"),
            required=False,
            help_text=_("A PDF or a picture. It is read, and does not enter the catalogue."),
            widget=forms.FileInput({"accept": ".pdf,image/*"}),
        )

    def clean_sheet(self) -> tuple[str, bytes] | None:
        if not (file := self.cleaned_data["sheet"]):
            return None
        content = file.read(MAX_SHEET_MB * 2**20 + 1)
        try:
            check_sheet(content)
        except InputError as error:
            raise forms.ValidationError(error.fields["file"]) from None
        return file.name, content

    def line(self) -> QuotedLine:
        """Once the form is valid. Raises InputError."""
        typed, shown = self.cleaned_data, set(map(squeezed, self.requirements.values()))
        answers = {n: t for n, t in self.quoted.requirements.items() if squeezed(n) not in shown}
        answers |= {name: typed[box] for box, name in self.requirements.items() if typed[box]}
        figures = {name: typed[name] for name in ("tag", *COLUMNS) if name in typed}
        return QuotedLine.parse(self.quoted.model_dump() | figures | {"requirements": answers})


def _box(name: str, currency: str, wanted: WantedLine | None) -> forms.Field:
    common: dict[str, Any] = {"label": COLUMNS[name].label, "required": False}
    if name in TEXTS:
        longest = MAX_REQUIREMENT_LENGTH if name == "remarks" else 200
        return forms.CharField(max_length=longest, **common)
    if name == CONDITIONS:
        choices = [("", "—"), ("True", _("yes")), ("False", _("no"))]
        conditions = "; ".join(wanted.conditions) if wanted else ""
        return forms.NullBooleanField(
            widget=forms.Select(choices=choices), help_text=conditions, **common
        )
    return NumberField(suffix=unit_of(name, currency), **common)
