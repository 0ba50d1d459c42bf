"""A check of a line against a power failure: what it takes, and what it finds.

Heads and levels are from the source's surface. Pressures are gauge.
"""

from typing import Annotated, Literal

from pydantic import Field

from selection.schema.line_design import ClassDerating
from service.notices import Notice
from service.schemas import Input, Output

Inertia = Annotated[float, Field(ge=1e-12, le=1e9)]
WaveSpeed = Annotated[float, Field(ge=20, le=2500)]
_VesselLoss = Annotated[float, Field(ge=0, le=100_000, description="At the line's steady flow.")]


class AirVesselInput(Input):
    """Just past the check valve. Its losses go as the square of its flow."""

    air_m3: float = Field(ge=1e-6, le=1e6, description="In steady flow.")
    polytropic: float = Field(1.2, ge=1, le=1.67)
    outflow_loss_m: _VesselLoss = 0
    inflow_loss_m: _VesselLoss = 0


class TripProtection(Input):
    flywheel_kg_m2: float = Field(0, ge=0, le=1e9, description="Added to each pump.")
    air_vessel: AirVesselInput | None = None
    allowed_vacuum_m: float = Field(0, ge=0, le=10, description="Below the atmosphere, and a pass.")
    find_protection: bool = Field(True, description="If it fails, seek a vessel and a flywheel.")


class TripOptions(TripProtection):
    """What a selection does not say of its pump and line."""

    inertia_kg_m2: Inertia | None = Field(
        None, description="Of one pump with its motor. Default: an estimate."
    )
    wave_speed_m_s: WaveSpeed | None = Field(
        None, description="Of the pipes whose wall is unknown or, with none such, of them all."
    )
    efficiency_pct: float | None = Field(
        None, ge=1, le=100, description="Only for a pump whose maker publishes none."
    )


class TripPump(Output):
    """One pump, as it ran before the trip."""

    count: int
    arrangement: Literal["parallel", "series"]
    flow_m3h: float
    head_m: float
    speed_rpm: float
    efficiency_pct: float = Field(description="At the rated point, as are the next two.")
    shaft_power_kw: float
    specific_speed: float
    inertia_kg_m2: float = Field(description="With its motor, but no flywheel.")
    inertia_estimated: bool
    flywheel_kg_m2: float
    run_down_time_s: float = Field(description="Iω/T, with the flywheel.")


class TripPipe(Output):
    length_m: float
    inner_diameter_mm: float
    parallel_count: int
    velocity_m_s: float
    loss_m: float
    wave_speed_m_s: float
    wave_speed_estimated: bool
    end_level_m: float
    end_level_assumed: bool
    pressure_class_bar: float | None = Field(description="At the liquid's temperature.")
    derating: ClassDerating | None = None


class TripVessel(Output):
    air_m3: float
    polytropic: float
    outflow_loss_m: float
    inflow_loss_m: float
    min_air_m3: float
    max_air_m3: float = Field(description="The vessel must be larger, so as never to run dry.")


class EnvelopePoint(Output):
    distance_m: float
    max_head_m: float
    min_head_m: float
    steady_head_m: float
    level_m: float


class ClassLine(Output):
    """The head at which one pipe holds its class, at its two ends."""

    distance_m: tuple[float, float]
    head_m: tuple[float, float]


class Moment(Output):
    """At the pumps."""

    time_s: float
    head_m: float
    speed_rpm: float
    flow_m3h: float = Field(description="Into the line.")


class Extremes(Output):
    """Where the column parts, they show only how far the line is from safe."""

    max_head_m: float = Field(description="At the pumps, as is the next.")
    min_head_m: float
    max_pressure_bar: float = Field(description="Anywhere in the line, as is the next.")
    min_pressure_m: float
    separation_time_s: float | None = Field(description="Later figures are not to be trusted.")
    envelope: list[EnvelopePoint]


class Joukowsky(Output):
    """ΔH = a v/g for an instant stop, in the pipe that a wave takes longest to cross."""

    wave_speed_m_s: float
    velocity_m_s: float
    surge_m: float
    return_time_s: float = Field(description="Σ 2L/a.")


class TripGrid(Output):
    reaches: int
    step_s: float
    duration_s: float
    error_pct: float = Field(description="Of the extremes, over the greatest head; an estimate.")


class PumpTrip(Extremes):
    verdict: Literal["passes", "fails", "unconfirmed"] = Field(
        description="`unconfirmed`: no limit was passed, but a warning says what is not known. "
        "It and `passes` hold only under the `conditions`."
    )
    warnings: list[Notice]
    protection: list[Notice] = Field(description="What the searches found, in words.")
    smallest_air_vessel: TripVessel | None = Field(description="In place of any that was given.")
    smallest_flywheel_kg_m2: float | None = Field(description="On each pump, likewise.")
    half_inertia: Extremes | None = Field(description="Where the inertia is an estimate.")
    joukowsky: Joukowsky
    flow_m3h: float
    steady_head_m: float = Field(description="At the pumps' outlet.")
    reservoir_head_m: float
    vapor_pressure_m: float | None
    allowed_vacuum_m: float
    pump: TripPump
    pipes: list[TripPipe]
    air_vessel: TripVessel | None
    class_lines: list[ClassLine]
    history: list[Moment]
    grid: TripGrid
    conditions: list[Notice] = Field(
        [], description="What must be installed for a verdict other than `fails` to hold."
    )
