"""Two columns of one field, as in two units: whether they agree, and which figure is kept."""

import math
from typing import Any

from django.utils.translation import gettext as _

from catalog.importing.cells import Column, Special
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import CatalogTable
from catalog.importing.vocabulary import SIZES

# The same figure in two units differs by its rounding.
_SAME_FIGURE = 0.05
# A motor's size in kW and in hp are each a round figure.
_SAME_MOTOR = 0.15


def merge_columns(
    reading: Reading,
    table: CatalogTable,
    columns: tuple[Column, Column],
    first: list[Any],
    second: list[Any],
) -> list[Any]:
    """Merge two columns of one field, as in two units; refuse the file if they disagree."""
    for row, one, other in zip(table.rows, first, second, strict=True):
        if one is None or other is None or one == other or Special.UNREADABLE in (one, other):
            continue
        if not _agree(columns, one, other):
            message = _(
                "“{header}” disagrees with another column of the same quantity. Leave one out or, "
                "if they are different impellers', name each as in “Head 177 mm”."
            ).format(header=columns[1].header)
            place = Place(table.sheet, row, columns[1].index)
            reading.refuse("columns_disagree", message, place, "columns")
            break
    # A figure in the catalogue's own unit is not a rounded conversion.
    field = columns[1].field
    if field != "efficiency_pct" and SIZES.get(field, {}).get(columns[1].unit or "") == 1:
        first, second = second, first
    return [other if one is None else one for one, other in zip(first, second, strict=True)]


def _agree(columns: tuple[Column, Column], one: Any, other: Any) -> bool:
    field = columns[0].field
    if field == "efficiency_pct":
        return math.isclose(100 * min(one, other), max(one, other), abs_tol=0.5)
    if field not in SIZES or columns[0].unit == columns[1].unit:
        return False
    is_rating = field in ("factory_motor_cv", "suction_nozzle_mm", "discharge_nozzle_mm")
    rounding = sum(map(_rounding, columns, (one, other)))
    tolerance = _SAME_MOTOR if is_rating else _SAME_FIGURE
    return math.isclose(one, other, rel_tol=tolerance) or (
        abs(one - other) <= rounding and math.isclose(one, other, rel_tol=0.5)
    )


def _rounding(column: Column, value: float) -> float:
    """Half of the last digit written, in the field's own unit."""
    size = SIZES[column.field].get(column.unit or "", 1)
    decimals = f"{value / size:.4f}".rstrip("0").partition(".")[2]
    return size / 2 / 10 ** len(decimals)
