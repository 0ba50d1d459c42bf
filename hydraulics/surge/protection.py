"""The smallest air vessel, and the smallest flywheel, with which a main passes.

Sizes have two significant digits. They are bisected on the coarsest grid, and the answer is then
settled by the full simulation, so that it passes when checked and the size below it does not. That
takes a larger one to be no worse, which is so once it is large enough to help at all.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from hydraulics.surge import limits
from hydraulics.surge.grid import choose_grid
from hydraulics.surge.main import AirVessel, Main
from hydraulics.surge.transient import Transient, run, simulate

# No flywheel is tried that the rated torque would take longer to start, in s.
LONGEST_RUN_UP = 60.0
# No more air is tried than the pipes hold or, if that is more, than the pumps give in this time.
_LONGEST_SUPPLY = 60.0
_DECADES = 5
# A litre of air, or a gram at a metre: nothing smaller is worth naming.
_LEAST_SIZE = 0.001
# A search starts no simulation after this many time steps.
_MOST_WORK = 70_000


@dataclass(frozen=True)
class Protection:
    """The least `size` found to pass, and the first case's trip with it; else NaN and None.

    Nothing above `largest` was tried. If not `settled`, the work ran out: a smaller size may pass,
    or one may although none was found.
    """

    size: float
    transient: Transient | None
    largest: float
    settled: bool = True


def smallest_vessel(cases: Sequence[Main]) -> Protection:
    """The steady volume of air, in m³, that passes in every case. Put the worst case first.

    It replaces the cases' own vessel and keeps its connection; with none, the connection is free.
    """

    def fitted(main: Main, air: float) -> Main:
        return replace(main, vessel=replace(main.vessel or AirVessel(air), air=air))

    return _smallest(cases, fitted, max(cases[0].volume, _LONGEST_SUPPLY * cases[0].flow))


def smallest_flywheel(cases: Sequence[Main]) -> Protection:
    """The flywheel on each pump, in kg·m², that passes in every case. Put the worst case first.

    It replaces the cases' own flywheel, and works with their vessel.
    """

    def fitted(main: Main, flywheel: float) -> Main:
        return replace(main, pumps=replace(main.pumps, flywheel=flywheel))

    return _smallest(cases, fitted, LONGEST_RUN_UP / cases[0].pumps.time_per_inertia)


def sizes_up_to(largest: float) -> list[float]:
    """Every number of two significant digits in the five decades up to `largest`, from 0.001.

    >>> sizes_up_to(1.25)[-5:]
    [0.98, 0.99, 1.0, 1.1, 1.2]
    """
    largest = max(largest, _LEAST_SIZE)
    top, least = math.floor(math.log10(largest)), max(largest / 10**_DECADES, _LEAST_SIZE)
    powers = range(top - _DECADES - 1, top)
    sizes = (float(f"{digits}e{power}") for power in powers for digits in range(10, 100))
    return [size for size in sizes if least <= size <= largest]


def _smallest(
    cases: Sequence[Main], fitted: Callable[[Main, float], Main], largest: float
) -> Protection:
    sizes, work = sizes_up_to(largest), 0

    def passes_roughly(size: float) -> bool:
        nonlocal work
        main = fitted(cases[0], size)
        found = run(main, choose_grid(main), until_breach=True)
        work += found.work
        return limits.holds(main, found.envelope)

    def passing(size: float) -> Transient | None:
        nonlocal work
        trips = []
        for main in (fitted(case, size) for case in cases):
            trips.append(found := simulate(main, until_breach=True))
            work += found.work
            if not (found.reliable and limits.holds(main, found.envelope)):
                return None
        return trips[0]

    # `failed` and `passed` close in on the answer, in strides that double until they bracket it.
    failed, passed, best, stride = -1, len(sizes), None, 1
    trial = bisect_left(sizes, True, key=passes_roughly)
    while passed - failed > 1 and work < _MOST_WORK:
        trial = min(max(trial, failed + 1), passed - 1)
        if found := passing(sizes[trial]):
            passed, best, trial = trial, found, trial - stride
        else:
            failed, trial = trial, trial + stride
        stride *= 2
        if failed >= 0 and best:
            trial = (failed + passed) // 2
    return Protection(sizes[passed] if best else math.nan, best, sizes[-1], passed - failed == 1)
