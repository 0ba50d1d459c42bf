"""The bill of materials as a spreadsheet, and a schedule to start from."""

from collections.abc import Iterator
from typing import Literal

from django.http import HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from selection import formatting
from selection.schema.batch import Bill, BillLine
from selection.schema.snapshot import Pick
from service.api.errors import describe
from service.api.operations import download
from service.numbers import format_number
from service.schemas import InputError
from service.spreadsheets import XLSX_CONTENT_TYPE, write_csv, write_xlsx

FileFormat = Literal["csv", "xlsx"]
MEDIA_TYPES = {"csv": "text/csv", "xlsx": XLSX_CONTENT_TYPE}
Row = list[object]


def bill_file(bill: Bill, file_format: FileFormat, delimiter: str | None = None) -> HttpResponse:
    """CSV has one row a line and nothing else; XLSX adds the alternatives and the totals."""
    sheets = {
        _("Bill of materials"): list(_line_rows(bill)),
        _("Alternatives"): list(_alternative_rows(bill)),
        _("Totals"): list(_total_rows(bill)),
    }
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


def template_file(file_format: FileFormat, delimiter: str | None = None) -> HttpResponse:
    rows: list[Row] = [
        [*_column_names().values()],
        ["P-101", 50, 58, 40, 6, 1, 1, None, None],
        ["P-102", 27.5, 32, None, 4.5, 2, None, 60, None],
        ["P-103", 180, 45, None, None, None, None, None, None],
    ]
    return _file({_("Pump schedule"): rows}, _("pump-schedule"), file_format, delimiter)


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
    """Why a line has no pump, or else the warnings about it."""
    if line.errors:
        faults = describe(InputError(line.errors), _column_names())
        return [f"{line.place}: {faults}" if line.place else faults]
    found = [warning.message for warning in line.warnings]
    if line.pump:
        return found + _warnings(line.pump)
    if miss := line.nearest_miss:
        name = formatting.labelled_name(miss.family)
        reasons = " ".join(reason.message for reason in miss.reasons)
        found.append(_("Nearest miss, {pump}: {reasons}").format(pump=name, reasons=reasons))
    return found


def _warnings(pump: Pick) -> list[str]:
    """A demonstration pump is marked beside its name instead."""
    return [warning.message for warning in pump.warnings if warning.code != "demo_data"]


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
        ]


def _alternative_rows(bill: Bill) -> Iterator[Row]:
    yield [_("Line"), "Tag", _("Rank"), *_pump_headers(bill.currency), _("Remarks")]
    for line in bill.lines:
        for rank, pump in enumerate(line.alternatives, 2):
            yield [line.line, line.tag, rank, *_pump_cells(pump), " ".join(_warnings(pump))]


def _total_rows(bill: Bill) -> Iterator[Row]:
    totals = bill.totals
    yield [_("Totals of the bill of materials"), bill.reference]
    yield [_("Lines with a pump"), totals.selected]
    yield [_("Lines with no pump"), totals.no_pump]
    yield [_("Invalid lines"), totals.invalid]
    yield [_("Lines with no price"), totals.unpriced]
    yield [_("Pumps to buy"), totals.quantity]
    yield [_("Sum of the known prices") + f" ({bill.currency})", totals.subtotal]
    if totals.has_demo_data:
        yield [_("Demonstration data: pumps so marked are fictional, and not for purchase.")]
    for note in bill.notes:
        yield [note]
