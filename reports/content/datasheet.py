"""The datasheet: the selection on one page and the curves on another."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from catalog.schema import PumpCurve
from reports.blocks import (
    Block,
    Columns,
    Facts,
    Figures,
    Paragraph,
    Sheet,
    Table,
    Title,
    known,
    section,
)
from reports.content import charts, checks, listings
from reports.content.conditions import service_conditions
from reports.content.scenarios import governing, operating_points
from selection.formatting import (
    amount,
    configuration,
    construction,
    curve_origin,
    family_name,
    in_cv,
    money,
    number,
    power,
    rating,
    rating_cv,
    speed,
    supply,
)
from selection.schema.snapshot import Candidate, Snapshot

ALTERNATIVES = 4


def datasheet(snapshot: Snapshot, pump: Candidate, opening: list[Block]) -> list[Block]:
    others = alternatives(snapshot, pump)
    selection = [
        *opening,
        *headline(pump),
        Columns([service_conditions(snapshot), _pump(snapshot, pump)]),
        Columns([_performance(snapshot, pump), _motor(snapshot, pump)]),
        *section(_("Checks and warnings"), checks.checks(pump), checks.warnings(snapshot, pump)),
        *section(_("Alternatives"), *_alternatives_table(snapshot, others)),
    ]
    points = governing(pump)
    table = operating_points(snapshot, pump, points)
    lines = sum(2 if len(point.branch_flows_m3h) > 1 else 1 for point in points)
    chart = charts.curves(snapshot, pump, height=850 - 20 * lines - 35 * len(table))
    curves = [
        *section(_("Performance curves"), Paragraph(_caption(pump)), chart),
        *section(_("Operating points"), *table),
        *checks.data_source(pump),
    ]
    return [Sheet(selection), Sheet(curves)]


def alternatives(snapshot: Snapshot, pump: Candidate) -> list[Candidate]:
    return [other for other in snapshot.candidates if other is not pump][:ALTERNATIVES]


def _alternatives_table(snapshot: Snapshot, others: list[Candidate]) -> list[Block]:
    note = Paragraph(_("The NPSH margin is the worst case's."), quiet=True)
    return [listings.ranking(snapshot, others), note] if others else []


def headline(pump: Candidate) -> list[Block]:
    detail = configuration(pump)
    if pump.group.count > 1:
        detail += " · " + _("figures for each pump")
    figures = [
        (_("Flow"), number(pump.flow_m3h), "m³/h"),
        (_("Head"), number(pump.head_m), "m"),
        (_("Efficiency"), number(pump.efficiency_pct), "%"),
        (_("Shaft power"), number(pump.shaft_power_cv), "cv"),
        ("NPSHr", number(pump.npshr_m), "m"),
        (_("Motor"), rating_cv(pump.motor), "cv"),
    ]
    return [Title(family_name(pump.family), detail), Figures(figures)]


def _caption(pump: Candidate) -> str:
    return f"{family_name(pump.family)} · {configuration(pump)}"


def _pump(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    family, impeller = pump.family, pump.impeller
    nozzles = (family.suction_nozzle_mm, family.discharge_nozzle_mm)
    limits = known(
        ("", amount(family.max_temperature_c, "°C", None)),
        ("", amount(family.max_pressure_bar, "bar", None)),
    )
    diameters = (impeller.smallest_permitted_mm, impeller.largest_diameter_mm)
    span = "–".join(dict.fromkeys(number(d) for d in diameters)) + " mm"
    place = _("{rank} of {count}, with {score} points").format(
        rank=pump.rank, count=snapshot.found_text, score=number(pump.score)
    )
    rows = known(
        (_("Construction"), construction(family)),
        (_("Curve"), curve_origin(pump)),
        (_("Best efficiency point"), _best_point(pump.curve)),
        (_("Impeller range"), span if pump.diameter_mm else _("not published")),
        (_("Body diameter"), amount(family.body_diameter_mm, "mm", None)),
        (_("Free passage"), amount(family.free_passage_mm, "mm", None)),
        (
            _("Suction × discharge"),
            " × ".join(number(size, None) for size in nozzles) + " mm" if any(nozzles) else None,
        ),
        (_("Seal"), family.seal),
        (_("Limits"), "; ".join(limit for _label, limit in limits)),
        (_("Specific speed nq"), number(pump.specific_speed)),
        (_("Suction specific speed"), number(pump.suction_specific_speed, 0)),
        (_("Ranking"), place),
        (
            _("Price, all pumps") if pump.price != pump.unit_price else _("Price"),
            money(pump.price, snapshot),
        ),
    )
    return section(_("Pump"), Facts(rows))


def _best_point(curve: PumpCurve) -> str | None:
    if curve.bep_flow_m3h is None:
        return None
    flow, head = amount(curve.bep_flow_m3h, "m³/h"), amount(curve.bep_head_m, "m")
    return f"{flow}; {head}; {amount(curve.bep_efficiency_pct, '%')}"


def _performance(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    point = pump.operating_point
    figures = [
        (_("Flow") + " (m³/h)", pump.flow_m3h, point.pump_flow_m3h, 2),
        (_("Head") + " (m)", pump.head_m, point.pump_head_m, 2),
        (_("Efficiency") + " (%)", pump.efficiency_pct, point.efficiency_pct, 1),
        (_("Shaft power") + " (cv)", pump.shaft_power_cv, in_cv(point.shaft_power_kw), 2),
        (_("Shaft power") + " (kW)", pump.shaft_power_kw, point.shaft_power_kw, 2),
        (_("BEP flow") + " (%)", pump.bep_flow_pct, point.bep_flow_pct, 0),
        ("NPSHr (m)", pump.npshr_m, point.npshr_m, 2),
        (_("NPSHa") + " (m)", snapshot.duty.npsha_m, point.npsha_m, 2),
        (_("NPSH margin") + " (m)", pump.npsh_margin_m, point.npsh_margin_m, 2),
    ]
    rows = [
        (label, number(at_duty, decimals), number(at_point, decimals))
        for label, at_duty, at_point, decimals in figures
    ]
    head = [_("One pump"), pgettext("column", "At the duty"), pgettext("column", "Operating point")]
    return section(_("Performance"), Table(head, rows, "wrr"))


def _motor(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    motor, energy = pump.motor, pump.energy
    rows = [(_("Motor"), rating(motor))]
    if motor:
        kind = [_("{count} poles").format(count=motor.poles)]
        kind += [_("factory motor")] * motor.is_factory + [_("speed drive")] * pump.uses_drive
        rows += [
            (_("Type"), ", ".join(filter(None, [*kind, supply(motor)]))),
            (_("Reserve rule"), snapshot.reserve_rule),
            (_("Real reserve"), amount(motor.reserve_pct, "%", 0)),
            (_("Motor efficiency (typical)"), amount(motor.efficiency_pct, "%")),
        ]
    rows += [
        (_("No flow below"), speed(pump.min_useful_speed_rpm)),
        (_("Hydraulic power"), power(pump.hydraulic_power_kw)),
        (_("Input power"), power(pump.input_power_kw)),
        (_("Specific energy"), amount(pump.kwh_per_m3, "kWh/m³", 3)),
    ]
    if energy:
        rows += [
            (_("Energy a year"), amount(energy.kwh_per_year, "kWh", 0)),
            (_("Energy cost a year"), money(energy.cost_per_year, snapshot)),
            (_("Life-cycle cost"), money(energy.life_cycle_cost, snapshot)),
        ]
    return section(_("Motor and energy"), Facts([rows[0], *known(*rows[1:])]))
