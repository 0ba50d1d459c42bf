"""What a borehole, a wet well, a fire pump and an outlet under pressure add to the form."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.fields import number, quantity
from pages.wizard.forms.installation import InstallationPart, ReservoirPart, SizingPart
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.pipes import BranchPipePart
from selection.schema import applications as schemas
from selection.schema.installation import MAX_BRANCHES, Source
from selection.schema.request import SelectionRequest
from service.measures import DIAMETER, FLOW, LENGTH, PRESSURE_BAR, Fluid


class WellPart(Part):
    schema = schemas.Well
    heading = _("The well")

    casing_mm = quantity(_("Inner diameter of the casing"), DIAMETER)
    static_level_m = quantity(_("Static level"), LENGTH, help_text=_("With the pump stopped."))
    dynamic_level_m = quantity(_("Dynamic level"), LENGTH, help_text=_("While it gives this flow."))
    setting_depth_m = quantity(
        _("Setting depth"), LENGTH, help_text=_("Of the pump, below the dynamic level.")
    )
    min_clearance_mm = number(_("Least clearance in the casing"), "mm")
    min_cooling_velocity_m_s = number(_("Least velocity past the motor"), "m/s")


class SourceWellPart(WellPart):
    """A well from which the head is worked out."""

    def offer_choices(self) -> None:
        for name in ("casing_mm", "dynamic_level_m", "setting_depth_m"):
            self.fields[name].required = True


class RiserPart(BranchPipePart):
    heading = _("Riser (discharge pipe 1)")

    length_m = quantity(_("Length"), LENGTH, placeholder=_("to the pump"))


class WellInstallationPart(InstallationPart):
    """The well stands for the source and the suction. The riser is the first discharge pipe."""

    groups = {"riser": RiserPart, "sizing": SizingPart}
    lists = {name: InstallationPart.lists[name] for name in ("discharge", "reservoirs")}

    pump_level_m = None  # type: ignore[assignment]

    def offer_choices(self) -> None:
        """Pipes keep the numbers by which warnings name them."""
        rows = self.rows["discharge"]
        for place, pipe in enumerate(rows.parts, start=2):
            pipe.title = rows.kind.title.format(number=place)

    def values(self, fluid: Fluid) -> dict[str, Any]:
        found = super().values(fluid)
        found["discharge"] = [found.pop("riser", {}), *found.get("discharge", [])]
        return found

    def blame(self, path: Sequence[str], messages: list[str]) -> None:
        if len(path) > 1 and path[0] == "discharge" and path[1].isdigit():
            row = ["discharge", str(int(path[1]) - 1)] if int(path[1]) else ["riser"]
            path = [*row, *path[2:]]
        super().blame(path, messages)


def typed_in_the_well(asked: SelectionRequest, fluid: Fluid, units: Sequence[str]) -> Typed | None:
    """The installation less what its well filled in. None if it says more than the well could."""
    well, site = asked.well, asked.installation
    if not (well and site and site.discharge and well.dynamic_level_m is not None):
        return None
    riser, *others = site.discharge
    laid = well.laid_into({"discharge": [{"length_m": riser.length_m}]})
    if site.source != Source.parse(laid["source"]) or riser.per_pump:
        return None
    implied = {"length_m": well.setting_depth_m, "end_level_m": laid["discharge"][0]["end_level_m"]}
    blanks = {name: None for name, value in implied.items() if getattr(riser, name) == value}
    stated = site.model_copy(update={"riser": riser.model_copy(update=blanks), "discharge": others})
    return WellInstallationPart.typed(stated, fluid, units)


def is_fed_by_a_well(draft: Draft) -> bool:
    has_well = draft.data.get("application") == "borehole" or draft.has("installation.riser")
    return has_well and not draft.has("installation.source")


class OutletPart(ReservoirPart):
    level_m = quantity(_("Level of the outlet"), LENGTH, signed=True, required=True)
    pressure_bar = quantity(
        _("Pressure needed there"),
        PRESSURE_BAR,
        signed=True,
        help_text=_("At the sprinkler or the highest tap; 0 into an open tank."),
    )


class OutletInstallationPart(InstallationPart):
    lists = {
        **InstallationPart.lists,
        "reservoirs": Rows(
            OutletPart, _("Outlet {number}"), _("Add an outlet"), MAX_BRANCHES, least=1
        ),
    }


class WetWellPart(Part):
    schema = schemas.WetWell
    heading = _("Wet well")

    starts_per_hour = number(
        _("Starts an hour"), help_text=_("The most that the motor allows; often 6 to 10.")
    )
    inflow_m3h = quantity(_("Average inflow"), FLOW)
    plan_area_m2 = number(_("Plan area"), "m²")
    inlet_diameter_mm = quantity(_("Diameter of the inlet"), DIAMETER, placeholder=_("the pump's"))
    max_detention_min = number(_("Longest detention"), "min")


class FireLimitsPart(Part):
    schema = schemas.FireLimits

    max_shut_off_head_pct = number(_("Highest shut-off head"), "%")
    overload_flow_pct = number(_("Overload flow"), "%")
    min_overload_head_pct = number(_("Least head at that flow"), "%")
