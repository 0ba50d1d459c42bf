"""A file or pasted cells, the options beside it, and what each of its columns means."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.guarded import SpeedField
from catalog.attributes import ATTRIBUTES
from catalog.audit.notice_texts import QUANTITIES
from catalog.import_report import ColumnReading
from catalog.importing import ImportOptions
from catalog.importing.options import FlowUnit, HeadUnit
from catalog.importing.vocabulary import SIZES, unit_symbol
from service.forms import NumberField
from service.schemas import InputError
from service.spreadsheets import SpreadsheetError, check_file_size

_LEAVE_OUT = "-"
_MAPPED_COLUMNS = 100
_AS_STATED = ("", _("as the file states"))
# What a column can be mapped to, each with the name by which a header would say so.
_MEANINGS = {
    "manufacturer": "manufacturer",
    "name": "family",
    "speed_rpm": "speed",
    "diameter_mm": "diameter",
    "stages": "stages",
    "flow_m3h": "flow",
    "head_m": "head",
    "efficiency_pct": "efficiency",
    "power_kw": "power",
    "npshr_m": "npshr",
    **{name: attribute.headers.partition(",")[0] for name, attribute in ATTRIBUTES.items()},
}


def _unit_field(label: Any, *units: str) -> forms.ChoiceField:
    choices = [_AS_STATED, *((unit, unit_symbol(unit)) for unit in units)]
    return forms.ChoiceField(label=label, required=False, choices=choices)


class OptionsForm(forms.Form):
    """Once valid, `options` holds the choices. Given a file's `columns`, it maps them too."""

    options: ImportOptions

    manufacturer = forms.CharField(label=_("Manufacturer"), required=False)
    family = forms.CharField(label=_("Family"), required=False)
    speed_rpm = SpeedField(label=_("Speed (rpm)"), required=False)
    diameter_mm = NumberField(label=_("Impeller diameter (mm)"), required=False)
    power_unit = _unit_field(_("Unit of power"), "kW", "cv", "hp")
    flow_unit = _unit_field(_("Unit of flow"), *get_args(FlowUnit))
    head_unit = _unit_field(_("Unit of head"), *get_args(HeadUnit))
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[_AS_STATED, (",", _("comma: 1.234,5")), (".", _("point: 1,234.5"))],
    )
    source = forms.CharField(
        label=_("Data source"),
        required=False,
        help_text=_("Where the curves come from, such as a catalogue and its year."),
    )
    pages = forms.CharField(
        label=_("Pages"), required=False, help_text=_("Of a PDF, as in 3,5-8. If blank, all.")
    )
    price_date = forms.CharField(
        label=_("Date of the prices"),
        required=False,
        widget=forms.DateInput({"type": "date"}),
        help_text=_("If blank, a price list's new prices are dated today."),
    )
    replace = forms.BooleanField(
        label=_("Replace whole families"),
        required=False,
        help_text=_(
            "Remove from the file's families the curves and attributes that it omits. "
            "Prices and status stay."
        ),
    )

    def __init__(self, *args: Any, columns: Sequence[ColumnReading] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.columns = {f"column_{i}": found for i, found in enumerate(columns[:_MAPPED_COLUMNS])}
        mapped = self.initial.get("columns", {})
        for name, column in self.columns.items():
            is_mapped = column.header in mapped
            automatic = gettext("as its header says") if is_mapped else _as_read(column)
            choices = [("", automatic), (_LEAVE_OUT, gettext("leave it out")), *_meanings()]
            self.fields[name] = forms.ChoiceField(
                label=column.header, required=False, choices=choices
            )
            self.initial[name] = (mapped[column.header] or _LEAVE_OUT) if is_mapped else ""

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in ImportOptions.model_fields]

    @property
    def column_fields(self) -> list[tuple[ColumnReading, forms.BoundField]]:
        return [(column, self[name]) for name, column in self.columns.items()]

    def clean(self) -> None:
        entered = {
            name: value for name, value in self.cleaned_data.items() if value not in ("", None)
        }
        given = {name: entered[name] for name in entered.keys() & ImportOptions.model_fields}
        # A header that a mapping has taken out of the list keeps its meaning.
        listed = {column.header for column in self.columns.values()}
        earlier = self.initial.get("columns", {})
        given["columns"] = {h: meaning for h, meaning in earlier.items() if h not in listed} | {
            column.header: "" if entered[name] == _LEAVE_OUT else entered[name]
            for name, column in self.columns.items()
            if name in entered
        }
        try:
            self.options = ImportOptions.parse(given)
        except InputError as error:
            for name, problems in error.fields.items():
                self.add_error(name if name in self.fields else None, " ".join(problems))


class UploadForm(OptionsForm):
    file = forms.FileField(
        label=_("File"),
        required=False,
        help_text=_(
            "PDF, PNG, JPEG, CSV, TSV, XLSX, XLS, ODS, JSON, WebPlotDigitizer or EPANET .inp."
        ),
    )
    cells = forms.CharField(
        label=_("Or pasted cells"),
        required=False,
        # A first row may begin with empty cells.
        strip=False,
        widget=forms.Textarea(attrs={"rows": 7, "wrap": "off", "spellcheck": "false"}),
        help_text=_("Copy them from a spreadsheet, with their headers. Above 2 MB, send a file."),
    )

    @property
    def source_fields(self) -> list[forms.BoundField]:
        return [self["file"], self["cells"]]

    def clean_file(self) -> Any:
        upload = self.cleaned_data["file"]
        try:
            check_file_size(upload.size if upload else 0)
        except SpreadsheetError as error:
            raise forms.ValidationError(str(error)) from None
        return upload

    def clean(self) -> None:
        super().clean()
        has_cells = bool(self.cleaned_data.get("cells", "").strip())
        if bool(self.cleaned_data.get("file")) == has_cells and not self.has_error("file"):
            self.add_error("file", gettext("Choose a file or paste cells, one of the two."))

    def content(self) -> tuple[bytes | str, str]:
        """What to import, and its name."""
        if upload := self.cleaned_data["file"]:
            return upload.read(), upload.name
        return self.cleaned_data["cells"], gettext("pasted cells")


def _label(field: str, unit: str | None) -> str:
    """The quantity's usual label, with this unit in place of the catalogue's."""
    label = capfirst(str(QUANTITIES.get(field, QUANTITIES["name"])))
    return f"{label.partition(' (')[0]} ({unit_symbol(unit)})" if unit else label


def _as_read(column: ColumnReading) -> str:
    if column.field is None:
        return gettext("not recognised")
    return _label(column.field, column.unit or ("?" if column.field == "power_kw" else None))


def _meanings() -> Iterator[tuple[str, Any]]:
    for field, name in _MEANINGS.items():
        if len(units := SIZES.get(field, {})) > 1:
            in_each_unit = [(f"{name} ({unit})", _label(field, unit)) for unit in units]
            yield _label(field, None).partition(" (")[0], in_each_unit
        else:
            yield name, _label(field, None)
