import math
from dataclasses import replace

import pytest

from hydraulics.surge import limits, protection
from hydraulics.surge.protection import sizes_up_to, smallest_flywheel, smallest_vessel
from hydraulics.surge.transient import simulate
from tests.hydraulics.surge.mains import VESSEL, laid, main


def passes(line):
    return limits.holds(line, simulate(line).envelope)


def size_below(found):
    sizes = sizes_up_to(found.largest)
    return sizes[sizes.index(found.size) - 1]


def test_the_flywheel_for_a_class_that_the_reference_meets_with_8_kg_m2():
    # The reference peaks at 93.2 m with 8 kg·m² in all, and at 84.2 m with 16.
    found = smallest_flywheel([laid(main(1.6), ratings=[93.2])])
    assert found.size == pytest.approx(8 - 1.6, abs=0.15)
    assert not passes(laid(main(1.6 + size_below(found)), ratings=[93.2]))


def test_the_vessel_for_a_class_that_the_reference_meets_with_half_a_cubic_metre():
    line = laid(main(vessel=replace(VESSEL, air=0.01)), ratings=[84.9])
    found = smallest_vessel([line])
    assert (found.size, found.settled) == (0.5, True)
    assert found.transient.air.max() == pytest.approx(0.774, abs=0.001)


def test_a_size_must_pass_in_every_case():
    light, heavy = laid(main(0.8), [45]), laid(main(1.6), [45])
    found = smallest_flywheel([heavy, light])
    assert passes(laid(main(0.8 + found.size), [45]))
    assert not passes(laid(main(0.8 + size_below(found)), [45]))


@pytest.mark.parametrize("search", [smallest_vessel, smallest_flywheel])
def test_none_passes_where_the_line_has_no_pressure_to_spare(search):
    plateau = laid(main(pipes=[(10, 350, 1000, 0.02), (990, 350, 1000, 0.02)]), [56.85, 56.85])
    found = search([plateau])
    assert math.isnan(found.size)
    assert (found.transient, found.settled) == (None, True)


def test_a_search_that_runs_out_of_work_says_so(monkeypatch):
    monkeypatch.setattr(protection, "_MOST_WORK", 1)
    found = smallest_flywheel([laid(main(), [45])])
    assert (found.transient, found.settled) == (None, False)


def test_there_is_always_a_size_to_try():
    assert sizes_up_to(1e-9) == [0.001]
