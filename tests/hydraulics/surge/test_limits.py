from dataclasses import replace
from math import nan

import numpy as np
import pytest

from hydraulics.surge import limits
from hydraulics.surge.limits import Breach, Envelope
from tests.hydraulics.surge.mains import laid, main

TWO = main(pipes=[(400, 350, 1000, 0), (600, 350, 1000, 0)])
ENVELOPE = Envelope(
    np.array([0.0, 400, 1000]), np.array([110.0, 100, 60]), np.array([20.0, 30, 60])
)


def test_a_joint_has_the_lower_of_its_two_classes():
    found = limits.over_class(laid(TWO, [10, 20], [120, 80]), ENVELOPE)
    assert (found.at, found.stretch, found.pressure) == (400, 1, 90)
    assert found.end == pytest.approx(520)


def test_an_unknown_class_is_skipped_and_hides_no_other():
    assert limits.over_class(laid(TWO), ENVELOPE) is None
    assert limits.over_class(laid(TWO, ratings=[nan, 99]), ENVELOPE).stretch == 1
    assert limits.over_class(laid(TWO, ratings=[105, nan]), ENVELOPE) == Breach(0, 200, 0, 0, 110)


def test_an_unknown_level_helps_neither_the_class_nor_the_vacuum():
    line = laid(TWO, [nan, nan], [120, 90])
    assert limits.over_class(line, ENVELOPE).pressure == 100
    assert limits.vacuum(line, replace(ENVELOPE, lowest=np.array([20.0, 20, 60]))).pressure == -4


@pytest.mark.parametrize(
    ("crest", "changes", "sucks", "parts"),
    [
        (30, {}, False, False),
        (34, {}, True, False),
        (34, {"allowed_vacuum": 5}, False, False),
        (40.2, {}, True, True),
        (40.2, {"vapor": nan}, True, False),
        (40.5, {"vapor": nan}, True, True),
        (38, {"atmosphere": 7}, True, True),
        (29, {"vapor": 15}, False, True),
    ],
)
def test_vacuum_and_separation_at_a_crest(crest, changes, sucks, parts):
    line = replace(laid(TWO, [crest, 20]), pump_level=-10, **changes)
    assert bool(limits.vacuum(line, ENVELOPE)) == sucks
    assert bool(limits.separation(line, ENVELOPE)) == parts
    assert limits.holds(line, ENVELOPE) == (not sucks and not parts)
