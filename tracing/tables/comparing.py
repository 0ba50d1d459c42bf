"""Hold a page's tables against its charts."""

import numpy as np

from tracing.doubts import add_doubt
from tracing.labels import name_key
from tracing.results import Chart, Table

# Tables are rounded, and charts drawn by eye.
_CONTRADICTION = 0.07


def compare(tables: list[Table], charts: list[Chart]) -> None:
    """Where a table and a chart differ, nothing says which is right, so both are in doubt."""
    for chart in charts:
        panel = chart.panels[0]
        heads = sum(curve.quantity == "head" for curve in panel.curves)
        for table in tables:
            # Named only by its title, it could be of any of the chart's pumps.
            if heads > 1 and list(table.pumps) == [chart.family]:
                add_doubt(table.doubts, "label_unsure", label=chart.family)
        for curve in panel.curves:
            key = name_key(curve.label.model or chart.family)
            if curve.quantity != "head" or not key or curve.label.diameter_mm:
                continue
            for table in tables:
                for name, points in table.pumps.items():
                    # A table's name may go on with the voltage.
                    if key in (name_key(name), name_key(name.partition("/")[0])):
                        apart = _apart(np.array(points), panel.values(curve))
                        if apart < _CONTRADICTION:
                            # The chart bears out a unit that the table left unsaid.
                            table.doubts = [d for d in table.doubts if d.code != "unit_guessed"]
                        else:
                            for doubts in (curve.doubts, table.doubts):
                                percent = round(100 * apart)
                                add_doubt(doubts, "table_disagrees", label=name, percent=percent)


def _apart(printed: np.ndarray, drawn: np.ndarray) -> float:
    """The typical distance from the table's points to the curve, as a share of flow and head."""
    dense = np.linspace(drawn[0, 0], drawn[-1, 0], 200)
    curve = np.column_stack([dense, np.interp(dense, *drawn.T)])
    size = np.maximum(printed, 0.3 * printed.max(0))
    distances = np.hypot(*((printed[:, None] - curve) / size[:, None]).T).min(0)
    return float(np.median(distances))
