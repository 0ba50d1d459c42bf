"""A selection's results as rows for a spreadsheet."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from selection.presenting.application_figures import application_line
from selection.presenting.checklist import cavitation
from selection.presenting.formatting import (
    grouping,
    labelled_name,
    reasons_to_rank_later,
    shut_off_head,
)
from selection.presenting.marks import graded, marks
from selection.schema.snapshot import Candidate, Snapshot
from service.notices import Notice, gravest_first

Rows = list[list[Any]]
_DECIMALS = 4


def pump_rows(snapshot: Snapshot, pumps: Sequence[Candidate]) -> Rows:
    columns = _columns(snapshot)
    cells = ([_rounded(cell(pump)) for cell in columns.values()] for pump in pumps)
    return [list(columns), *cells]


def workbook(snapshot: Snapshot, pumps: Sequence[Candidate]) -> dict[str, Rows]:
    return {
        _("Pumps"): pump_rows(snapshot, pumps),
        _("Duty"): _duty_rows(snapshot),
        _("Near misses"): [
            [_("Pump"), _("Reasons")],
            *([labelled_name(miss.family), _joined(miss.reasons)] for miss in snapshot.rejected),
        ],
    }


def _columns(snapshot: Snapshot) -> dict[str, Callable[[Candidate], Any]]:
    point, currency = _("Operating point"), snapshot.currency
    columns: dict[str, Callable[[Candidate], Any]] = {
        _("Rank"): lambda pump: pump.rank,
        _("Manufacturer"): lambda pump: pump.family.manufacturer,
        _("Family"): lambda pump: pump.family.name,
        _("Data"): lambda pump: _("Demonstration data") if pump.family.is_demo else None,
        _in(_("Impeller diameter"), "mm"): lambda pump: pump.diameter_mm,
        _in(_("Speed"), "rpm"): lambda pump: pump.speed_rpm,
        _("Stages"): lambda pump: pump.stages,
        _("Arrangement"): grouping,
        _in(_("Flow of each pump"), "m³/h"): lambda pump: pump.flow_m3h,
        _in(_("Head of each pump"), "m"): lambda pump: pump.head_m,
        _in(_("Efficiency"), "%"): lambda pump: pump.efficiency_pct,
        _in(_("Shaft power"), "kW"): lambda pump: pump.shaft_power_kw,
        _in(_("Shaft power"), "cv"): lambda pump: pump.shaft_power_cv,
        _in(_("Motor"), "cv"): lambda pump: pump.motor and pump.motor.rating_cv,
        _in(_("Motor"), "kW"): lambda pump: pump.motor and pump.motor.rating_kw,
        _in(_("NPSH required"), "m"): lambda pump: pump.npshr_m,
        _in(_("NPSH margin, worst case"), "m"): lambda pump: pump.npsh.margin_m,
        _("Cavitation"): lambda pump: cavitation(pump).verdict,
        _in(_("BEP flow"), "%"): lambda pump: pump.bep_flow_pct,
        _in(point, "m³/h"): lambda pump: pump.operating_point.flow_m3h,
        _in(point, "m"): lambda pump: pump.operating_point.head_m,
        _("Score"): lambda pump: pump.score,
    }
    if snapshot.request.energy:
        columns[_in(_("Energy a year"), "kWh")] = _of_energy("kwh_per_year")
        columns[_in(_("Energy cost a year"), currency)] = _of_energy("cost_per_year")
    if any(pump.price is not None for pump in snapshot.candidates):
        columns[_in(_("Price"), currency)] = lambda pump: pump.price
    if any(pump.sku for pump in snapshot.candidates):
        columns[_("Item code")] = lambda pump: pump.sku
        columns[_in(_("Life-cycle cost"), currency)] = _of_energy("life_cycle_cost")
    marked = marks(snapshot)
    return columns | {
        _("Warnings"): lambda pump: _graded(pump.warnings),
        _("Gravest warning"): lambda pump: next(
            (each.severity_name for each in gravest_first(pump.warnings)), None
        ),
        _("Remark"): lambda pump: str(marked.get(pump.rank, "")) or None,
        _in(_("Minimum flow"), "m³/h"): lambda pump: pump.min_flow_m3h,
        _in(_("Shut-off head"), "m"): shut_off_head,
        _("For its application"): lambda pump: application_line(pump, snapshot.request) or None,
        _("Why it ranks later"): lambda pump: "; ".join(reasons_to_rank_later(pump)) or None,
    }


def _in(name: str, unit: str) -> str:
    return f"{name} ({unit})"


def _of_energy(name: str) -> Callable[[Candidate], Any]:
    return lambda pump: pump.energy and getattr(pump.energy, name)


def _duty_rows(snapshot: Snapshot) -> Rows:
    duty, liquid = snapshot.duty, snapshot.liquid
    figures = {
        _("Tag or reference"): snapshot.request.reference,
        _in(_("Flow"), "m³/h"): duty.flow_m3h,
        _in(_("Total head"), "m"): duty.head_m,
        _in(_("Static head"), "m"): duty.static_head_m,
        _in(_("NPSH available"), "m"): duty.npsha_m,
        _in(_("Density"), "kg/m³"): liquid.density_kg_m3,
        _in(_("Kinematic viscosity"), "cSt"): liquid.viscosity_cst,
        _in(_("Mains frequency"), "Hz"): snapshot.request.frequency_hz,
        _("Warnings"): _graded(snapshot.warnings),
    }
    return [[name, _rounded(value)] for name, value in figures.items()]


def _joined(notices: Sequence[Notice]) -> str:
    return " ".join(notice.message for notice in notices)


def _graded(notices: Sequence[Notice]) -> str:
    return " ".join(map(graded, gravest_first(notices)))


def _rounded(value: Any) -> Any:
    return round(value, _DECIMALS) if isinstance(value, float) else value
