"""The bill of materials as a spreadsheet, and a schedule to start from."""

from collections.abc import Iterator
from typing import Literal

from django.http import HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from selection.batches.examples import schedule_examples
from selection.presenting import formatting
from selection.presenting.installed_words import measured_text, saving_text
from selection.schema.batch import Bill, BillLine
from selection.schema.installed import Saving
from selection.schema.requirements import PROMPTS
from selection.schema.shared_models import SharedModel
from selection.schema.snapshot import Pick
from service.api.errors import describe
from service.api.operations import download
from service.notices import Notice, gravest_first
from service.numbers import format_number
from service.schemas import InputError
from service.spreadsheets import XLSX_CONTENT_TYPE, write_csv, write_xlsx

FileFormat = Literal["csv", "xlsx"]
MEDIA_TYPES = {"csv": "text/csv", "xlsx": XLSX_CONTENT_TYPE}
Row = list[object]


def bill_file(bill: Bill, file_format: FileFormat, delimiter: str | None = None) -> HttpResponse:
    """CSV has one row a line and nothing else; XLSX adds alternatives, totals and shared models."""
    sheets = {
        _("Bill of materials"): list(_line_rows(bill)),
        _("Alternatives"): list(_alternative_rows(bill)),
        _("Totals"): list(_total_rows(bill)),
    }
    if models := bill.shared_models:
        sheets[_("Shared models")] = list(_shared_rows(bill, models))
    name = _("bill-of-materials")
    return _file(sheets, f"{name}-{bill.id.hex[:8]}", file_format, delimiter)


def _column_names() -> dict[str, str]:
    """The template's headers, by the field that each fills."""
    return {
        "tag": "Tag",
        "flow_m3h": _("Flow (m³/h)"),
        "head_m": _("Head (m)"),
        "static_head_m": _("Static head (m)"),
        "npsha_m": _("NPSH available (m)"),
        "quantity": _("Quantity"),
        "pumps.standby": _("Standby pumps"),
        "liquid.temperature_c": _("Temperature (°C)"),
        "manufacturers": _("Manufacturer"),
    }


def _other_fields() -> dict[str, str]:
    """What a schedule may have besides, for naming it in an error."""
    return {
        **{
            name: str(prompt.label)
            for name, prompt in PROMPTS.items()
            if name not in _column_names()
        },
        "liquid": _("Liquid"),
        "liquid.density_kg_m3": _("Density"),
        "liquid.viscosity_cst": _("Viscosity"),
        "liquid.viscosity_cp": _("Viscosity"),
        "liquid.vapor_pressure_kpa": _("Vapour pressure"),
        "liquid.solids": _("Solids"),
        "liquid.solids_mm": _("Solids") + " (mm)",
        "pumps": _("Pumps"),
        "pumps.min_count": _("Pumps running"),
        "pumps.arrangement": _("Arrangement"),
        "pump_types": _("Type of pump"),
        "well": _("Well"),
        "well.casing_mm": _("Casing bore"),
        "poles": _("Poles"),
        "fire_pump": _("Fire pump"),
        "well.static_level_m": _("Static level"),
        "well.dynamic_level_m": _("Dynamic level"),
        "well.setting_depth_m": _("Setting depth"),
        "wet_well.starts_per_hour": _("Starts an hour"),
        "wet_well.inflow_m3h": _("Average inflow"),
        "wet_well.plan_area_m2": _("Plan area"),
        "energy.hours_per_year": _("Running hours a year"),
        "energy.tariff_per_kwh": _("Tariff"),
        "energy.hours_per_day": _("Hours a day"),
        "energy.tariff_per_mwh": _("Tariff"),
        "installation": _("Levels and pipes"),
        **{f"installation.discharge.{n}.nominal_mm": _("Pipe DN") for n in (0, 1)},
        "installation.suction.0.nominal_mm": _("Suction DN"),
        "line.suction_lift_m": _("Suction lift"),
        "line.suction_length_m": _("Suction length"),
        "line.suction_nominal_mm": _("Suction DN"),
        "line.riser_material": _("Riser material"),
        "line.riser_nominal_mm": _("Riser DN"),
        "line.pipe_material": _("Pipe material"),
        "line.pipe_length_m": _("Pipe length"),
        "line.pipe_nominal_mm": _("Pipe DN"),
        "line.outlet_level_m": _("Outlet level"),
        "line.outlet_pressure_bar": _("Outlet pressure"),
        "installed.flow_m3h": _("Measured flow"),
        "installed.suction_pressure_bar": _("Suction pressure"),
        "installed.discharge_pressure_bar": _("Discharge pressure"),
        "installed.suction_bore_mm": _("Suction bore"),
        "installed.discharge_bore_mm": _("Discharge bore"),
        "installed.gauge_height_m": _("Height between the gauges"),
        "installed.input_power_kw": _("Electrical power"),
        "installed.motor_efficiency_pct": _("Efficiency of the motor"),
        "installed.valve_loss_m": _("Valve loss"),
        "installed.costs.installing": _("Installation cost"),
    }


def template_file(file_format: FileFormat, delimiter: str | None = None) -> HttpResponse:
    rows: list[Row] = [
        [*_column_names().values()],
        ["P-101", 50, 58, 40, 6, 1, 1, None, None],
        ["P-102", 27.5, 32, None, 4.5, 2, None, 60, None],
        ["P-103", 180, 45, None, None, None, None, None, None],
    ]
    return _file({_("Pump schedule"): rows}, _("pump-schedule"), file_format, delimiter)


def examples_file() -> HttpResponse:
    """A sheet for each job that has columns of its own."""
    names = _column_names() | _other_fields()
    sheets: dict[str, list[Row]] = {}
    for title, tag, cells in schedule_examples():
        headers = [
            f"{names[field]} ({unit})" if unit else names[field] for field, unit, _v in cells
        ]
        sheets[title] = [["Tag", *headers], [tag, *(value for *_header, value in cells)]]
    return _file(sheets, _("schedule-examples"), "xlsx", None)


def _file(
    sheets: dict[str, list[Row]], name: str, file_format: FileFormat, delimiter: str | None
) -> HttpResponse:
    if file_format == "xlsx":
        content = write_xlsx(sheets)
    else:
        # What the reader's own spreadsheet program expects.
        usual = ";" if (get_language() or "").startswith("pt") else ","
        content = write_csv(next(iter(sheets.values())), delimiter or usual)
    return download(content, MEDIA_TYPES[file_format], f"{name}.{file_format}")


def status_name(line: BillLine) -> str:
    names = {"selected": _("selected"), "no_pump": _("no pump fits"), "invalid": _("invalid line")}
    return names[line.status]


def remarks(line: BillLine) -> list[str]:
    """Why a line has no pump, or else the warnings about it, each with its severity."""
    return [*_graded(warnings_of(line)), *faults(line)]


def warnings_of(line: BillLine) -> list[Notice]:
    return gravest_first([*line.warnings, *(pump_warnings(line.pump) if line.pump else [])])


def faults(line: BillLine) -> list[str]:
    """Why a line has no pump."""
    if line.errors:
        found = describe(InputError(line.errors), _column_names() | _other_fields())
        return [f"{line.place}: {found}" if line.place else found]
    advice = [each.message for each in line.advice]
    if not (miss := line.nearest_miss):
        return advice
    name = formatting.labelled_name(miss.family)
    reasons = " ".join(reason.message for reason in miss.reasons)
    return [_("Nearest miss, {pump}: {reasons}").format(pump=name, reasons=reasons), *advice]


def pump_warnings(pump: Pick) -> list[Notice]:
    """A demonstration pump is marked beside its name instead."""
    return gravest_first(warning for warning in pump.warnings if warning.code != "demo_data")


def _graded(warnings: list[Notice]) -> list[str]:
    return [f"{warning.severity_name}: {warning.message}" for warning in warnings]


def marks(line: BillLine, pump: Pick, currency: str) -> list[str]:
    """If it is the line's cheapest or least power-hungry, and by how much against the bill's."""
    own = [mark for mark in line.highlights if mark.rank == pump.rank]
    changes = [formatting.highlight_changes(mark, currency) for mark in own[:1]]
    return [*map(formatting.highlight_name, own), *filter(None, changes)]


def measured(line: BillLine) -> str:
    return measured_text(line.installed) if line.installed else ""


def saving(line: BillLine, pump: Pick, currency: str) -> str:
    """If this pump replaced the line's installed one."""
    return saving_text(line.installed.savings[pump.rank - 1], currency) if line.installed else ""


def _replacement_headers(bill: Bill) -> Row:
    if not any(line.installed for line in bill.lines):
        return []
    saved = _("Saved a year, each ({unit})")
    return [
        _("Measured head (m)"),
        _("Measured efficiency (%)"),
        saved.format(unit="kWh"),
        saved.format(unit=bill.currency),
        _("Payback (years)"),
    ]


def _replacement_cells(line: BillLine, pump: Pick | None) -> Row:
    if not (old := line.installed):
        return []
    new = old.savings[pump.rank - 1] if pump else Saving()
    return [
        round(old.head_m, 2),
        round(old.efficiency_pct, 1),
        _rounded(new.saved_kwh_per_year, 0),
        _rounded(new.saved_per_year, 2),
        _rounded(new.payback_years, 2),
    ]


def line_name(line: BillLine) -> str:
    return line.tag or f"{_('Line')} {line.line}"


def model_name(model: SharedModel) -> str:
    parts = [formatting.labelled_name(model.family), _("{count} poles").format(count=model.poles)]
    return ", ".join(parts + [formatting.stages(model.stages)] * (model.stages > 1))


def make_up(pump: Pick) -> str:
    """What sets it apart from one single-stage pump at a fixed speed."""
    parts = [
        formatting.stages(pump.stages) if pump.stages > 1 else "",
        formatting.grouping(pump) if pump.group.count + pump.group.standby > 1 else "",
        _("Variable-speed drive") if pump.uses_drive else "",
    ]
    return " · ".join(filter(None, parts))


def pump_summary(pump: Pick, currency: str) -> str:
    each = _("{currency} {price} each").format(
        currency=currency, price=format_number(pump.unit_price, 2)
    )
    parts = [
        formatting.labelled_name(pump.family),
        formatting.amount(pump.diameter_mm, "mm", None) if pump.diameter_mm else "",
        formatting.speed(pump.speed_rpm),
        formatting.amount(pump.efficiency_pct, "%") if pump.efficiency_pct else "",
        formatting.rating(pump.motor) if pump.motor else "",
        make_up(pump),
        each if pump.unit_price is not None else "",
    ]
    return " · ".join(filter(None, parts))


def _pump_headers(currency: str) -> Row:
    return [
        _("Manufacturer"),
        _("Pump"),
        _("Demonstration data"),
        _("Impeller (mm)"),
        _("Speed (rpm)"),
        _("Stages"),
        _("Arrangement"),
        _("Efficiency (%)"),
        _("Shaft power (kW)"),
        "NPSHr (m)",
        _("Motor (cv)"),
        _("Motor (kW)"),
        _("Poles"),
        _("Variable-speed drive"),
        _("Unit price ({currency})").format(currency=currency),
    ]


def _pump_cells(pump: Pick) -> Row:
    motor = pump.motor
    return [
        pump.family.manufacturer,
        pump.family.name,
        _("yes: a fictional pump") if pump.family.is_demo else None,
        pump.diameter_mm,
        round(pump.speed_rpm),
        pump.stages,
        formatting.grouping(pump),
        _rounded(pump.efficiency_pct, 1),
        _rounded(pump.shaft_power_kw, 2),
        _rounded(pump.npshr_m, 2),
        *((round(motor.rating_cv, 2), motor.rating_kw, motor.poles) if motor else [None] * 3),
        _("yes") if pump.uses_drive else None,
        pump.unit_price,
    ]


def _rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else round(value, decimals)


def _line_rows(bill: Bill) -> Iterator[Row]:
    pump_headers = _pump_headers(bill.currency)
    yield [
        *(_("Line"), "Tag", _("Status"), _("Flow (m³/h)"), _("Head (m)")),
        *pump_headers,
        _("Quantity"),
        _("Price ({currency})").format(currency=bill.currency),
        _("Alternatives"),
        _("Remarks"),
        _("Critical warning"),
        _("Rank"),
        _("First answer"),
        _("Reference"),
        *(measured_headers := _replacement_headers(bill)),
    ]
    for line in bill.lines:
        yield [
            *(line.line, line.tag, status_name(line)),
            *(_rounded(line.flow_m3h, 4), _rounded(line.head_m, 2)),
            *(_pump_cells(line.pump) if line.pump else [None] * len(pump_headers)),
            line.quantity,
            line.price,
            " | ".join(pump_summary(pump, bill.currency) for pump in line.alternatives),
            " ".join(remarks(line)),
            _("yes") if line.is_critical else None,
            line.pump and line.pump.rank,
            line.first_answer and pump_summary(line.first_answer, bill.currency),
            line.reference or None,
            *(_replacement_cells(line, line.pump) or [None] * len(measured_headers)),
        ]


def _alternative_rows(bill: Bill) -> Iterator[Row]:
    yield [_("Line"), "Tag", _("Rank"), *_pump_headers(bill.currency), _("Remarks")]
    for line in bill.lines:
        for pump in line.alternatives:
            marked = "; ".join(marks(line, pump, bill.currency))
            said = [f"{text}." for text in (marked, saving(line, pump, bill.currency)) if text]
            said += _graded(pump_warnings(pump))
            yield [line.line, line.tag, pump.rank, *_pump_cells(pump), " ".join(said)]


def _shared_rows(bill: Bill, models: list[SharedModel]) -> Iterator[Row]:
    yield [_("Pump"), _("Line"), "Tag", _("Rank"), _("On the bill")]
    for model in models:
        for each in model.lines:
            tag, is_chosen = bill.lines[each.line - 1].tag, _("yes") if each.is_chosen else None
            yield [model_name(model), each.line, tag, each.rank, is_chosen]


def _total_rows(bill: Bill) -> Iterator[Row]:
    totals = bill.totals
    yield [_("Totals of the bill of materials"), bill.reference]
    yield [_("Lines with a pump"), totals.selected]
    yield [_("Lines with no pump"), totals.no_pump]
    yield [_("Invalid lines"), totals.invalid]
    yield [_("Lines with no price"), totals.unpriced]
    yield [_("Pumps to buy"), totals.quantity]
    yield [_("Sum of the known prices") + f" ({bill.currency})", totals.subtotal]
    if bill.first_totals:
        yield [_("The same, for the first answer"), bill.first_totals.subtotal]
    if critical := bill.critical_lines:
        yield [_("Lines with a critical warning"), len(critical)]
    if totals.has_demo_data:
        yield [_("Demonstration data: pumps so marked are fictional, and not for purchase.")]
    for note in bill.notes:
        yield [note]
