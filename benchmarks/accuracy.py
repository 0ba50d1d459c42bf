"""How far interpolated and trimmed curves are from published ones, for any catalogue."""

import argparse
import math
import re
import sys
from pathlib import Path
from typing import Any

from benchmarks.common import print_table, start_django

# WebPlotDigitizer files say nothing of their pump; a name like this one does.
TRACED_NAME = re.compile(r"(?P<manufacturer>[^_]+)_(?P<family>.+)_\d+_(?P<speed_rpm>\d+)_pump_data")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: your own catalogue")
    parser.add_argument("--power-unit", choices=["kW", "cv", "hp"], help="if files do not state it")
    parser.add_argument("--manufacturer", help="only this manufacturer's families")
    parser.add_argument(
        "--span",
        nargs=2,
        type=float,
        default=(30, 70),
        metavar=("FROM", "TO"),
        help="where to compare, in %% of each curve's flow range (default: 30 70)",
    )
    arguments = parser.parse_args()
    if not 0 <= arguments.span[0] < arguments.span[1] <= 100:
        parser.error("--span needs two rising numbers from 0 to 100")
    start_django(scratch=bool(arguments.files))
    for path in arguments.files:
        import_curves(path, arguments.power_unit)
    report(arguments.manufacturer, (arguments.span[0] / 100, arguments.span[1] / 100))


def import_curves(path: Path, power_unit: str | None) -> None:
    from catalog.importing import ImportOptions, import_file

    named = TRACED_NAME.fullmatch(path.stem)
    options: dict[str, Any] = {"power_unit": power_unit}
    if named:
        options |= named.groupdict() | {"speed_rpm": float(named["speed_rpm"])}
    try:
        outcome = import_file(path.read_bytes(), path.name, ImportOptions.parse(options))
    except OSError as error:
        sys.exit(f"{path}: {error.strerror}")
    if outcome.problems:
        print(f"Left out {path.name}: {outcome.problems[0]}", file=sys.stderr)


def report(manufacturer: str | None, span: tuple[float, float]) -> None:
    from benchmarks import leave_one_out
    from catalog.models import Family
    from catalog.store import load_families

    families = Family.objects.filter(active=True)
    if manufacturer:
        families = families.filter(manufacturer__name__iexact=manufacturer)
    trials = list(leave_one_out.trials(load_families(families), span))
    if not trials:
        sys.exit("No family has two diameters at one speed, so there is nothing to leave out.")
    if any(trial.family.is_demo for trial in trials):
        print("These include demonstration pumps, whose curves are smoother than real ones.")
    for title, is_smallest, methods in (
        ("Inner diameters", False, leave_one_out.INNER_METHODS),
        ("Smallest diameter", True, leave_one_out.SMALLEST_METHODS),
    ):
        chosen = [trial for trial in trials if trial.is_smallest == is_smallest]
        if not chosen:
            continue
        rows = []
        for name, method in methods.items():
            mean = leave_one_out.errors(chosen, method)
            shares = (_percent(share, 2) for share in (mean.head, mean.efficiency, mean.power))
            rows.append([name, *shares, _percent(mean.predicted)])
        heading = ["Method", "Head, %", "Efficiency, points", "Power, %", "Points predicted, %"]
        print_table(f"{title}: mean error over {len(chosen)} curves", heading, rows)
        band = leave_one_out.coverage(chosen)
        print(
            f"\nThe band (median ±{_percent(band.median_band, 1)} %) holds "
            f"{_percent(band.points)} % of points and {_percent(band.curves)} % of whole curves."
        )


def _percent(share: float, decimals: int = 0) -> str:
    return "–" if math.isnan(share) else f"{100 * share:.{decimals}f}"


if __name__ == "__main__":
    main()
