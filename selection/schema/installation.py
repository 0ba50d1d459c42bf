"""What users say of their liquid, system and pipes."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, Self

from django.utils.translation import gettext as _
from pydantic import AfterValidator, Field, model_validator

from selection.schema.quantities import MAX_FLOW, MIN_FLOW, Level
from service.schemas import Input, InputError, Message, Text

MAX_PIPES_IN_LINE = 20
MAX_PIPES = 100
MAX_FITTINGS = 30
MAX_BRANCHES = 20
MAX_RESISTANCES = 50
MAX_POINTS = 1000
LEAST_SCOURING_VELOCITY = 0.6

Friction = Literal["hazen-williams", "darcy-weisbach", "fair-whipple-hsiao"]
WallKind = Literal["smooth", "rough"]
FittingMethod = Literal["equivalent_length", "k"]
Atmosphere = Literal["standard", "textbook"]
Altitude = Annotated[float, Field(ge=-500, le=6000)]
AtmosphericHead = Annotated[
    float,
    Field(ge=1, le=40, description="In m of the liquid. Default: from the altitude."),
]
VaporHead = Annotated[
    float,
    Field(ge=0, le=5000, description="Absolute, in m of the liquid. Default: from the liquid."),
]
FrictionFactor = Annotated[
    float,
    Field(ge=0.001, le=10, description="Darcy's f, at every flow. It overrides `friction`."),
]
# Nothing real resists less, and the flow between branches could not be divided.
_LEAST_K = 1e-14
K = Annotated[
    float,
    Field(gt=0, le=1e10, description="In m/(m³/h)²."),
    AfterValidator(lambda k: max(k, _LEAST_K)),
]
HazenWilliamsC = Annotated[float, Field(ge=30, le=170)]
Roughness = Annotated[float, Field(ge=0, le=50)]
Point = tuple[
    Annotated[float, Field(ge=0, le=MAX_FLOW, strict=True)],
    Annotated[float, Field(ge=-10_000, le=10_000, strict=True)],
]


def _spanning_flows(points: list[Point]) -> list[Point]:
    """Flows that differ only by rounding are made one, since no curve could join them."""
    points = [(round(flow, 6), value) for flow, value in points]
    if points and max(points)[0] - min(points)[0] < MIN_FLOW:
        raise ValueError(_("Give points at two different flows or more."))
    return points


Points = Annotated[
    list[Point],
    Field(max_length=MAX_POINTS, description="Each is [flow_m3h, head_m]."),
    AfterValidator(_spanning_flows),
]


def given(model: Input, *names: str) -> list[str]:
    return [name for name in names if getattr(model, name) not in (None, [])]


def require_one_of(model: Input, *names: str) -> None:
    found = given(model, *names)
    if len(found) != 1:
        problem = Message.naming(_("Give exactly one of: {names}."), names)
        raise InputError({found[1] if found else names[0]: problem})


class LiquidInput(Input):
    """Water by its temperature, or any other liquid by its density and viscosity."""

    temperature_c: float | None = Field(None, ge=-100, le=450, description="Water: 0 to 150.")
    density_kg_m3: float | None = Field(None, ge=300, le=3000)
    viscosity_cst: float | None = Field(None, ge=0.05, le=100_000)
    vapor_pressure_kpa: float | None = Field(
        None, ge=0, le=25_000, description="Absolute. Without it, NPSH available is unknown."
    )
    solids: bool = False
    solids_mm: float | None = Field(
        None, gt=0, le=1000, description="The largest; implies `solids`."
    )

    @model_validator(mode="after")
    def _is_water_or_fully_stated(self) -> Self:
        if given(self, "density_kg_m3", "viscosity_cst", "vapor_pressure_kpa"):
            for name in ("density_kg_m3", "viscosity_cst"):
                if getattr(self, name) is None:
                    raise InputError({name: _("Required for a liquid other than water.")})
        elif not 0 <= (self.temperature_c or 0) <= 150:
            raise InputError({"temperature_c": _("Water is covered from 0 to 150 °C.")})
        return self


class FittingInput(Input):
    """A catalogue fitting by `code`, or any fitting by its equivalent length or its K."""

    code: Text | None = None
    name: Text = ""
    equivalent_length_m: float | None = Field(None, ge=0, le=10_000, description="Of each one.")
    k: float | None = Field(None, ge=0, le=100_000, description="Velocity heads lost in each.")
    count: int = Field(1, ge=1, le=1000)

    @model_validator(mode="after")
    def _has_one_loss(self) -> Self:
        if not self.code or given(self, "equivalent_length_m", "k"):
            require_one_of(self, "equivalent_length_m", "k")
        return self


class PipeInput(Input):
    """A stretch of one bore. With a material and no size, an installation suggests the size."""

    length_m: float = Field(ge=0.01, le=1_000_000)
    material: Text | None = Field(None, description="Code of a catalogue pipe material.")
    nominal_mm: int | None = Field(None, ge=1, le=10_000, description="A DN of that material.")
    inner_diameter_mm: float | None = Field(None, ge=3, le=10_000)
    hazen_williams_c: HazenWilliamsC | None = None
    aged_hazen_williams_c: HazenWilliamsC | None = None
    roughness_mm: Roughness | None = None
    aged_roughness_mm: Roughness | None = None
    parallel_count: int = Field(1, ge=1, le=8, description="Identical pipes sharing the flow.")
    fittings: list[FittingInput] = Field([], max_length=MAX_FITTINGS)
    per_pump: bool = Field(False, description="Each running pump has this pipe to itself.")
    pressure_class_bar: float | None = Field(
        None,
        ge=0.1,
        le=1000,
        description="Its rating when cold. Default: that of its material and size.",
    )
    end_level_m: Level | None = Field(None, description="Of its far end, following the flow.")
    friction_factor: FrictionFactor | None = None
    wall: WallKind | None = Field(
        None, description="For Fair-Whipple-Hsiao. Default: by its roughness, C or material."
    )

    @model_validator(mode="after")
    def _has_one_friction(self) -> Self:
        if self.friction_factor is not None and given(self, "hazen_williams_c", "roughness_mm"):
            problem = _("Give a friction factor, or a roughness or C, but not both.")
            raise InputError({"friction_factor": problem})
        return self

    @model_validator(mode="after")
    def _can_have_a_bore(self) -> Self:
        if self.nominal_mm and self.inner_diameter_mm:
            require_one_of(self, "nominal_mm", "inner_diameter_mm")
        if not self.material and not self.inner_diameter_mm:
            raise InputError({"material": _("Give a material or an inner diameter.")})
        return self


Pipes = Annotated[list[PipeInput], Field(max_length=MAX_PIPES_IN_LINE)]


def _refuse_too_many_pipes(field: str, lines: Iterable[list[PipeInput]]) -> None:
    if sum(map(len, lines)) > MAX_PIPES:
        raise InputError({field: _("At most {limit} pipes in all.").format(limit=MAX_PIPES)})


def _refuse_own_pipes(lines: Mapping[str, list[PipeInput]]) -> None:
    for path, line in lines.items():
        for index, pipe in enumerate(line):
            if pipe.per_pump:
                problem = _("A branch carries the flow of all the pumps.")
                raise InputError({f"{path}.{index}.per_pump": problem})


class ResistanceInput(Input):
    """A loss kQ², or several of them in series or in parallel, nested at will."""

    k: K | None = None
    series: list["ResistanceInput"] = Field([], max_length=MAX_BRANCHES)
    parallel: list["ResistanceInput"] = Field([], max_length=MAX_BRANCHES)

    @property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.series + self.parallel)

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        require_one_of(self, "k", "series", "parallel")
        if self.size > MAX_RESISTANCES:
            raise ValueError(_("At most {limit} nested resistances.").format(limit=MAX_RESISTANCES))
        return self


class BranchInput(Input):
    name: Text = ""
    static_head_m: Level = 0
    k: K | None = None
    pipes: Pipes = []

    @model_validator(mode="after")
    def _resists(self) -> Self:
        if not given(self, "k", "pipes"):
            raise InputError({"k": _("A branch needs a resistance or pipes.")})
        return self


class SystemInput(Input):
    """Measured `points`; or a static head, then `k`, `series` and `pipes` one after the other,
    ending in `parallel` resistances or in `branches` to reservoirs."""

    static_head_m: Level | None = Field(None, description="Default: 0. Adds to each branch's.")
    k: float | None = Field(None, ge=0, le=1e10, description="In m/(m³/h)².")
    points: Points = []
    series: list[ResistanceInput] = Field([], max_length=MAX_BRANCHES)
    parallel: list[ResistanceInput] = Field([], max_length=MAX_BRANCHES)
    pipes: Pipes = []
    branches: list[BranchInput] = Field([], max_length=MAX_BRANCHES)
    check_valves: bool = Field(True, description="False lets a high reservoir flow back.")
    check_each_branch: bool = Field(True, description="Adds a scenario for each branch alone.")
    friction: Friction | None = None
    fitting_method: FittingMethod = "equivalent_length"

    @model_validator(mode="after")
    def _is_stated_one_way(self) -> Self:
        parts = given(self, "static_head_m", "k", "series", "parallel", "pipes", "branches")
        if self.points and parts:
            raise InputError({parts[0]: _("Leave this out: it follows from the points.")})
        if not self.points and not parts:
            raise ValueError(_("Give a static head and k, points, branches or pipes."))
        if self.parallel and self.branches:
            require_one_of(self, "branches", "parallel")
        _refuse_too_many_pipes("branches", [self.pipes, *(each.pipes for each in self.branches)])
        _refuse_own_pipes({f"branches.{n}.pipes": b.pipes for n, b in enumerate(self.branches)})
        return self


class Tank(Input):
    """A liquid surface. Levels share the datum of `pump_level_m`."""

    level_m: Level
    min_level_m: Level | None = None
    max_level_m: Level | None = None
    pressure_bar: float = Field(0, ge=-1.1, le=500, description="Gauge, on the surface.")

    @property
    def lowest_level_m(self) -> float:
        return self.level_m if self.min_level_m is None else self.min_level_m

    @property
    def highest_level_m(self) -> float:
        return self.level_m if self.max_level_m is None else self.max_level_m

    @model_validator(mode="after")
    def _levels_are_in_order(self) -> Self:
        if self.min_level_m is not None and self.min_level_m > self.level_m:
            raise InputError({"min_level_m": _("Must not be above the normal level.")})
        if self.max_level_m is not None and self.max_level_m < self.level_m:
            raise InputError({"max_level_m": _("Must not be below the normal level.")})
        return self


class Source(Tank):
    saturated: bool = Field(False, description="A closed tank at the liquid's vapour pressure.")

    @model_validator(mode="after")
    def _has_one_pressure(self) -> Self:
        if self.saturated and self.pressure_bar:
            raise InputError({"pressure_bar": _("Leave this out: the tank is saturated.")})
        return self


class Reservoir(Tank):
    name: Text = ""
    pipes: Pipes = Field([], description="Its own branch, from the end of `discharge`.")


class Sizing(Input):
    """How a pipe with no size gets one."""

    bresse_k: float = Field(0.9, ge=0.5, le=2, description="D = K√Q, in m and m³/s.")
    hours_per_day: float | None = Field(
        None, ge=0.5, le=24, description="If given, K = 1.3 (hours/24)^0.25 instead."
    )
    max_discharge_velocity_m_s: float = Field(2.5, ge=0.1, le=10)
    max_suction_velocity_m_s: float = Field(1.5, ge=0.1, le=10)
    min_velocity_m_s: float = Field(
        LEAST_SCOURING_VELOCITY, ge=0, le=10, description="With solids."
    )


class Installation(Input):
    """source → suction → pump → discharge → each reservoir's own pipes → reservoir."""

    altitude_m: Altitude = 0
    atmosphere: Atmosphere = "standard"
    pump_level_m: Level = 0
    source: Source
    suction: Pipes = []
    discharge: Pipes = []
    reservoirs: list[Reservoir] = Field(min_length=1, max_length=MAX_BRANCHES)
    check_valves: bool = Field(True, description="False lets a high reservoir flow back.")
    friction: Friction | None = Field(
        None, description="Default: Hazen-Williams for cold water, else Darcy-Weisbach."
    )
    fitting_method: FittingMethod = Field("equivalent_length", description="For coded fittings.")
    design_pipe: Literal["new", "aged"] = Field("new", description="Which one sets the duty head.")
    check_aged_pipe: bool = Field(True, description="Adds scenarios with aged pipe.")
    check_each_branch: bool = Field(True, description="Adds scenarios for each reservoir alone.")
    sizing: Sizing = Sizing()
    atmospheric_head_m: AtmosphericHead | None = None
    vapor_head_m: VaporHead | None = None

    @model_validator(mode="after")
    def _reaches_every_reservoir(self) -> Self:
        for index, reservoir in enumerate(self.reservoirs):
            if len(self.reservoirs) > 1 and not reservoir.pipes:
                problem = _("With several reservoirs, each needs a pipe of its own.")
                raise InputError({f"reservoirs.{index}.pipes": problem})
        if not self.discharge and not self.reservoirs[0].pipes:
            raise InputError({"discharge": _("Give at least one discharge pipe.")})
        branches = [reservoir.pipes for reservoir in self.reservoirs]
        _refuse_too_many_pipes("reservoirs", [self.suction, self.discharge, *branches])
        _refuse_own_pipes({f"reservoirs.{n}.pipes": line for n, line in enumerate(branches)})
        return self
