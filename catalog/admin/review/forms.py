"""What a reviewer sends: the options beside a file, and each correction of a page."""

import math
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.construction import ConstructionForm
from catalog.admin.guarded import SpeedField
from catalog.audit.limits import out_of_range
from catalog.importing import ImportOptions
from catalog.importing.charts import corrections
from catalog.importing.charts.corrections import CorrectionError
from catalog.importing.charts.pages import ACCEPTED, DROPPED, ReviewedPage, table_id
from catalog.models import Manufacturer
from service.forms import NumberField
from service.notices import notice
from service.schemas import InputError
from tracing.results import FIELD_OF, Point

CELL_SEPARATOR = ";"
_MOST_POINTS = 1000
_MOST_CLICKS = 50
# No page's picture is nearly this wide.
_FARTHEST_PIXEL = 100_000


class FileForm(ConstructionForm):
    """What holds for every page. Once valid, `options` has it, over the upload's other options."""

    options: ImportOptions

    manufacturer = forms.CharField(
        label=_("Manufacturer"), widget=forms.TextInput({"list": "manufacturers"})
    )
    speed_rpm = SpeedField(label=_("Speed (rpm), where no page states it"), required=False)
    family = forms.CharField(label=_("Family, where no page states it"), required=False)
    source = forms.CharField(label=_("Data source, such as the edition"), required=False)

    def __init__(self, data: Any, given: dict[str, Any], manufacturer: str = "") -> None:
        super().__init__(data, initial=given | {"manufacturer": manufacturer})
        self.given = given
        self.fields["manufacturer"].required = data is None or "import" in data

    def clean_manufacturer(self) -> str:
        name = self.cleaned_data["manufacturer"]
        if Manufacturer.objects.filter(name__iexact=name, is_demo=True).exists():
            raise forms.ValidationError(notice("manufacturer_is_demo", manufacturer=name).message)
        return name

    def clean(self) -> None:
        sent = {name: value for name, value in self.cleaned_data.items() if name in self.data}
        try:
            self.options = ImportOptions.parse(
                {name: value for name, value in (self.given | sent).items() if value != ""}
            )
        except InputError as error:
            for name, problems in error.fields.items():
                self.add_error(name if name in self.fields else None, " ".join(problems))


class PixelsField(forms.JSONField):
    def __init__(self, most: int) -> None:
        self.most = most
        super().__init__()

    def clean(self, value: Any) -> list[Point]:
        try:
            points = [(round(float(x), 2), round(float(y), 2)) for x, y in super().clean(value)]
        except (TypeError, ValueError, OverflowError, RecursionError):
            points = []
        figures = (figure for point in points for figure in point)
        if not (2 <= len(points) <= self.most and all(abs(f) < _FARTHEST_PIXEL for f in figures)):
            message = gettext("From 2 to {limit} points on the picture are needed.")
            raise forms.ValidationError(message.format(limit=self.most))
        return points


def _place(required: bool = True) -> forms.IntegerField:
    return forms.IntegerField(min_value=0, required=required)


def _tick() -> forms.BooleanField:
    return forms.BooleanField(required=False)


class Correction(forms.Form):
    """`apply` changes the page, and may return the id of what the reviewer will want next."""

    needs_picture: ClassVar[bool] = False

    def apply(self, reviewed: ReviewedPage, **given: Any) -> str | None:
        raise NotImplementedError

    def clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            field = "efficiency_pct" if name == "level" else name
            is_ranged = field in ("speed_rpm", "stages", "efficiency_pct") and value is not None
            if is_ranged and (wrong := out_of_range(field, value)):
                self.add_error(None, wrong.message)

    @property
    def problem(self) -> str:
        return " ".join(
            f"{label}: {message}"
            if (label := getattr(self.fields.get(name), "label", ""))
            else message
            for name, messages in self.errors.items()
            for message in map(str, messages)
        )


class Decide(Correction):
    ids = forms.CharField()
    decision = forms.ChoiceField(choices=[(d, d) for d in (ACCEPTED, DROPPED)], required=False)

    def apply(self, reviewed: ReviewedPage, **given: Any) -> None:
        corrections.decide(reviewed, given["ids"].split(), given["decision"])


class DescribeChart(Correction):
    chart = _place()
    family = forms.CharField(label=_("Family"), max_length=100, required=False)
    speed_rpm = SpeedField(label=_("Speed (rpm)"), required=False)

    def apply(self, reviewed: ReviewedPage, **given: Any) -> None:
        corrections.describe_chart(reviewed, given["chart"], given["family"], given["speed_rpm"])


class LabelCurve(Correction):
    id = forms.CharField()
    label = forms.CharField(label=_("Label"), max_length=100, required=False)
    stages = forms.IntegerField(label=_("Stages"), required=False, max_value=10**6, min_value=0)
    level = NumberField(label=_("Efficiency (%)"), required=False)
    per_stage = _tick()
    includes_motor = _tick()

    def apply(self, reviewed: ReviewedPage, **given: Any) -> None:
        id, label = given["id"], given["label"]
        quantity = corrections.curve_at(reviewed, id)[2].quantity
        if quantity == "head":
            corrections.label_head(reviewed, id, label, given["stages"])
        elif quantity == "contour":
            corrections.label_contour(reviewed, id, given["level"])
        else:
            corrections.label_other(
                reviewed, id, label, given["per_stage"], given["includes_motor"]
            )


class MoveCurve(Correction):
    id = forms.RegexField(r"^\d{1,3}-\d{1,3}-\d{1,4}\Z")
    to = forms.RegexField(r"^(\d{1,3}|contour)\Z")

    def apply(self, reviewed: ReviewedPage, **given: Any) -> str:
        id, to = given["id"], given["to"]
        panel = 0 if to == "contour" else int(to)
        axis = corrections.panel_at(reviewed, int(id.partition("-")[0]), panel).y
        return corrections.move_curve(reviewed, id, panel, to if to == "contour" else axis.quantity)


class _Scale(Correction):
    """`measure` is a quantity and a unit, as `head m`."""

    measure = forms.RegexField(rf"^({'|'.join(FIELD_OF)}) ", label=_("Unit"))
    first = NumberField(label=_("First tick"))
    last = NumberField(label=_("Second tick"))
    log = _tick()


class SetAxis(_Scale):
    chart, panel = _place(), _place()

    def apply(self, reviewed: ReviewedPage, **given: Any) -> None:
        quantity, unit = given["measure"].split(" ", 1)
        panel = corrections.panel_at(reviewed, given["chart"], given["panel"])
        old = panel.x if quantity == "flow" else panel.y
        first, last = ((pixel, pixel) for pixel in old.pixels)
        # The boxes show the values rounded.
        low, high = (
            exact if math.isclose(exact, typed, rel_tol=1e-4, abs_tol=1e-6) else typed
            for exact, typed in zip(old.values, (given["first"], given["last"]), strict=True)
        )
        axis = corrections.axis_through(quantity, unit, (first, last), (low, high), given["log"])
        axis.bends = old.bends if axis.log == old.log else []
        corrections.set_axis(reviewed, given["chart"], given["panel"], axis)


class Calibrate(_Scale):
    """Two clicks on the flow axis, unless it is shared, and then two on the other."""

    chart, panel = _place(required=False), _place(required=False)
    clicks = PixelsField(4)
    flow_unit = forms.CharField(required=False)
    flow_first = NumberField(label=_("First flow"), required=False)
    flow_last = NumberField(label=_("Second flow"), required=False)
    flow_log = _tick()

    def apply(self, reviewed: ReviewedPage, **given: Any) -> str:
        *across, first, last = given["clicks"]
        quantity, unit = given["measure"].split(" ", 1)
        flows, values = (given["flow_first"], given["flow_last"]), (given["first"], given["last"])
        is_own = bool(across) or given["chart"] is None
        if quantity == "flow" or (is_own and (len(across) != 2 or None in flows)):
            raise CorrectionError(gettext("Click two ticks on each axis, and give their values."))
        x = None
        if is_own:
            ticks = across[0], across[1]
            x = corrections.axis_through(
                "flow", given["flow_unit"], ticks, flows, given["flow_log"]
            )
        y = corrections.axis_through(quantity, unit, (first, last), values, given["log"])
        chart, panel = corrections.calibrate(
            reviewed, given["chart"], given["panel"], x, y, given["clicks"]
        )
        return f"add-{chart}-{panel}"


class Trace(Correction):
    """The curve `id` anew or, with none, a further curve of this panel."""

    needs_picture = True

    id = forms.CharField(required=False)
    chart, panel = _place(), _place()
    clicks = PixelsField(_MOST_CLICKS)
    contour = _tick()
    snap = _tick()

    def apply(self, reviewed: ReviewedPage, **given: Any) -> str:
        id, is_contour = given["id"], given["contour"]
        points = corrections.line_through(
            reviewed.page.picture, given["clicks"], snap=given["snap"], is_contour=is_contour
        )
        if id:
            corrections.redraw(reviewed, id, points, is_whole=True)
            return f"open-{id}"
        id = corrections.add_curve(reviewed, given["chart"], given["panel"], points, is_contour)
        return f"label-{id}"


class MovePoints(Correction):
    id = forms.CharField()
    points = PixelsField(_MOST_POINTS)

    def apply(self, reviewed: ReviewedPage, **given: Any) -> None:
        corrections.redraw(reviewed, given["id"], given["points"], is_whole=False)


class RetypeTable(Correction):
    table = _place()
    rows = forms.CharField(label=_("Figures"), max_length=200_000)
    speed_rpm = SpeedField(label=_("Speed (rpm)"), required=False)

    def apply(self, reviewed: ReviewedPage, **given: Any) -> str:
        lines = given["rows"].splitlines()
        rows = [[cell.strip() for cell in line.split(CELL_SEPARATOR)] for line in lines]
        corrections.retype_table(reviewed, given["table"], rows)
        reviewed.page.speed_rpm = given["speed_rpm"]
        return f"open-{table_id(given['table'])}"


CORRECTIONS: dict[str, type[Correction]] = {
    "decide": Decide,
    "chart": DescribeChart,
    "label": LabelCurve,
    "move": MoveCurve,
    "axis": SetAxis,
    "calibrate": Calibrate,
    "trace": Trace,
    "points": MovePoints,
    "table": RetypeTable,
}
