"""Fill in what a table writes only on a block's first row."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import Any

from django.utils.translation import gettext as _

from catalog.importing.cells import Special
from catalog.importing.columns import Values
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import CatalogTable
from catalog.names import name_key


def fill_blocks(reading: Reading, table: CatalogTable, values: Values) -> None:
    count = len(table.rows)
    for field in ("series", "family", "name"):
        if field in values:
            values[field] = carried(values[field])
    names = family_names(values) or [None] * count
    families = [span for _name, span in runs(names)]
    for field in ("manufacturer", "speed_rpm"):
        column = values.get(field)
        if column is None or None not in column:
            continue
        # Written once for several families, unless an option speaks for the rest.
        repeats = any(a is not None and a == b for a, b in pairwise(column))
        spans = families if repeats or getattr(reading.options, field) else [slice(0, count)]
        for span in spans:
            column[span] = carried(column[span])
    _fill_impellers(reading, table, values, names)


def family_names(values: Values) -> list[Any] | None:
    """The model, after its series where the table has both and the model does not repeat it."""
    models = values.get("family") or values.get("name")
    if not (models and "series" in values):
        return models or values.get("series")
    joined = {pair: _full_name(*pair) for pair in set(zip(values["series"], models, strict=True))}
    return [joined[pair] for pair in zip(values["series"], models, strict=True)]


def _full_name(series: str | None, model: str | None) -> str | None:
    if not series or not model or name_key(series) in name_key(model):
        return model or series
    return series if name_key(model) in name_key(series) else f"{series} {model}"


def carried(column: list[Any]) -> list[Any]:
    """Each blank as the value above it."""
    above = None
    return [above := above if value is None else value for value in column]


def runs(keys: Iterable[Any]) -> Iterator[tuple[Any, slice]]:
    """Each stretch of equal keys, and where it lies."""
    start = 0
    for key, run in groupby(keys):
        stop = start + len(list(run))
        yield key, slice(start, stop)
        start = stop


def _fill_impellers(
    reading: Reading, table: CatalogTable, values: Values, names: list[Any]
) -> None:
    """A blank also means one stage, or all diameters, so it is carried only in block style.

    A head curve has several points. Where no impeller of a family is named beside two heads,
    its rows are blocks.
    """
    nothing = [None] * len(names)
    diameters, stages = values.get("diameter_mm", nothing), values.get("stages", nothing)
    heads = values.get("head_m") or values.get("flow_m3h", nothing)
    charts = list(zip(names, values.get("speed_rpm", nothing), strict=True))
    staged = Counter(
        (chart, count, diameter)
        for chart, count, diameter, head in zip(charts, stages, diameters, heads, strict=True)
        if head is not None
    )
    repeated = [key for key, times in staged.items() if times > 1]
    if "stages" in values and None in stages:
        written_out = {chart[0] for chart, count, _diameter in repeated if count is not None}
        for name, span in runs(names):
            if name not in written_out:
                stages[span] = carried(stages[span])
    if "diameter_mm" not in values or None not in diameters:
        return
    written_out = {chart[0] for chart, _count, size in repeated if isinstance(size, float)}
    for (name, _speed), span in runs(charts):
        if name not in written_out:
            _check_last_block(reading, table, values, span)
            diameters[span] = carried(diameters[span])


def _check_last_block(reading: Reading, table: CatalogTable, values: Values, span: slice) -> None:
    """Rows after the last impeller may be its own, or NPSHr and contours for all diameters."""
    diameters = values["diameter_mm"]
    starts = [i for i in range(span.start, span.stop) if diameters[i] is not None]
    if not starts or diameters[starts[-1]] is Special.ALL_DIAMETERS:
        return

    def given(field: str, index: int) -> Any:
        return values[field][index] if field in values else None

    others_have_npshr = any(given("npshr_m", i) for i in range(starts[0], starts[-1] + 1))
    last_flow = -1.0
    for index in range(starts[-1], span.stop):
        head, flow = given("head_m", index), given("flow_m3h", index)
        is_npshr = head is None and given("npshr_m", index) and not others_have_npshr
        level = given("efficiency_pct", index)
        is_contour = False
        if head is not None and isinstance(flow, float):
            is_level = index + 1 < span.stop and level == given("efficiency_pct", index + 1)
            is_contour = level is not None and is_level and flow < last_flow
            last_flow = flow
        if (is_npshr and len(starts) > 1) or is_contour:
            message = _(
                "With no diameter, this row may belong to the impeller above or to all diameters. "
                "Write the diameter, or “all”."
            )
            reading.refuse("block_ambiguous", message, Place(table.sheet, table.rows[index]))
            diameters[index] = Special.UNREADABLE
            return
