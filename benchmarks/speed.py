"""Time the search and the service on generated catalogues, beside a plain SciPy baseline."""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks.common import print_table, start_django
from benchmarks.releases import compare_with

# More would pass the limit on a file's rows.
FAMILIES_A_FILE = 10_000


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument(
        "sizes", nargs="*", type=int, default=[100, 1000, 10_000], help="numbers of families"
    )
    parser.add_argument(
        "--postgresql", action="store_true", help="also start PostgreSQL and Redis, for throughput"
    )
    parser.add_argument("--against", metavar="REVISION", help="also time that git revision")
    arguments = parser.parse_args()
    if min(arguments.sizes) < 100:
        parser.error("a catalogue needs 100 families or more to serve every duty")
    start_django(scratch=True)
    columns = [_measure(size, arguments) for size in arguments.sizes]
    print_table(
        f"On {os.cpu_count()} cores ({platform.machine()}), Python {platform.python_version()}",
        ["Families", *(f"{size:,}" for size in arguments.sizes)],
        [[name, *(column[name] for column in columns)] for name in columns[0]],
    )
    if arguments.against:
        rows = compare_with(arguments.against, max(arguments.sizes))
        print_table("In turns", ["", arguments.against, "Now", "Ratio"], rows)


def _measure(size: int, arguments: argparse.Namespace) -> dict[str, str]:
    from benchmarks.searching import measure_kinds, measure_search
    from benchmarks.serving import measure_service, measure_throughput
    from catalog.demo import generate_families
    from catalog.export import export_catalog
    from catalog.models import Family
    from catalog.store import save_families

    print(f"Measuring {size:,} families...", file=sys.stderr)
    families = generate_families(size)
    Family.objects.all().delete()
    save_families(families)
    figures = measure_search(families) | measure_kinds()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ids = sorted(Family.objects.values_list("pk", flat=True))
        catalogue = []
        for start in range(0, size, FAMILIES_A_FILE):
            part = ids[start : start + FAMILIES_A_FILE]
            chosen = Family.objects.filter(pk__range=(part[0], part[-1]))
            catalogue.append(folder / f"catalogue-{start}.csv")
            catalogue[-1].write_bytes(export_catalog(chosen, "csv"))
        figures |= measure_service(folder, *catalogue)
        if arguments.postgresql:
            figures |= measure_throughput(folder, *catalogue)
    return figures


if __name__ == "__main__":
    main()
