"""The liquid, and the system that it is pumped through: by its pipes or by its curve."""

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import Choice, Points, Switch, number, quantity, text
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.pipes import BRANCH_PIPES, pipe_rows
from pages.wizard.forms.points import PASTE_HELP, WithPoints
from selection.schema import installation as schemas
from service.measures import DIAMETER, HEAD, LENGTH, PRESSURE, PRESSURE_BAR

_K_UNIT = "m/(m³/h)²"


class LiquidPart(Part):
    schema = schemas.LiquidInput
    heading = _("Liquid")

    temperature_c = number(_("Temperature"), "°C", signed=True, help_text=_("Blank: cold water."))
    density_kg_m3 = number(_("Density"), "kg/m³")
    viscosity_cst = number(_("Kinematic viscosity"), "cSt")
    vapor_pressure_kpa = quantity(
        _("Vapour pressure"), PRESSURE, help_text=_("Absolute. Needed to work out NPSH.")
    )
    solids = Switch(_("It carries solids"))
    solids_mm = quantity(
        _("Largest solid"),
        DIAMETER,
        placeholder=_("Optional"),
        help_text=_("The pump's free passage must be as large."),
    )


class _Piping(Part):
    friction = Choice(
        _("Friction formula"),
        [
            ("", _("To suit the liquid")),
            ("hazen-williams", "Hazen-Williams"),
            ("darcy-weisbach", "Darcy-Weisbach"),
            ("fair-whipple-hsiao", "Fair-Whipple-Hsiao"),
        ],
    )
    fitting_method = Choice(
        _("Losses in fittings"),
        [("equivalent_length", _("By equivalent length")), ("k", _("By K coefficient"))],
    )
    check_valves = Switch(_("Check valves stop a high reservoir from flowing back"), default=True)
    check_each_branch = Switch(_("Also check each reservoir filling alone"), default=True)


class _Tank(Part):
    level_m = quantity(_("Liquid level"), LENGTH, signed=True, required=True)
    min_level_m = quantity(_("Lowest level"), LENGTH, signed=True)
    max_level_m = quantity(_("Highest level"), LENGTH, signed=True)
    pressure_bar = quantity(
        _("Pressure on the surface"), PRESSURE_BAR, signed=True, help_text=_("Gauge: 0 if open.")
    )


class SourcePart(_Tank):
    schema = schemas.Source
    heading = _("Suction tank")

    saturated = Switch(_("A closed tank at the liquid's vapour pressure"))


class ReservoirPart(_Tank):
    schema = schemas.Reservoir
    lists = {"pipes": BRANCH_PIPES}

    name = text(_("Name"))


class SizingPart(Part):
    schema = schemas.Sizing

    bresse_k = number(_("Bresse's K"), help_text=_("D = K√Q; usually 0.9 to 1.4."))
    hours_per_day = number(_("Pumping per day"), "h", help_text=_("If given, it sets Bresse's K."))
    max_discharge_velocity_m_s = number(_("Highest discharge velocity"), "m/s")
    max_suction_velocity_m_s = number(_("Highest suction velocity"), "m/s")
    min_velocity_m_s = number(_("Least velocity, with solids"), "m/s")


class InstallationPart(_Piping):
    schema = schemas.Installation
    groups = {"source": SourcePart, "sizing": SizingPart}
    lists = {
        "suction": pipe_rows(_("Suction pipe {number}")),
        "discharge": pipe_rows(_("Discharge pipe {number}")),
        "reservoirs": Rows(
            ReservoirPart,
            _("Reservoir {number}"),
            _("Add a reservoir"),
            schemas.MAX_BRANCHES,
            least=1,
        ),
    }

    altitude_m = quantity(
        _("Altitude of the site"),
        LENGTH,
        signed=True,
        help_text=_("It lowers the NPSH available and, above 1,000 m, the motor's power."),
    )
    atmosphere = Choice(
        _("Atmospheric pressure"),
        [("standard", _("Standard atmosphere")), ("textbook", _("Textbook rule"))],
    )
    atmospheric_head_m = quantity(_("Atmospheric head"), LENGTH, placeholder=_("from the altitude"))
    vapor_head_m = quantity(_("Vapour head"), LENGTH, placeholder=_("from the liquid"))
    pump_level_m = quantity(_("Level of the pump"), LENGTH, signed=True)
    design_pipe = Choice(_("Size the pump for"), [("new", _("New pipe")), ("aged", _("Aged pipe"))])
    check_aged_pipe = Switch(_("Also check with aged pipe"), default=True)


class ResistancePart(Part):
    schema = schemas.ResistanceInput

    k = number(_("Resistance K"), _K_UNIT)


_RESISTANCES = {
    "series": Rows(
        ResistancePart,
        _("In series {number}"),
        _("Add a resistance in series"),
        schemas.MAX_BRANCHES,
    ),
    "parallel": Rows(
        ResistancePart,
        _("In parallel {number}"),
        _("Add a resistance in parallel"),
        schemas.MAX_BRANCHES,
    ),
}
ResistancePart.lists = _RESISTANCES


class BranchPart(Part):
    schema = schemas.BranchInput
    lists = {"pipes": BRANCH_PIPES}

    name = text(_("Name"))
    static_head_m = quantity(_("Static head"), HEAD, signed=True)
    k = number(_("Resistance K"), _K_UNIT)


class SystemPart(_Piping, WithPoints):
    schema = schemas.SystemInput
    heading = _("System curve")
    lists = _RESISTANCES | {
        "pipes": pipe_rows(_("Pipe {number}")),
        "branches": Rows(BranchPart, _("Branch {number}"), _("Add a branch"), schemas.MAX_BRANCHES),
    }

    static_head_m = quantity(_("Static head"), HEAD, signed=True)
    k = number(_("Resistance K"), _K_UNIT, help_text=_("H = static head + K·Q²"))
    points = Points(_("Points of the system curve"), help_text=PASTE_HELP)
