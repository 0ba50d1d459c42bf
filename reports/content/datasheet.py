"""The datasheet: the selection on one page and the curves on another."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from catalog.schema import PumpCurve
from catalog.seals import seal_name
from reports.blocks import (
    Block,
    Columns,
    Facts,
    Figures,
    Paragraph,
    Row,
    SinglePage,
    Table,
    Title,
    known,
    section,
)
from reports.content import charts, checks, listings
from reports.content.comparison import tariff
from reports.content.conditions import service_conditions
from reports.content.scenarios import governing, operating_points
from reports.content.units import (
    figure,
    motor_figure,
    power_figure,
    power_with_kw,
)
from selection.presenting.formatting import (
    amount,
    configuration,
    construction,
    curve_origin,
    family_name,
    flow_text,
    head_text,
    item_summary,
    item_terms,
    money,
    motor_origin,
    number,
    rating,
    round_money,
    service_factor,
    shut_off_head,
    speed,
    supply,
)
from selection.schema.snapshot import Candidate, Pick, Snapshot
from service.display_units import Unit, active_units

ALTERNATIVES = 4
_NOTABLE_EXCESS = 1.02
_OTHER_ITEMS = 3


def datasheet(
    snapshot: Snapshot, pump: Candidate, opening: list[Block], label: str = ""
) -> list[Block]:
    """`label` names the second page, where the footer cannot."""
    others = alternatives(snapshot, pump)
    selection = [
        *opening,
        *headline(pump),
        Columns([service_conditions(snapshot), _pump(snapshot, pump)]),
        Columns([_performance(snapshot, pump), _motor(snapshot, pump)]),
        *section(
            _("Checks and warnings"), checks.checks(pump, snapshot), checks.warnings(snapshot, pump)
        ),
        *section(_("Alternatives"), *_alternatives_table(snapshot, others)),
    ]
    points = governing(pump)
    table = operating_points(snapshot, pump, points)
    lines = sum(2 if len(point.branch_flows_m3h) > 1 else 1 for point in points)
    lines += 2 * len(pump.barred_scenarios)
    chart = charts.curves(snapshot, pump, height=850 - 20 * lines - 35 * len(table))
    curves = [
        *section(_("Performance curves"), Paragraph(_caption(pump, label)), chart),
        *section(_("Operating points"), *table),
        *checks.data_source(pump),
    ]
    return [SinglePage(selection), SinglePage(curves)]


def alternatives(snapshot: Snapshot, pump: Candidate) -> list[Candidate]:
    return [other for other in snapshot.candidates if other is not pump][:ALTERNATIVES]


def _alternatives_table(snapshot: Snapshot, others: list[Candidate]) -> list[Block]:
    note = Paragraph(_("The NPSH margin is the worst case's."), quiet=True)
    return [listings.ranking(snapshot, others), note] if others else []


def headline(pump: Pick) -> list[Block]:
    detail = configuration(pump)
    if pump.group.count > 1:
        detail += " · " + _("figures for each pump")
    units = active_units()
    figures = [
        (_("Flow"), figure(pump.flow_m3h, units.flow, 1), str(units.flow)),
        (_("Head"), figure(pump.head_m, units.head, 1), str(units.head)),
        (_("Efficiency"), number(pump.efficiency_pct), "%"),
        (_("Shaft power"), power_figure(pump.shaft_power_kw, 1), str(units.power)),
        ("NPSHr", figure(pump.npshr_m, units.length, 1), str(units.length)),
        (_("Motor"), motor_figure(pump.motor), units.motor),
    ]
    return [Title(family_name(pump.family), detail), Figures(figures)]


def _caption(pump: Candidate, label: str) -> str:
    return " · ".join(filter(None, [label, family_name(pump.family), configuration(pump)]))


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
    others = [item_summary(item, snapshot.currency, with_terms=False) for item in pump.other_items]
    rows = known(
        (_("Item code"), pump.sku),
        (_("Material"), pump.item.material if pump.item else None),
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
        (_("Seal"), seal_name(family.seal)),
        (_("Limits"), "; ".join(limit for _label, limit in limits)),
        (_("Specific speed nq"), number(pump.specific_speed)),
        (_("Suction specific speed"), number(pump.suction_specific_speed, 0)),
        (_("Ranking"), place if len(snapshot.candidates) > 1 else None),
        (
            _("Price, all pumps") if pump.price != pump.unit_price else _("Price"),
            money(pump.price, snapshot),
        ),
        (_("Terms"), item_terms(pump.item) if pump.item else None),
        (_("Other items"), "\n".join(others[:_OTHER_ITEMS] + ["…"] * (len(others) > _OTHER_ITEMS))),
    )
    return section(_("Pump"), Facts(rows))


def _best_point(curve: PumpCurve) -> str | None:
    if curve.bep_flow_m3h is None:
        return None
    flow, head = flow_text(curve.bep_flow_m3h), head_text(curve.bep_head_m)
    return f"{flow}; {head}; {amount(curve.bep_efficiency_pct, '%')}"


def excess_head(snapshot: Snapshot, pump: Candidate) -> float | None:
    """Of one pump at the duty flow, where it is more than rounding the impeller leaves."""
    asked = snapshot.duty.head_m / (pump.group.count if pump.group.arrangement == "series" else 1)
    is_told = any(warning.code == "excess_head" for warning in pump.warnings)
    return pump.head_m - asked if is_told or pump.head_m > asked * _NOTABLE_EXCESS else None


def _performance(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    point, units = pump.operating_point, active_units()

    def row(label: str, unit: Unit, *values: float | None) -> Row:
        return [f"{label} ({unit})", *(figure(value, unit) for value in values)]

    excess, powers = excess_head(snapshot, pump), (pump.shaft_power_kw, point.shaft_power_kw)
    in_kw = [_("Shaft power") + " (kW)", *(number(each, 2) for each in powers)]
    in_chosen = [_("Shaft power") + f" ({units.power})", *map(power_figure, powers)]
    rows = [
        row(_("Flow"), units.flow, pump.flow_m3h, point.pump_flow_m3h),
        row(_("Head"), units.head, pump.head_m, point.pump_head_m),
        *([row(_("Head above the duty's"), units.head, excess, None)] if excess else []),
        [_("Efficiency") + " (%)", number(pump.efficiency_pct), number(point.efficiency_pct)],
        *([in_kw] if in_chosen == in_kw else [in_chosen, in_kw]),
        ["Q/Q_BEP (%)", number(pump.bep_flow_pct, 0), number(point.bep_flow_pct, 0)],
        row("NPSHr", units.length, pump.npshr_m, point.npshr_m),
        row(_("NPSHa"), units.length, snapshot.duty.npsha_m, point.npsha_m),
        row(_("NPSH margin"), units.length, pump.npsh_margin_m, point.npsh_margin_m),
    ]
    head = [_("One pump"), pgettext("column", "At the duty"), pgettext("column", "Operating point")]
    return section(_("Performance"), Table(head, rows, "wrr"), _range(pump))


def _range(pump: Candidate) -> Facts:
    minimum = flow_text(pump.min_flow_m3h or None)
    if pump.min_flow_m3h:
        basis = _("stated by the maker") if pump.min_flow_basis == "maker" else _("adopted")
        minimum = f"{minimum} ({basis})"
    shut_off = shut_off_head(pump)
    return Facts(
        known(
            (_("Shut-off head"), head_text(shut_off) if shut_off else _("not published")),
            (_("Minimum flow"), minimum),
            (_("No flow below"), speed(pump.min_useful_speed_rpm)),
        )
    )


def _motor(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    motor = pump.motor
    rows = []
    if motor:
        kind = [_("{count} poles").format(count=motor.poles)]
        kind += [motor_origin(motor)] + [_("speed drive")] * pump.uses_drive
        rows = [(_("Type"), ", ".join(filter(None, [*kind, supply(motor)])))]
        rows.append((_("Service factor"), service_factor(motor)))
    if motor and motor.derating < 1:
        rows.append((_("Rating left at the site"), amount(100 * motor.derating, "%", 0)))
    if motor and motor.reserve_pct is not None:
        rows += [
            (_("Reserve rule"), snapshot.reserve_rule),
            (_("Real reserve"), amount(motor.reserve_pct, "%", 0)),
            (_("Motor efficiency (typical)"), amount(motor.efficiency_pct, "%")),
        ]
    rows += [
        (_("Hydraulic power"), power_with_kw(pump.hydraulic_power_kw)),
        (_("Input power"), power_with_kw(pump.input_power_kw)),
    ]
    facts = Facts([(_("Motor"), rating(motor)), *known(*rows)])
    if pump.group.count == 1:
        return section(_("Motor and energy"), facts, _energy(snapshot, pump))
    title = _("Energy of the {count} running pumps").format(count=pump.group.count)
    return [*section(_("Motor of each pump"), facts), *section(title, _energy(snapshot, pump))]


def _energy(snapshot: Snapshot, pump: Candidate) -> Facts:
    """Of the whole station, with the hours and the tariff that its figures rest on."""
    if pump.input_power_kw is None:
        return Facts([(_("Energy"), _("unknown: power is not published"))])
    energy, asked, currency = pump.energy, snapshot.request.energy, snapshot.currency
    rows = [(_("Specific energy"), amount(pump.kwh_per_m3, "kWh/m³", 3))]
    if pump.group.count > 1:
        rows.insert(0, (_("Input power"), power_with_kw(pump.costs.input_power_kw)))
    if energy and asked:
        profile = [
            _("{time} of the time at {flow} of the flow").format(
                time=amount(step.time_pct, "%", None), flow=amount(step.flow_pct, "%", None)
            )
            for step in asked.load_profile
        ]
        rows += [
            (_("Running hours a year"), amount(asked.hours_per_year, "h", None)),
            (_("Load profile"), "; ".join(profile)),
            (_("Energy a year"), amount(energy.kwh_per_year, "kWh", 0)),
            (_("Tariff"), tariff(snapshot)),
            (_("Energy cost a year"), round_money(energy.cost_per_year, currency)),
        ]
        if energy.life_cycle_cost is not None:
            text = _("{cost} in {years} years, at {rate}").format(
                cost=round_money(energy.life_cycle_cost, currency),
                years=asked.years,
                rate=amount(asked.discount_rate_pct, "%", None),
            )
            rows.append((_("Life-cycle cost"), text))
    return Facts(known(*rows))
