"""The running totals beside a form that is still being filled in."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from hydraulics.units import M3H
from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.parts import FormError
from pages.wizard.forms.preferences import Preferences
from pages.wizard.forms.request import InstallationForm, RequestForm
from selection.duty import ResolvedDuty, resolve_duty
from selection.schema.line_design import LineDesign
from service.charts import ChartStyle, Mark, Series, xy_chart
from service.schemas import InputError

# The number of pumps in parallel stays, since it divides the flow of a pipe that each has.
_NOT_THE_DUTY = (
    "pumps.max_count",
    "pumps.standby",
    "altitude_m",
    "fire_limits",
    "energy",
    "economic_diameter",
    "plan",
    "plan_end_year",
    "pump",
    *Preferences.base_fields,
)


@dataclass(frozen=True)
class Totals:
    """`line` is there without `duty` when only its suction side can be worked out so far."""

    duty: ResolvedDuty | None
    line: LineDesign | None
    problems: list[FormError]

    @property
    def chart(self) -> str:
        """The system's curve, a little past the duty."""
        if not self.duty:
            return ""
        flows, name = np.linspace(0, 1.4 * self.duty.flow, 29), _("System curve")
        heads = self.duty.scenarios[0].head(flows)
        return xy_chart(
            [Series(name, (flows / M3H).tolist(), heads.tolist())],
            title=name,
            x_label="Q (m³/h)",
            y_label="H (m)",
            marks=[Mark("", self.duty.flow / M3H, self.duty.head)],
            style=ChartStyle(narrow=True, interactive=False),
        )


def running_totals(way: type[RequestForm], draft: Draft) -> Totals:
    draft = draft.without(*_NOT_THE_DUTY)
    form = way(draft)
    duty = known = _resolved(form)
    if duty is None and way is InstallationForm:
        known = _resolved(way(_suction_alone(draft)))
    return Totals(duty, known.line_design if known else None, list(form.problems()))


def _resolved(form: RequestForm) -> ResolvedDuty | None:
    request = form.build()
    try:
        return resolve_duty(request) if request else None
    except InputError as error:
        form.refuse(error)
        return None


def _suction_alone(draft: Draft) -> Draft:
    """Put any valid discharge after the suction. None of its figures is shown."""
    pipe, reservoir = "installation.discharge.0", "installation.reservoirs.0"
    materials = [
        draft.data.get(f"installation.suction.{index}.material", "").partition(":")[0]
        for index in draft.rows.get("installation.suction", [])
    ]
    stand_in: Typed = {
        pipe: "1",
        f"{pipe}.length_m": "1",
        f"{pipe}.material": next(filter(None, [*materials, *draft.pipes.materials]), ""),
        reservoir: "1",
        f"{reservoir}.level_m": "6000",
    }
    return draft.without("installation.discharge", "installation.reservoirs").adding(stand_in)
