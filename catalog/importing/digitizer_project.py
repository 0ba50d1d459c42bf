"""WebPlotDigitizer's JSON project, as the sheet that its CSV would be."""

from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from service.spreadsheets import Cell, SpreadsheetError, Worksheet
from service.spreadsheets.sheet import check_extent


@dataclass
class ProjectSheet(Worksheet):
    """A row of names, a row of `X,Y`, and points. Its places are the project's datasets."""

    # Each dataset's axes, whose name may tell the quantity.
    axes: list[str] = field(default_factory=list)

    def place(self, row: int, column: int | None = None) -> str:
        name = f"“{str(self.rows[0][(column or 0) // 2 * 2])[:60]}”"
        return _("{name}, point {number}").format(name=name, number=row - 1) if row > 1 else name


def read_project(document: Any) -> ProjectSheet | None:
    """None if the document is no project, of version 4 and later or of 3."""
    if not isinstance(document, dict):
        return None
    older = document.get("wpd")
    datasets = older.get("dataSeries") if isinstance(older, dict) else document.get("datasetColl")
    if not isinstance(datasets, list):
        return None
    filled = [each for each in datasets if isinstance(each, dict) and each.get("data")]
    if not filled:
        raise SpreadsheetError(_("This WebPlotDigitizer project has no points."))
    curves = [_points(dataset) for dataset in filled]
    longest = max(map(len, curves))
    check_extent(longest, 2 * longest * len(curves))
    rows: list[list[Cell]] = [
        [cell for dataset in filled for cell in (_text(dataset.get("name")), "")],
        ["X", "Y"] * len(filled),
    ]
    for points in zip_longest(*curves):
        rows.append([cell for point in points for cell in point or ("", "")])
    return ProjectSheet("", rows, axes=[_text(dataset.get("axesName")) for dataset in filled])


def _text(value: Any) -> str:
    return str(value or "").strip().encode(errors="replace").decode()


def _points(dataset: dict[str, Any]) -> list[list[float]]:
    """`x` and `y` are pixels; `value` is the point on the chart's axes."""
    data = dataset["data"] if isinstance(dataset["data"], list) else [None]
    values: list[Any] = [point.get("value") if isinstance(point, dict) else None for point in data]
    if all(isinstance(value, list) and list(map(type, value)) == [float] * 2 for value in values):
        return values
    message = _(
        "The dataset “{name}” has no values on X-Y axes. In WebPlotDigitizer, calibrate its axes "
        "and save the project again, or export the data as CSV."
    )
    raise SpreadsheetError(message.format(name=_text(dataset.get("name"))[:60]))
