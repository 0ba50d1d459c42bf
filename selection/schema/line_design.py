"""The working of a pumping line at the duty flow, as the snapshot keeps it."""

from typing import Literal

from django.utils.translation import get_language
from pydantic import Field, computed_field

from hydraulics.pipe_sizing import bore_for_velocity, bresse_diameter
from hydraulics.units import M3H, MM
from selection.schema.installation import Atmosphere, Friction, Sizing, WallKind
from service.schemas import Output


class LiquidProperties(Output):
    density_kg_m3: float
    viscosity_cst: float
    vapor_pressure_kpa: float | None
    temperature_c: float | None
    solids: bool
    is_water: bool = True
    solids_mm: float | None = None


class Named(Output):
    """Something from the pipe catalogue; the names are empty if the user gave only figures."""

    code: str | None
    name_en: str
    name_pt: str

    @computed_field  # type: ignore[prop-decorator]
    @property
    def name(self) -> str:
        return self.name_pt if (get_language() or "").startswith("pt") else self.name_en


class FittingDesign(Named):
    count: int
    length_diameters: float | None = Field(description="Bores that make the equivalent length.")
    equivalent_length_m: float | None = Field(description="Of each one; null if `k` is used.")
    k: float | None
    by_material: bool = Field(False, description="The length is from its material's own table.")


class ClassDerating(Output):
    """What a warm liquid leaves of a plastic pipe's class."""

    temperature_c: float
    cold_class_bar: float | None = Field(description="As stated, or listed for its size.")
    factor: float | None = Field(description="Null above the last of `factors`: it is unfit.")
    factors: list[tuple[float, float]] = Field(description="Each is [temperature_c, factor].")

    @property
    def is_unfit(self) -> bool:
        return self.factor is None

    @property
    def max_temperature_c(self) -> float:
        return self.factors[-1][0]

    @property
    def class_bar(self) -> float | None:
        cold, factor = self.cold_class_bar, self.factor
        return round(cold * factor, 6) if cold and factor else None


class WallAgeing(Output):
    coefficient: Literal["hazen_williams_c", "roughness_mm"]
    new: float
    aged: float


class PipeDesign(Named):
    """Named after its material. loss = unit loss × total length + k total × velocity head."""

    nominal_mm: int | None
    size_suggested: bool
    inner_diameter_mm: float
    length_m: float
    parallel_count: int = Field(description="With `per_pump`, those of all the duty pumps.")
    fittings: list[FittingDesign]
    equivalent_length_m: float = Field(description="Of all its fittings.")
    total_length_m: float
    k_total: float
    flow_m3h: float = Field(description="In each parallel pipe; negative when flowing back.")
    velocity_m_s: float
    velocity_head_m: float
    reynolds: float
    hazen_williams_c: float | None
    roughness_mm: float | None
    friction_factor: float | None = Field(description="Darcy's; null with another formula.")
    unit_loss_m_per_m: float
    friction_loss_m: float
    k_loss_m: float
    loss_m: float
    per_pump: bool = False
    pressure_class_bar: float | None = Field(None, description="At the liquid's temperature.")
    end_level_m: float | None = None
    derating: ClassDerating | None = None
    stated_friction_factor: float | None = None
    wall: WallKind | None = Field(None, description="Only with Fair-Whipple-Hsiao.")
    ageing: WallAgeing | None = Field(None, description="Null if its loss does not grow with age.")


class SystemLine(Output):
    """The pipes of a `system`'s common line, or of one of its branches."""

    branch: str | None = Field(description="Its name or number; null for the common line.")
    pipes: list[PipeDesign]


class DiameterAdvice(Output):
    """Bresse's D = K√Q, and the least bores that keep within the velocity limits.

    Where pipes share the flow, each side's figures are for the pipe that carries most.
    """

    bresse_k: float
    hours_per_day: float | None
    bresse_diameter_mm: float
    max_discharge_velocity_m_s: float
    min_discharge_diameter_mm: float
    max_suction_velocity_m_s: float
    min_suction_diameter_mm: float
    discharge_flow_m3h: float | None = Field(None, description="In that pipe, as is the next.")
    suction_flow_m3h: float | None = None

    @classmethod
    def of(
        cls,
        bresse_k: float,
        limits: "Sizing | DiameterAdvice",
        discharge_flow_m3h: float,
        suction_flow_m3h: float,
    ) -> "DiameterAdvice":
        out, out_velocity = discharge_flow_m3h * M3H, limits.max_discharge_velocity_m_s
        into, in_velocity = suction_flow_m3h * M3H, limits.max_suction_velocity_m_s
        return cls(
            bresse_k=bresse_k,
            hours_per_day=limits.hours_per_day,
            bresse_diameter_mm=bresse_diameter(out, bresse_k) / MM,
            max_discharge_velocity_m_s=out_velocity,
            min_discharge_diameter_mm=bore_for_velocity(out, out_velocity) / MM,
            max_suction_velocity_m_s=in_velocity,
            min_suction_diameter_mm=bore_for_velocity(into, in_velocity) / MM,
            discharge_flow_m3h=discharge_flow_m3h,
            suction_flow_m3h=suction_flow_m3h,
        )


class SuctionDesign(Output):
    """head = lift − pressure head + loss."""

    pipes: list[PipeDesign]
    level_m: float
    lift_m: float = Field(description="Pump level less liquid level: negative if flooded.")
    pressure_kpa: float = Field(description="Gauge, on the surface.")
    pressure_head_m: float
    loss_m: float
    head_m: float


class BranchDesign(Output):
    """A reservoir with its own pipes. head = rise + pressure head + loss."""

    name: str
    pipes: list[PipeDesign]
    flow_m3h: float
    level_m: float
    rise_m: float = Field(description="Reservoir level less pump level.")
    pressure_kpa: float = Field(description="Gauge, on the surface.")
    pressure_head_m: float
    loss_m: float = Field(description="Negative when flowing back.")
    head_m: float = Field(description="Equals the junction head, unless its check valve is shut.")


class DischargeDesign(Output):
    """head = junction head + loss."""

    pipes: list[PipeDesign] = Field(description="The common line.")
    loss_m: float
    branches: list[BranchDesign] = Field(description="One for each reservoir, even if only one.")
    check_valves: bool = True
    junction_head_m: float = Field(description="Above the pump, where the common line ends.")
    head_m: float


class NpshDesign(Output):
    """NPSHa = atmospheric head + the suction's pressure head − vapour head − lift − loss."""

    altitude_m: float
    atmosphere: Atmosphere
    atmospheric_pressure_kpa: float
    atmospheric_head_m: float
    vapor_head_m: float | None
    npsha_m: float | None
    atmospheric_head_is_stated: bool = False
    vapor_head_is_stated: bool = False


class LineDesign(Output):
    """Steps 1 to 7 and 10. Pump, motor, cavitation and maximum lift are each candidate's."""

    flow_m3h: float
    friction: Friction
    pipe_condition: Literal["new", "aged"]
    pump_level_m: float
    diameters: DiameterAdvice
    discharge: DischargeDesign
    suction: SuctionDesign
    static_head_m: float = Field(description="The system's head at zero flow.")
    total_head_m: float = Field(description="Discharge head plus suction head.")
    npsh: NpshDesign

    @property
    def pipes(self) -> list[PipeDesign]:
        branches = [pipe for branch in self.discharge.branches for pipe in branch.pipes]
        return [*self.suction.pipes, *self.discharge.pipes, *branches]

    @property
    def shares_discharge(self) -> bool:
        """No one discharge pipe carries the whole flow."""
        return round(self.flow_m3h / (self.diameters.discharge_flow_m3h or self.flow_m3h)) > 1

    def diameters_for(self, count: int) -> DiameterAdvice:
        """For one of so many pipes that share the duty flow."""
        flow = self.flow_m3h / count
        return DiameterAdvice.of(self.diameters.bresse_k, self.diameters, flow, flow)
