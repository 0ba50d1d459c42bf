"""The bill of materials as a spreadsheet, and a schedule to start from."""

from collections.abc import Iterator
from typing import Literal

from django.http import HttpResponse
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from selection.batches.examples import TEMPLATE_UNITS, schedule_examples, template_lines
from selection.batches.labels import column_names, other_fields
from selection.batches.own_bill import carried_duty, duty_header
from selection.presenting import formatting
from selection.presenting.installed_words import measured_text, saving_text
from selection.schema.batch import Bill, BillLine, Schedule
from selection.schema.changes import LineState
from selection.schema.installed import Saving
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


def bill_file(
    bill: Bill,
    file_format: FileFormat,
    delimiter: str | None = None,
    schedule: Schedule | None = None,
) -> HttpResponse:
    """CSV has one row a line and nothing else; XLSX adds alternatives, totals and shared models.

    With the `schedule` that the bill answers, the file can be uploaded again.
    """
    sheets = {
        _("Bill of materials"): list(_line_rows(bill, schedule)),
        _("Alternatives"): list(_alternative_rows(bill)),
        _("Totals"): list(_total_rows(bill)),
    }
    if models := bill.shared_models:
        sheets[_("Shared models")] = list(_shared_rows(bill, models))
    name = _("bill-of-materials")
    return table_file(sheets, f"{name}-{bill.id.hex[:8]}", file_format, delimiter)


def template_file(file_format: FileFormat, delimiter: str | None = None) -> HttpResponse:
    names = column_names() | other_fields()
    units = dict.fromkeys(column_names(), "") | TEMPLATE_UNITS
    rows: list[Row] = [[_header(names[field], unit) for field, unit in units.items()]]
    rows += [[line.get(field) for field in units] for line in template_lines()]
    return table_file({_("Pump schedule"): rows}, _("pump-schedule"), file_format, delimiter)


def examples_file() -> HttpResponse:
    """A sheet for each job that has columns of its own."""
    names = column_names() | other_fields()
    sheets: dict[str, list[Row]] = {}
    for title, tag, cells in schedule_examples():
        headers = [_header(names[field], unit) for field, unit, _value in cells]
        sheets[title] = [["Tag", *headers], [tag, *(value for *_header, value in cells)]]
    return table_file(sheets, _("schedule-examples"), "xlsx", None)


def _header(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def table_file(
    sheets: dict[str, list[Row]], name: str, file_format: FileFormat, delimiter: str | None
) -> HttpResponse:
    if file_format == "xlsx":
        content = write_xlsx(sheets)
    else:
        # What the reader's own spreadsheet program expects.
        usual = ";" if (get_language() or "").startswith("pt") else ","
        content = write_csv(next(iter(sheets.values())), delimiter or usual)
    return download(content, MEDIA_TYPES[file_format], f"{name}.{file_format}")


def status_name(line: BillLine | LineState) -> str:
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
        found = describe(InputError(line.errors), column_names() | other_fields())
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


def liquid_text(line: BillLine) -> str:
    """What the line was selected for. Empty for an invalid line, and in an older bill."""
    if not (liquid := line.liquid):
        return ""
    parts = [formatting.liquid_name(line.liquid_name, liquid.is_water)]
    if not liquid.is_water:
        parts.append(f"{liquid.density_kg_m3:.0f}\xa0kg/m³")
        parts.append(formatting.amount(float(f"{liquid.viscosity_cst:.4g}"), "cSt", None))
    if liquid.temperature_c is not None:
        parts.append(formatting.amount(round(liquid.temperature_c, 1), "°C", None))
    if liquid.solids_mm:
        size = formatting.amount(round(liquid.solids_mm, 1), "mm", None)
        parts.append(_("solids up to {size}").format(size=size))
    else:
        parts.append(_("with solids") if liquid.solids else _("no solids"))
    return ", ".join(filter(None, parts))


def quantity_text(line: BillLine) -> str:
    if not line.pump:
        return ""
    group = line.pump.group
    each = _("{count} running").format(count=group.count)
    if group.standby:
        each = (
            "(" + _("{running} + {count} standby").format(running=each, count=group.standby) + ")"
        )
    times = ngettext("{count} duty", "{count} duties", line.times).format(count=line.times)
    basis = {
        "pumps": _("the schedule's quantity counts these same pumps"),
        "tags": _("one for each pump that the tag names"),
    }.get(line.quantity_basis)
    return "; ".join(filter(None, [f"{line.quantity} = {times} × {each}", basis]))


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
        pump.sku,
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


def _line_rows(bill: Bill, schedule: Schedule | None) -> Iterator[Row]:
    pump_headers = _pump_headers(bill.currency)
    has_codes = any(line.pump and line.pump.sku for line in bill.lines)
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
        _("Liquid"),
        _("How the quantity was counted"),
        *([_("Item code")] if has_codes else []),
        *([duty_header()] if schedule else []),
    ]
    for line in bill.lines:
        shown = {
            "flow_m3h": _rounded(line.flow_m3h, 4),
            "head_m": _rounded(line.head_m, 2),
            "quantity": line.quantity,
        }
        yield [
            *(line.line, line.tag, status_name(line)),
            *(shown["flow_m3h"], shown["head_m"]),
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
            liquid_text(line),
            quantity_text(line),
            *([line.pump and line.pump.sku] if has_codes else []),
            *([carried_duty(schedule.lines[line.line - 1], line, shown)] if schedule else []),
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
