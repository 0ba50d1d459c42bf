"""Curves given as polynomials of the flow, into the points that the catalogue keeps."""

from typing import Any

from django.utils.translation import gettext as _
from numpy.polynomial import polynomial

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import Column, Special
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import CatalogTable
from catalog.importing.vocabulary import SIZES, unit_symbol
from catalog.upkeep import DECIMALS
from service.numbers import format_number
from service.spreadsheets.sheet import check_extent

# Halves, thirds, quarters and eighths of the range all fall on a point.
STEPS = 24
RANGE_FIELDS = ("from_flow_m3h", "to_flow_m3h")

Values = dict[str, list[Any]]
Terms = dict[Column, list[Any]]
Curves = dict[str, list[float | None]]


def even_flows(first: float, last: float) -> list[float]:
    return [round(first + (last - first) * step / STEPS, DECIMALS) for step in range(STEPS + 1)]


def as_points(
    reading: Reading, table: CatalogTable, values: Values, terms: Terms, flow_unit: str
) -> Values:
    """Each row of coefficients as many rows of points. The polynomials' flow is in `flow_unit`."""
    check_extent(len(table.rows) * (STEPS + 1))
    message = _("Coefficients were read in ascending powers of the flow, in {unit}.")
    reading.note("coefficients_read", message.format(unit=unit_symbol(flow_unit)))
    nothing = [None] * len(table.rows)
    starts = values.pop("from_flow_m3h", None) or values.get("min_flow_m3h", nothing)
    ends = values.pop("to_flow_m3h", nothing)
    fields = dict.fromkeys([*values, "flow_m3h", *(column.field for column in terms)])
    points: Values = {field: [] for field in fields}
    rows = []
    for index, row in enumerate(table.rows):
        given = {
            column: cells[index] for column, cells in terms.items() if cells[index] is not None
        }
        span = starts[index] or 0.0, ends[index]
        place = Place(table.sheet, row)
        curves = _curves(reading, given, span, SIZES["flow_m3h"][flow_unit], place) if given else {}
        if curves is None:
            continue
        count = STEPS + 1 if curves else 1
        rows += [row] * count
        for field, column in points.items():
            column += curves.get(field) or [values.get(field, nothing)[index]] * count
    table.rows = rows
    return points


def _curves(
    reading: Reading, given: dict[Column, Any], span: tuple[Any, Any], size: float, place: Place
) -> Curves | None:
    if Special.UNREADABLE in (*span, *given.values()):
        return None
    if span[1] is None or span[1] <= span[0]:
        message = _(
            "A curve of coefficients needs the flows between which it holds, in the columns "
            "from_flow_m3h and to_flow_m3h, the lesser first."
        )
        reading.refuse("range_missing", message, place)
        return None
    flows = even_flows(*span)
    curves: Curves = {"flow_m3h": [*flows]}
    for field in CURVE_FIELDS:
        own = {
            column.degree or 0: (c, column) for column, c in given.items() if column.field == field
        }
        if not own:
            continue
        is_level = not any(value for degree, (value, _column) in own.items() if degree)
        if field == "head_m" and (0 not in own or is_level):
            message = _("A head curve needs head_c0 and at least one more coefficient.")
            reading.refuse("coefficient_missing", message, place)
            return None
        unit = next(iter(own.values()))[1].unit
        ascending = [own[degree][0] if degree in own else 0 for degree in range(max(own) + 1)]
        found = polynomial.polyval([flow / size for flow in flows], ascending).tolist()
        found = [round(value * SIZES[field].get(unit or "", 1), DECIMALS) for value in found]
        if field == "head_m" and min(found) < -max(found) / 100:
            _refuse_negative(reading, flows, found, place)
            return None
        # A fitted efficiency or NPSHr often dips below zero towards shut-off.
        curves[field] = [value if value >= 0 or field == "head_m" else None for value in found]
    return curves


def _refuse_negative(
    reading: Reading, flows: list[float], heads: list[float], place: Place
) -> None:
    flow = next((flow for flow, head in zip(flows, heads, strict=True) if head < 0), flows[0])
    message = _(
        "These coefficients give a negative head at {flow} m³/h. Check that c0 is the constant "
        "term, and that their flow is in the unit of the range's columns."
    )
    reading.refuse("coefficients_negative", message.format(flow=format_number(flow)), place)
