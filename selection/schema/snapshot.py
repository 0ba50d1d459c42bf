"""A selection's result, stored unchanged. Pages, JSON and reports only present it."""

from datetime import datetime
from typing import Literal, Self

from pydantic import Field, PrivateAttr, computed_field, model_validator

from catalog.schema import FamilySummary, PumpCurve
from selection.schema.applications import FireCheck, WellFit, WetWellSizing
from selection.schema.demand import DemandFlow
from selection.schema.economic_diameter import EconomicDiameter
from selection.schema.highlights import Costs, Highlight, highlights_of
from selection.schema.items import PumpItem, item_fields
from selection.schema.line_design import ClassDerating, LineDesign, LiquidProperties, SystemLine
from selection.schema.plan import PlanWorking, PlanYear
from selection.schema.request import SelectionRequest
from service.notices import Notice, Term
from service.schemas import Output

SNAPSHOT_FORMAT = 1
# The warnings that `selection.withdrawn` adds when a stored pump is read.
WITHDRAWALS = ("pump_removed", "pump_retired", "impeller_retired")


class CurveReading(Output):
    """A point read on a published curve, at the pump's flow over `flow_factor`."""

    diameter_mm: float | None
    weight: float
    flow_factor: float = Field(description="(D/Di)^flow_exponent × speed ratio × viscous C_Q")
    head_factor: float = Field(description="(D/Di)^head_exponent × speed ratio² × viscous C_H")
    flow_m3h: float
    head_m: float
    efficiency_pct: float | None


class ViscousCorrection(Output):
    b: float
    flow_factor: float
    head_factor: float
    efficiency_factor: float
    water_bep_flow_m3h: float
    water_bep_head_m: float


class ImpellerWorking(Output):
    """How the curve was obtained: head is the sum of weight × head_factor × head_m."""

    method: Literal["published", "interpolated", "trimmed"]
    trim_law: Literal["quadratic", "linear", "fitted"] | None
    largest_diameter_mm: float | None
    smallest_permitted_mm: float | None
    trim_pct: float = Field(description="Cut from the largest published diameter.")
    published_speed_rpm: float
    flow_exponent: float
    head_exponent: float
    efficiency_loss_pct: float = Field(description="Points lost to trimming.")
    readings: list[CurveReading]
    viscous: ViscousCorrection | None


class Group(Output):
    count: int
    standby: int
    arrangement: Literal["single", "parallel", "series"]
    min_running: int | None = Field(
        None, description="The fewest that may run together: as asked, or as the checks allow."
    )


class OperatingPoint(Output):
    """Where the running pumps meet a scenario's system. Power and NPSH are one pump's."""

    scenario: Term
    pumps_running: int
    status: Literal["ok", "no_flow", "beyond_curve", "before_curve"]
    flow_m3h: float | None
    head_m: float | None
    pump_flow_m3h: float | None
    pump_head_m: float | None
    efficiency_pct: float | None
    shaft_power_kw: float | None
    bep_flow_pct: float | None
    npshr_m: float | None
    npsha_m: float | None
    npsh_margin_m: float | None
    branch_flows_m3h: list[float]

    @property
    def scenario_with_all_running(self) -> Term:
        *code, last = self.scenario.code.split("+")
        if not last.endswith("stopped"):
            return self.scenario
        params = {name: value for name, value in self.scenario.params.items() if name != "stopped"}
        return Term(code="+".join(code) or "design", params=params)


class NpshCheck(Output):
    """At the worst of the duty and every scenario's operating point."""

    status: Literal["ok", "fails", "not_checked"]
    worst: Term
    flow_m3h: float | None = Field(description="Of the whole group.")
    npsha_m: float | None
    npshr_m: float | None
    required_m: float | None = Field(description="NPSHr with the safety margin.")
    margin_m: float | None = Field(description="NPSHa less NPSHr.")
    suction_loss_m: float | None
    suction_lift_m: float | None = Field(None, description="Negative if flooded.")
    max_suction_lift_m: float | None = Field(description="Before any margin.")
    safe_suction_lift_m: float | None = Field(None, description="With the safety margin.")


class PipePressure(Output):
    """At the pipe's lowest point: shut-off is ρg × (head at rest + pump head)."""

    pipe: Term
    status: Literal["ok", "fails", "not_checked"]
    class_bar: float | None = Field(description="At the liquid's temperature.")
    lowest_level_m: float = Field(description="A pipe with no end level is taken not to rise.")
    running_bar: float = Field(description="The highest along it, at the duty.")
    head_at_rest_m: float = Field(description="From the full source alone.")
    pump_head_m: float = Field(description="The highest published, of all the pumps in series.")
    shut_off_bar: float
    derating: ClassDerating | None = None


class MotorChoice(Output):
    rating_cv: float
    rating_kw: float
    poles: int
    nominal_speed_rpm: float
    is_factory: bool
    efficiency_pct: float | None = Field(
        description="Typical, not the maker's; at the duty's load."
    )
    worst: Term = Field(description="Where the pump draws most.")
    worst_power_kw: float | None = Field(
        description="The larger of ρgQH/η and the published power. Null, as are the figures that "
        "follow from it, only for a factory motor on a pump whose power is not published."
    )
    sizing_power_kw: float | None = Field(
        description="The same over `derating`, and over speed ratio if a drive slows it."
    )
    rule_reserve_pct: float | None
    rule_least_rating_cv: float | None
    required_cv: float | None = Field(description="Sizing power with the rule's reserve.")
    rule_rating_cv: float | None = Field(description="What the rule picks, factory motor or not.")
    reserve_pct: float | None = Field(
        description="The real reserve of this motor over sizing power."
    )
    curve_max_power_kw: float | None
    overloads_on_curve: bool | None
    voltage: str | None = Field(None, description="Of a factory motor, as are the phases.")
    phases: int | None = None
    derating: float = Field(1, description="The share of its rating left by heat and altitude.")
    service_factor: float = Field(1, description="It is overloaded beyond this × its rating.")
    service_factor_is_stated: bool = Field(False, description="By the maker; else it is typical.")
    is_estimate: bool = Field(
        False, description="The pump comes with its maker's motor, which is not recorded."
    )


class ScoreTerm(Output):
    """Points are weight × merit; merit runs from 0 to 1, and is 0 where the value is unknown."""

    name: Literal["energy", "bep", "npsh", "trim"]
    value: float | None = Field(description="In %, but NPSH in m above the required margin.")
    merit: float
    weight: float
    points: float


class BandEdge(Output):
    flow_m3h: float | None
    head_m: float | None
    shaft_power_kw: float | None
    npsh_margin_m: float | None
    flow_holds: bool | None
    motor_holds: bool | None
    npsh_holds: bool | None


class Uncertainty(Output):
    """The band is the curve with flows × (1 ± band_flow_pct) and heads × (1 ± band_head_pct)."""

    head_pct: float = Field(description="Of the curve's estimate alone.")
    basis: Literal["published", "family", "default"]
    band_flow_pct: float
    band_head_pct: float
    low: BandEdge
    high: BandEdge


class EnergyStep(Output):
    flow_m3h: float
    hours: float
    speed_rpm: float | None
    shaft_power_kw: float | None = Field(description="Of all running pumps.")
    input_power_kw: float | None
    supply_efficiency_pct: float | None = Field(None, description="Of motor and drive together.")
    pumps_running: int | None = Field(
        None, description="Null in a selection of 1.1.0 or earlier, where all of them ran."
    )


class ControlOption(Output):
    """One way to hold this family to the duty and load profile; null where it cannot."""

    method: Literal["throttle", "trim", "speed"]
    diameter_mm: float | None
    speed_rpm: float | None
    kwh_per_year: float | None
    cost_per_year: float | None


class Energy(Output):
    steps: list[EnergyStep]
    kwh_per_year: float | None
    cost_per_year: float | None
    present_value_factor: float
    life_cycle_cost: float | None = Field(description="Price + factor × (energy + maintenance).")
    controls: list[ControlOption]


class Pick(Output):
    """A ranked pump. Its figures are one pump's, read at its share of the duty flow."""

    rank: int
    score: float
    family: FamilySummary
    diameter_mm: float | None = Field(description="Null if the maker publishes none.")
    speed_rpm: float
    stages: int
    poles: int
    speed_converted: bool
    uses_drive: bool
    group: Group
    flow_m3h: float
    head_m: float
    efficiency_pct: float | None
    hydraulic_power_kw: float
    shaft_power_kw: float | None
    shaft_power_cv: float | None
    input_power_kw: float | None
    kwh_per_m3: float | None
    npshr_m: float | None
    npsh_margin_m: float | None = Field(description="NPSHa less NPSHr, at the duty.")
    bep_flow_pct: float | None
    specific_speed: float | None
    suction_specific_speed: float | None
    motor: MotorChoice | None
    unit_price: float | None
    price: float | None = Field(description="Of all the pumps, standby included.")
    warnings: list[Notice] = Field(description="The gravest first.")
    min_flow_m3h: float | None = None
    min_flow_basis: Literal["maker", "bep", "curve"] | None = Field(
        None,
        description="The maker's, or `min_flow_pct` of the best-efficiency flow or, with none "
        "published, of the flow of highest hydraulic power.",
    )
    shut_off_head_m: float | None = Field(None, description="Null if the curve starts further on.")
    drive_efficiency_pct: float | None = Field(None, description="At the duty's load.")
    well: WellFit | None = None
    wet_well: WetWellSizing | None = None
    fire: FireCheck | None = None
    ranks_later: list[Literal["speed_converted", "works_submerged", "excess_head"]] = Field(
        [], description="Why it stands behind the pumps that can be ordered as published."
    )
    item: PumpItem | None = Field(None, description="The cheapest that suits the request.")
    other_items: list[PumpItem] = []

    @property
    def all_items(self) -> list[PumpItem]:
        return [self.item, *self.other_items] if self.item else []

    @property
    def sku(self) -> str | None:
        return self.item.sku if self.item else None

    @property
    def shows_terms(self) -> bool:
        return any(item.has_terms for item in self.all_items)

    @property
    def withdrawal(self) -> Notice | None:
        return next((each for each in self.warnings if each.code in WITHDRAWALS), None)

    @property
    def is_sound(self) -> bool:
        return all(warning.severity != "critical" for warning in self.warnings)

    @property
    def is_recommended(self) -> bool:
        """It is in the list's first group."""
        return self.is_sound and not self.ranks_later

    @property
    def costs(self) -> Costs:
        drawn = self.input_power_kw and self.input_power_kw * self.group.count
        return Costs(
            self.rank,
            self.is_sound,
            self.price,
            drawn,
            None,
            None,
            2 * self.family.is_demo + bool(self.ranks_later),
        )


class Candidate(Pick):
    """A ranked pump with all its working. Its own figures are one pump's, at the duty flow."""

    score_terms: list[ScoreTerm]
    impeller: ImpellerWorking
    min_useful_speed_rpm: float | None = Field(description="With a drive: no flow below it.")
    operating_point: OperatingPoint
    scenarios: list[OperatingPoint] = Field(description="The first is `operating_point`.")
    furthest_from_bep: Term | None
    npsh: NpshCheck
    uncertainty: Uncertainty
    energy: Energy | None
    curve: PumpCurve
    published_curves: list[PumpCurve] = Field(description="At this speed and with this liquid.")
    pipe_pressures: list[PipePressure] = []
    barred_scenarios: list[OperatingPoint] = Field(
        [], description="With too few pumps running (`cannot_run_alone`). They count in no check."
    )
    plan: list[PlanYear] = Field([], description="For the request's `plan`, earliest first.")
    plan_working: PlanWorking | None = None
    _rejected_for: list[Notice] = PrivateAttr(default_factory=list)

    @property
    def rejected_for(self) -> list[Notice]:
        """Empty but for a pump that the request named, and that fails."""
        return self._rejected_for

    @property
    def costs(self) -> Costs:
        yearly = (
            self.energy.model_dump(include={"kwh_per_year", "cost_per_year"}) if self.energy else {}
        )
        return super().costs._replace(**yearly)

    @model_validator(mode="after")
    def _can_weigh_its_warnings(self) -> Self:
        """One stored without the NPSH available gets it, since its severity depends on that."""
        for warning in self.warnings:
            if warning.code == "npshr_unknown" and not warning.params:
                heads = [self.npsh.npsha_m, *(point.npsha_m for point in self.scenarios)]
                known = [head for head in heads if head is not None]
                warning.params["npsha_m"] = min(known, default=None)
        return self


class Rejection(Output):
    family: FamilySummary
    diameter_mm: float | None
    speed_rpm: float
    stages: int
    count: int
    reasons: list[Notice]
    pump: Candidate | None = Field(None, description="Only for a pump that the request named.")

    @model_validator(mode="after")
    def _tells_its_pump_why(self) -> Self:
        if self.pump:
            self.pump.rejected_for[:] = self.reasons
        return self


class Shortlist(Output):
    """A search's answer without its working, for when there are many duties."""

    picks: list[Pick]
    rejected: list[Rejection] = Field(description="Filled only when there is no pick.")
    advice: list[Notice] = []


class SystemCurve(Output):
    scenario: Term
    static_head_m: float
    flow_m3h: list[float]
    head_m: list[float]
    npsha_m: list[float | None]


class Duty(Output):
    flow_m3h: float
    head_m: float
    static_head_m: float
    npsha_m: float | None


class Snapshot(Output):
    format: int = SNAPSHOT_FORMAT
    software_version: str
    created_at: datetime
    currency: str
    request: SelectionRequest
    duty: Duty
    liquid: LiquidProperties
    line_design: LineDesign | None
    systems: list[SystemCurve] = Field(
        description="The first is the design scenario. With a pipe for each pump, "
        "those with pumps stopped follow."
    )
    reserve_rule: str
    families_searched: int
    candidates_found: int = Field(description="At least this many, unless `all_examined`.")
    all_examined: bool = Field(
        True, description="False if pumps that could not make the list were passed over."
    )
    warnings: list[Notice]
    candidates: list[Candidate]
    rejected: list[Rejection] = Field(description="The nearest misses, one a family.")
    advice: list[Notice] = Field(
        [],
        description="With no candidate: the changes that were tried and do find a pump, or else "
        "what the catalogue can reach.",
    )
    demand: DemandFlow | None = None
    economic_diameter: EconomicDiameter | None = None
    system_lines: list[SystemLine] = Field([], description="A `system`'s pipes, at the duty.")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def highlights(self) -> list[Highlight]:
        return list(highlights_of([candidate.costs for candidate in self.candidates]))

    @property
    def shared_warnings(self) -> list[Notice]:
        """Those that every one of several candidates has, to be said once."""
        if len(self.candidates) < 2:
            return []
        first, *others = self.candidates
        said = [{warning.message for warning in other.warnings} for other in others]
        return [each for each in first.warnings if all(each.message in own for own in said)]

    @property
    def found_text(self) -> str:
        return f"{self.candidates_found}{'' if self.all_examined else '+'}"

    def stored_json(self) -> str:
        return self.model_dump_json(exclude_computed_fields=True)

    def without_prices(self) -> "Snapshot":
        return self.model_copy(
            update={
                "candidates": [_unpriced(candidate) for candidate in self.candidates],
                "rejected": [
                    miss.model_copy(update={"pump": miss.pump and _unpriced(miss.pump)})
                    for miss in self.rejected
                ],
            }
        )


def _unpriced(candidate: Candidate) -> Candidate:
    energy = candidate.energy and candidate.energy.model_copy(update={"life_cycle_cost": None})
    unpriced = {"unit_price": None, "price": None, "energy": energy}
    return candidate.model_copy(update=unpriced | item_fields(candidate.all_items, False))
