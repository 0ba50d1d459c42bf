"""Feed damaged files to the readers for a bounded time: `python -m benchmarks.fuzz --help`.

A fault is any exception but a refusal, or a small file that takes long. Each is saved with the file
that caused it. The same seed gives the same files.
"""

import argparse
import resource
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from random import Random

from pypdfium2 import PdfiumError

from benchmarks import fuzz_files
from benchmarks.common import print_table, start_django

MEMORY_BYTES = 3 * 2**30


class TooSlow(KeyboardInterrupt):
    """Of a kind that no reader catches."""


def _catalogue(content: bytes, random: Random) -> None:
    from catalog.importing import ImportOptions, import_file

    given = {"manufacturer": "M", "family": "F", "speed_rpm": 3500, "power_unit": "kW"}
    options = ImportOptions.parse(given if random.random() < 0.8 else {})
    import_file(content, "fuzzed", options, dry_run=True).model_dump_json()


def _schedule(content: bytes, random: Random) -> None:
    from selection.batches.sheets import read_schedule
    from selection.schema.batch import Schedule
    from service.schemas import InputError

    with suppress(InputError):  # A worker must be able to read what is stored.
        Schedule.model_validate_json(read_schedule(content).model_dump_json(exclude_unset=True))


def _request(content: bytes, random: Random) -> None:
    from selection.duty import resolve_duty
    from selection.schema.request import SelectionRequest
    from service.schemas import InputError
    from service.strict_json import load_json, parse_strictly

    with suppress(InputError):
        resolve_duty(parse_strictly(SelectionRequest, load_json(content)))


def _chart(content: bytes, random: Random) -> None:
    from tracing.documents import Document
    from tracing.doubts import Refused
    from tracing.results import to_json

    with suppress(Refused, PdfiumError):  # The second becomes the note that a page is damaged.
        to_json(Document(content, ocr=False).read(1))


Reader = Callable[[bytes, Random], None]
# How each is read, what it is fed, and the seconds of CPU that one file may take.
READERS: dict[str, tuple[Reader, Callable[[Random], bytes], float]] = {
    "tables": (_catalogue, fuzz_files.table, 3),
    "json": (_catalogue, fuzz_files.json_catalogue, 3),
    "epanet": (_catalogue, fuzz_files.network, 3),
    "schedules": (_schedule, fuzz_files.schedule, 3),
    "requests": (_request, fuzz_files.request, 3),
    "charts": (_chart, fuzz_files.chart, 30),
}


def fuzz(name: str, seconds: float, seed: int, folder: Path) -> tuple[int, int]:
    """The files tried, and the distinct faults found."""
    read, make, patience = READERS[name]
    faults = set()
    end = time.process_time() + seconds
    for tried in count(1):
        random = Random(f"{seed} {tried}")
        content = make(random)
        signal.setitimer(signal.ITIMER_PROF, patience)
        try:
            read(content, random)
        except (Exception, TooSlow) as error:
            signal.setitimer(signal.ITIMER_PROF, 0)
            last = traceback.extract_tb(error.__traceback__)[-1]
            if (fault := (type(error), last.filename, last.lineno)) not in faults:
                faults.add(fault)
                folder.mkdir(parents=True, exist_ok=True)
                (saved := folder / f"{name}-{seed}-{tried}").write_bytes(content)
                print(saved, traceback.format_exc(limit=-4)[-2000:], sep="\n", flush=True)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if time.process_time() > end:
            break
    return tried, len(faults)


def _too_slow(*_: object) -> None:
    raise TooSlow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", help=f"default: {' '.join(READERS)}")
    parser.add_argument("--seconds", type=float, default=60, help="of CPU, for each reader")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=Path("build/fuzz"), help="for faulty files")
    options = parser.parse_args()
    if unknown := set(options.readers) - set(READERS):
        parser.error(f"no such reader: {', '.join(unknown)}")
    start_django(scratch=True)
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    signal.signal(signal.SIGPROF, _too_slow)
    warnings.simplefilter("ignore")
    rows = [
        (name, *fuzz(name, options.seconds, options.seed, options.keep))
        for name in options.readers or READERS
    ]
    print_table("Fuzzing", ["Reader", "Files", "Faults"], rows)
    sys.exit(any(faults for *_, faults in rows))


if __name__ == "__main__":
    main()
