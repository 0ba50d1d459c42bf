"""What the page and the report both say of an installed pump's assessment."""

from dataclasses import dataclass

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.schema import FamilySummary, PumpCurve
from hydraulics.field_test import system_head
from selection.presenting.formatting import amount, family_name, number, rating_cv, speed, stages
from selection.presenting.installed_words import payback
from selection.schema.installed import Adjustment, Assessment, Replacement, Saving
from selection.schema.snapshot import Pick
from service.charts.figure import draw
from service.charts.parts import Axis, Line, Panel, Point, floats
from service.charts.style import BLUE, DASHES, GREEN, INK, MUTED, ORANGE, ChartStyle
from service.notices import Notice
from service.numbers import UNKNOWN

Pair = tuple[str, str]


@dataclass(frozen=True)
class Option:
    """One way to meet the duty needed. A replacement has its `pump`."""

    name: str
    detail: str
    efficiency_pct: float | None
    input_power_kw: float | None
    saving: Saving
    warnings: list[Notice]
    obstacle: Notice | None = None
    pump: Pick | None = None

    @property
    def family(self) -> FamilySummary | None:
        return self.pump.family if self.pump else None

    @property
    def figures(self) -> list[str]:
        """In the order of `option_columns`."""
        saving = self.saving
        return [
            number(self.efficiency_pct),
            number(self.input_power_kw, 2),
            number(saving.saved_pct),
            number(saving.saved_kwh_per_year, 0),
            number(saving.saved_per_year, 0),
            number(saving.investment, 0),
            payback(saving),
        ]


def option_columns(found: Assessment) -> list[Pair]:
    """Each column's name and unit."""
    return [
        (_("Efficiency"), "%"),
        (_("Input power"), "kW"),
        (_("Energy saved"), "%"),
        (_("Saved a year"), "kWh"),
        (_("Saved a year"), found.currency),
        (_("Investment"), found.currency),
        (_("Payback"), ""),
    ]


def build(pump: PumpCurve | Pick) -> str:
    impeller = pump.diameter_mm and amount(pump.diameter_mm, "mm", None)
    parts = [impeller, speed(pump.speed_rpm), pump.stages > 1 and stages(pump.stages)]
    return " · ".join(part for part in parts if isinstance(part, str))


def adjustment_option(each: Adjustment) -> Option:
    share = amount(each.ratio and each.ratio * 100, "%")
    detail = {
        "throttle": _("closed until the flow is the one needed"),
        "trim": _("{share} of today's diameter").format(share=share),
        "speed": _("{share} of today's speed").format(share=share),
    }[each.method]
    if each.diameter_mm or each.speed_rpm:
        size = amount(each.diameter_mm, "mm", None) if each.diameter_mm else speed(each.speed_rpm)
        detail = f"{size} · {detail}"
    return Option(
        name=each.name.message,
        detail="" if each.obstacle else detail,
        efficiency_pct=each.efficiency_pct,
        input_power_kw=each.input_power_kw,
        saving=each.saving,
        warnings=each.warnings,
        obstacle=each.obstacle,
    )


def replacement_option(each: Replacement) -> Option:
    pump, detail = each.pump, build(each.pump)
    if motor := pump.motor:
        text = _("with its {power} cv motor") if motor.is_factory else _("needs a {power} cv motor")
        detail += f" · {text.format(power=rating_cv(motor))}"
    return Option(
        name=family_name(pump.family),
        detail=detail,
        efficiency_pct=pump.efficiency_pct,
        input_power_kw=pump.input_power_kw,
        saving=each.saving,
        warnings=[warning for warning in pump.warnings if warning.severity != "note"],
        pump=pump,
    )


def measured_facts(found: Assessment) -> list[Pair]:
    cost = found.cost_per_year
    facts = [
        (_("Hydraulic power"), amount(found.hydraulic_power_kw, "kW", 2)),
        (_("Shaft power"), amount(found.shaft_power_kw, "kW", 2)),
        (_("Efficiency of pump and motor"), amount(found.overall_efficiency_pct, "%")),
        (_("NPSH available at the gauge"), amount(found.npsha_m, "m")),
        (_("Specific energy"), amount(found.kwh_per_m3, "kWh/m³", 3)),
        (_("Energy a year"), amount(found.kwh_per_year, "kWh", 0)),
        (_("Its cost a year"), f"{found.currency}\xa0{number(cost, 0)}" if cost else UNKNOWN),
    ]
    return [fact for fact in facts if fact[1] != UNKNOWN]


def catalogue_facts(found: Assessment) -> list[Pair]:
    if not (new := found.catalogue):
        return []
    facts = [
        (_("Head when new, at this flow"), amount(new.head_m, "m")),
        _gap(new.head_fall_pct, "%", _("Head has fallen by"), _("Head is higher by")),
        (_("Efficiency when new, at this flow"), amount(new.efficiency_pct, "%")),
        _gap(
            new.efficiency_fall_pct,
            _("points"),
            _("Efficiency has fallen by"),
            _("Efficiency is higher by"),
        ),
        (_("Share of the best-efficiency flow"), amount(new.bep_flow_pct, "%", 0)),
    ]
    return [fact for fact in facts if fact[1] != UNKNOWN]


def _gap(fall: float | None, unit: str, fallen: str, risen: str) -> Pair:
    if fall is None:
        return fallen, UNKNOWN
    return risen if fall < 0 else fallen, amount(round(abs(fall), 1), unit)


def basis(found: Assessment) -> str:
    return _(
        "Every option delivers {flow} against {head}, and is compared with the measured power. "
        "A pump that is kept stays as worn as it is; a new one has its catalogue efficiency and a "
        "new motor of typical efficiency. Payback is the investment over a year's saving."
    ).format(flow=amount(found.need.flow_m3h, "m³/h"), head=amount(found.need.head_m, "m"))


def curve_chart(found: Assessment, *, style: ChartStyle) -> SafeString:
    """The measured point against the catalogue's curves, which `found` must have."""
    assert found.catalogue
    new, need, static = found.catalogue, found.need, found.selection.static_head_m
    head = Panel(style.head_axis(found.liquid.density_kg_m3), weight=2.4)
    efficiency = Panel(Axis(_("Efficiency"), "%", "η"), weight=1.3)
    flows, when_new, today = floats(new.curve.flow_m3h), _("Catalogue"), _("Today, estimated")
    for panel, values, ratio, measured, unit in (
        (head, new.curve.head_m, new.head_ratio, found.head_m, "m"),
        (efficiency, new.curve.efficiency_pct, new.efficiency_ratio, found.efficiency_pct, "%"),
    ):
        panel.add(Line(BLUE, flows, floats(values), 2.2, legend=when_new, readout=when_new))
        if ratio and ratio < 1:
            worn = floats(values) * ratio
            panel.add(Line(ORANGE, flows, worn, 1.5, DASHES[1], legend=today, readout=today))
        label = amount(measured, unit)
        panel.points.append(
            Point(INK, found.flow_m3h, measured, label=label, legend=_("Measured"), guides=True)
        )
    if static is not None:
        reach = np.linspace(0, 1.25 * max(need.flow_m3h, found.flow_m3h), 41)
        heads = floats([system_head(flow, need.flow_m3h, need.head_m, static) for flow in reach])
        name = _("System")
        head.add(Line(MUTED, reach, heads, 1.5, DASHES[2], legend=name, readout=name))
    if (need.flow_m3h, need.head_m) != (found.flow_m3h, found.head_m):
        head.points.append(Point(GREEN, need.flow_m3h, need.head_m, "square", legend=_("Needed")))
    return draw(
        [head, efficiency] if efficiency.lines else [head],
        style.flow_axis(),
        title=_("The measured point against the catalogue's curve"),
        style=style,
        is_demo=new.family.is_demo,
        start_x=found.flow_m3h,
    )
