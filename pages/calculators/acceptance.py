"""The acceptance test's form and answer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from pages.calculators.answers import Answer, AnswerTable, heading
from pages.calculators.forms import CalculatorForm
from pages.wizard.forms.fields import Choice, Points, Switch, number, quantity, text
from pages.wizard.forms.parts import Part
from selection.presenting import acceptance as said
from selection.presenting.checklist import Check
from selection.schema.acceptance import (
    GRADES,
    Acceptance,
    AcceptanceInput,
    AgreedTolerances,
    Guarantee,
)
from service.charts import HALF_PAGE, ChartStyle, responsive
from service.measures import FLOW, HEAD, POWER, Fluid
from service.numbers import parse_number

_COLUMNS = {
    "flow_m3h": _("Flow"),
    "head_m": _("Head"),
    "speed_rpm": _("Speed"),
    "shaft_power_kw": _("Shaft power"),
}
_UNITS = {"flow_unit": FLOW, "head_unit": HEAD, "power_unit": POWER}


class Readings(Points):
    """A flow, a head, a speed and perhaps a power on each line."""

    @staticmethod
    def _point(place: int, line: str) -> list[float]:
        # An empty cell keeps its place, or the next figure would be read in its column.
        divider = r" *[;\t] *" if re.search(r"[;\t]", line) else r",?\s+"
        cells = re.split(divider, line.strip(" ").rstrip("\t; "))
        try:
            if not any(re.match(r"[-+.,]?\d", cell) for cell in cells):
                raise ValueError(
                    gettext("Leave out the headers, and choose the columns' units below.")
                )
            if len(cells) not in (3, 4) or "" in cells:
                raise ValueError(
                    gettext("Write the flow, head, speed and, if measured, the power.")
                )
            if re.fullmatch(r"[1-9]\d?[.,]\d{3}", cells[2]):  # No pump turns at 3.48 rpm.
                cells[2] = re.sub("[.,]", "", cells[2])
            return [parse_number(cell) for cell in cells]
        except ValueError as error:
            problem = gettext("Line {line}: {problem}").format(line=place, problem=error)
            raise forms.ValidationError(problem) from None

    @staticmethod
    def typed(points: Any) -> str:
        return Points.typed(point.model_dump(exclude_none=True).values() for point in points)


class GuaranteePart(Part):
    schema = Guarantee
    heading = _("Guarantee")

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    head_m = quantity(_("Head"), HEAD, required=True)
    speed_rpm = number(_("Speed"), "rpm", required=True)
    efficiency_pct = number(_("Efficiency of the pump"), "%")


class TolerancesPart(Part):
    schema = AgreedTolerances
    heading = _("Agreed tolerances")

    flow_pct = number(_("Flow, above or below"), "%")
    head_pct = number(_("Head, above or below"), "%")
    efficiency_pct = number(_("Efficiency, below"), "%", help_text=_("A share of the guaranteed."))


class AcceptanceForm(CalculatorForm):
    schema = AcceptanceInput
    groups = {"guarantee": GuaranteePart, "tolerances": TolerancesPart}

    guarantee_is_viscous = Switch(_("The guarantee is for a viscous liquid"))
    grade = Choice(_("Acceptance grade"))
    points = Readings(
        _("Flow; head; speed (rpm); shaft power"),
        help_text=_(
            "One point on each line; you can paste them from a spreadsheet. The power is the "
            "pump's, not what the motor draws, and only efficiency needs it."
        ),
    )
    flow_unit = Choice(_("Unit of their flows"), FLOW.choices)
    head_unit = Choice(_("Unit of their heads"), HEAD.choices)
    power_unit = Choice(_("Unit of their powers"), POWER.choices)
    density_kg_m3 = number(_("Density of the test liquid"), "kg/m³")
    reference = text(_("Tag"))
    pump = text(_("Maker and model"))
    serial_number = text(_("Serial number"))
    supplier = text(_("Supplier"))
    # These go only to the report's title block.
    project = text(_("Project"))
    client = text(_("Client"))
    engineer = text(_("Responsible engineer"))
    crea = forms.CharField(label="CREA", max_length=40, required=False)
    art = forms.CharField(label="ART", max_length=40, required=False)

    def offer_choices(self) -> None:
        wording = gettext(
            "{grade}: flow ±{flow_pct:g} %, head ±{head_pct:g} %, efficiency −{efficiency_pct:g} %"
        )
        grades = dict.fromkeys([self._default("grade"), *GRADES])
        self.offer(
            "grade", [(each, wording.format(grade=each, **dict(GRADES[each]))) for each in grades]
        )

    def clean(self) -> None:
        for name, measure in _UNITS.items():
            if self.cleaned_data.get(name) not in ("", None, *measure.sizes):
                self.add_error(name, gettext("Choose a unit from the list."))
        if self.cleaned_data.get("points") == []:
            self.add_error("points", self.fields["points"].error_messages["required"])

    def fluid(self) -> Fluid:
        density = self.cleaned_data["density_kg_m3"] or 0
        return Fluid(density, is_water=False) if density > 0 else Fluid()

    def stated(self) -> dict[str, Any]:
        flow, head, power = (
            measure.size(self.cleaned_data[name] or measure.base, self.fluid())
            for name, measure in _UNITS.items()
        )
        points = [
            {
                name: value * size
                for name, value, size in zip(_COLUMNS, row, (flow, head, 1, power), strict=False)
            }
            for row in self.cleaned_data["points"]
        ]
        return super().stated() | {"points": points}

    def blame(self, path: Sequence[str], messages: list[str]) -> None:
        if len(path) == 3 and path[0] == "points":
            place = gettext("Point {number}").format(number=int(path[1]) + 1)
            messages = [f"{place} › {_COLUMNS[path[2]]}: {message}" for message in messages]
        super().blame(path, messages)


@dataclass(frozen=True)
class Verdict(Answer):
    checks: Sequence[Check] = ()
    curves: SafeString | None = None


def acceptance_test(given: AcceptanceInput, found: Acceptance) -> Verdict:
    units = ((gettext("Flow"), "m³/h"), (gettext("Head"), "m"), ("P", "kW"), ("η", "%"))
    head = [gettext("Point"), *(heading(*unit) for unit in units)]
    return Verdict(
        [(said.criterion(found), said.verdict(found))],
        warnings=found.warnings,
        checks=said.checks(given, found),
        chart=responsive(
            said.cross_chart, given, found, style=ChartStyle(width=HALF_PAGE, height=360)
        ),
        curves=responsive(
            said.curves_chart, given, found, style=ChartStyle(width=HALF_PAGE, height=480)
        ),
        tables=[AnswerTable(said.corrected_title(given), head, said.corrected_rows(found))],
    )
