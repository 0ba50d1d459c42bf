import numpy as np
import pytest

from benchmarks import leave_one_out
from benchmarks.accuracy import import_curves
from benchmarks.leave_one_out import INNER_METHODS, SMALLEST_METHODS, coverage, errors, product
from catalog.models import Family
from catalog.store import load_families
from tests.factories import family

MIDDLE = (0.3, 0.7)


def split(families):
    trials = list(leave_one_out.trials(families, MIDDLE))
    return [t for t in trials if not t.is_smallest], [t for t in trials if t.is_smallest]


def test_a_family_that_obeys_the_linear_law_is_predicted_exactly():
    inner, smallest = split([family(diameters=(160, 170, 185, 200))])
    assert [trial.left_out.diameter_mm for trial in inner + smallest] == [170, 185, 160]
    mean = errors(inner, product)
    assert (mean.head, mean.efficiency, mean.predicted) == pytest.approx((0, 0, 1), abs=1e-9)
    assert errors(smallest, product).head == pytest.approx(0, abs=1e-9)
    assert errors(smallest, SMALLEST_METHODS["Quadratic law, from the nearest"]).head > 0.005


def test_the_curve_left_out_reaches_neither_the_prediction_nor_its_band():
    honest, raised = family(), family()
    raised.impellers[1].head_m = [[q, h * 1.08] for q, h in raised.impellers[1].head_m]
    [plain], [odd] = split([honest])[0], split([raised])[0]
    np.testing.assert_allclose(product(odd), product(plain))
    assert errors([odd], product).head == pytest.approx(1 - 1 / 1.08)
    assert (odd.band, coverage([odd]).points, coverage([plain]).points) == (0.05, 0, 1)


def test_real_curves_are_predicted_better_than_by_a_plain_blend(db, reference_data):
    for path in (reference_data / "schneider").iterdir():
        if any(f"_{name}-" in path.name for name in ("BC22", "BC23", "BC91")):
            import_curves(path, "cv")
    inner, smallest = split(load_families(Family.objects.all()))
    found = {name: errors(inner, method) for name, method in INNER_METHODS.items()}
    ours, blend = found["Recalque"], found["Plain blend of the neighbours"]

    # The yardsticks agree with a separate SciPy calculation on the same 19 curves.
    assert len(inner) == 19
    assert found["Linear law, from the largest"].head == pytest.approx(0.056, abs=0.001)
    assert (blend.head, blend.efficiency) == pytest.approx((0.030, 0.0165), abs=0.0006)
    assert ours.head < blend.head
    assert ours.efficiency < blend.efficiency
    assert coverage(inner + smallest).points > 0.85
