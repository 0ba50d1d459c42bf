"""The economic diameter of the main, and the years of the plan."""

from django.utils.translation import gettext as _

from hydraulics.pipes import velocity
from hydraulics.units import M3H, MM
from reports.blocks import Block, Chart, Heading, Paragraph, Steps, Table
from reports.content.calculation.pipes import unit_loss
from reports.content.charts import printed_style
from reports.content.checks import graded
from reports.formulas import cost_equation, equation, precise
from selection.presenting import station
from selection.presenting.plan_chart import plan_chart
from selection.schema.economic_diameter import EconomicDiameter, SizeCost
from selection.schema.plan import PlanRun, PlanWorking, PlanYear
from selection.schema.snapshot import Candidate, Snapshot

# The later years repeat these steps with other numbers, which the table has.
_YEARS_WORKED = 3


def economic_diameter(snapshot: Snapshot) -> Steps:
    study, terms = snapshot.economic_diameter, snapshot.request.energy
    if not (study and terms):
        return []
    best, rate = study.best, terms.discount_rate_pct / 100
    purpose = _(
        "The economic size has the least present cost, of its pipe and of the energy over {years} "
        "years at {rate} a year, among those within their pressure class."
    ).format(years=terms.years, rate=precise(terms.discount_rate_pct, "%"))
    factor = "F = (1 - (1 + i)**-n) / i" if rate else "F = n"
    outcome = _("The economic size is {size}, which this design adopts.")
    if not best.is_in_use:
        outcome = _("The economic size is {size}. This design keeps another.")
    return [
        Paragraph(purpose),
        *_table(station.sizes_table(study, snapshot.currency), study.sizes.index(best)),
        Paragraph(outcome.format(size=station.size_name(best))),
        graded(study.warnings),
        Heading(_("Working for {size}").format(size=station.size_name(best)), 2),
        equation(
            _("Present value factor"), factor, study.present_value_factor, i=rate, n=terms.years
        ),
        *_head(snapshot, best),
        *_costs(snapshot, study, best),
        Heading(_("The same steps for each size"), 2),
        _workings(study, snapshot.currency),
    ]


def _head(snapshot: Snapshot, size: SizeCost) -> Steps:
    pipe = size.pipes[0]
    values = {
        "q": pipe.flow_m3h * M3H,
        "D": pipe.inner_diameter_mm * MM,
        "J": pipe.unit_loss_m_per_m,
        "L_t": sum(each.total_length_m for each in size.pipes),
        "ΣK": sum(each.k_total for each in size.pipes),
        "v": size.velocity_m_s,
        "h": size.loss_m,
        "H_0": size.head_m - size.loss_m,
    }
    loss = "h = J * L_t" + (" + ΣK * v**2 / (2 * g)" if values["ΣK"] else "")
    total = _("Total head; H0 is the static head and the other losses")
    return [
        equation(_("Velocity"), "v = 4 * q / (π * D**2)", size.velocity_m_s, "m/s", **values),
        *unit_loss(pipe, snapshot.liquid),
        equation(_("Loss in the main, with its fittings"), loss, size.loss_m, "m", **values),
        equation(total, "H = H_0 + h", size.head_m, "m", **values),
    ]


def _costs(snapshot: Snapshot, study: EconomicDiameter, size: SizeCost) -> Steps:
    assert snapshot.request.energy
    steps: Steps = []
    loads: dict[str, float] = {}
    terms = []
    for position, load in enumerate(size.loads, 1):
        index = f"_{position}" if len(size.loads) > 1 else ""
        loads |= {f"P{index}": load.input_power_kw, f"t{index}": load.hours}
        terms.append(f"P{index} * t{index}")
        steps.append(
            equation(
                _("Input power"),
                f"P{index} = ρ * g * Q * H / (36000 * η)",
                load.input_power_kw,
                "kW",
                ρ=snapshot.liquid.density_kg_m3,
                Q=load.flow_m3h,
                H=load.head_m,
                η=study.overall_efficiency_pct,
            )
        )
    values = {
        "E": size.kwh_per_year,
        "T": snapshot.request.energy.tariff_per_kwh,
        "F": study.present_value_factor,
        "c": size.cost_per_m,
        "L": study.length_m,
        "C_T": size.pipe_cost,
        "C_E": size.energy_present_value,
    }
    costs = (
        (_("Energy, present value"), "C_E = F * E * T", size.energy_present_value),
        (_("Pipe cost"), "C_T = c * L", size.pipe_cost),
        (_("Present cost"), "C = C_T + C_E", size.present_cost),
    )
    return [
        *steps,
        equation(_("Energy a year"), f"E = {' + '.join(terms)}", size.kwh_per_year, "kWh", **loads),
        *(cost_equation(*cost, snapshot.currency, **values) for cost in costs),
    ]


def _workings(study: EconomicDiameter, currency: str) -> Table:
    head = [_("Size"), "D\n(mm)", "J\n(m/m)", "Lt\n(m)", "h\n(m)", "H\n(m)", "E\n(kWh)"]
    rows = [
        [
            station.size_name(size),
            precise(size.inner_diameter_mm),
            precise(size.pipes[0].unit_loss_m_per_m),
            precise(sum(pipe.total_length_m for pipe in size.pipes)),
            *map(precise, (size.loss_m, size.head_m, size.kwh_per_year, size.cost_per_m)),
        ]
        for size in study.sizes
    ]
    return Table([*head, f"c\n({currency}/m)"], rows, "wrrrrrrr")


def plan(snapshot: Snapshot, pump: Candidate) -> Steps:
    table, working = station.plan_table(snapshot, pump), pump.plan_working
    if not (table and working):
        return []
    steps = [
        *_table(table),
        Chart(plan_chart(snapshot, pump, printed_style(360)), _("The plan, year by year")),
    ]
    for year in [*pump.plan[:_YEARS_WORKED], working.end]:
        steps += _year(snapshot, working, year)
    return steps


def _year(snapshot: Snapshot, working: PlanWorking, year: PlanYear) -> Steps:
    run, running = year.levels[0], _("{count} running").format(count=year.pumps_running)
    values = {
        "Q": run.flow_m3h or 0,
        "Q_n": year.flow_m3h,
        "H": run.head_m or 0,
        "ρ": snapshot.liquid.density_kg_m3,
        "η": run.efficiency_pct or 0,
        "η_m": run.supply_efficiency_pct or 0,
        "T": working.day_hours,
        "t": run.hours_per_day or 0,
        "P": run.input_power_kw or 0,
    }
    power = "P = ρ * g * Q * H / (360 * η * η_m)"
    return [
        Heading(f"{station.year_name(year)} · {running} · {run.scenario.message}", 2),
        equation(
            _("Hours a day, for the flow needed Qn"),
            "t = T * Q_n / Q",
            run.hours_per_day,
            "h",
            **values,
        ),
        _main_velocity(run, working),
        equation(_("Input power"), power, run.input_power_kw, "kW", **values),
        equation(_("Energy a day"), "E = P * t", run.kwh_per_day, "kWh", **values),
    ]


def _main_velocity(run: PlanRun, working: PlanWorking) -> Block | None:
    if not (run.flow_m3h and run.velocity_m_s and working.main_bore_mm):
        return None
    bore = working.main_bore_mm * MM
    abreast = round(velocity(run.flow_m3h * M3H, bore) / run.velocity_m_s)
    formula = f"v = 4 * Q / (3600 * {'N * ' if abreast > 1 else ''}π * D**2)"
    return equation(
        _("Velocity"), formula, run.velocity_m_s, "m/s", Q=run.flow_m3h, D=bore, N=abreast
    )


def _table(table: station.StationTable, highlight: int | None = None) -> Steps:
    head = [f"{name}\n({unit})" if unit else name for name, unit in table.head]
    columns = ("wW" if table.text_columns > 1 else "W").ljust(len(head), "r")
    return [
        Table(head, table.rows, columns, highlight),
        Paragraph(" ".join(table.notes), quiet=True),
    ]
