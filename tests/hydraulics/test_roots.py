import numpy as np
import pytest
from scipy.optimize import brentq

from hydraulics.roots import bracketed_roots


def test_each_row_finds_its_own_root_or_keeps_its_second_end():
    cubes = np.array([8.0, 0.001, 64.0])
    ends = np.zeros(3), np.full(3, 3.0)
    roots = bracketed_roots(lambda x: x**3 - cubes, ends, (-cubes, 27 - cubes), 1e-12)
    assert roots == pytest.approx([2, 0.1, 3])


def test_it_converges_however_flat_the_curve_is():
    random = np.random.default_rng(1)
    power, root = random.uniform(0.2, 12, 500), random.uniform(0.2, 2.9, 500)

    def residual(x):
        return (x / root) ** power - 1

    ends = np.zeros(500), np.full(500, 3.0)
    for first, second in (ends, ends[::-1]):
        found = bracketed_roots(
            residual, (first, second), (residual(first), residual(second)), 1e-9
        )
        assert found == pytest.approx(root)


def test_a_row_declared_solved_stays_put_and_does_not_hold_up_the_others():
    guesses = []

    def residual(x):
        guesses.append(x)
        return x**2 - 2

    ends = np.array([0.0, 0.0]), np.array([2.0, 5.0])
    roots = bracketed_roots(residual, ends, (np.full(2, -2.0), np.array([2.0, 0.0])), 1e-9)
    assert roots == pytest.approx([2**0.5, 5])
    assert len(guesses) < 10


def test_many_roots_at_once_agree_with_brent():
    targets = np.array([0.01, 1, 7.3, 140])
    ends = np.zeros(4), np.full(4, 5.0)

    def residual(x):
        return np.exp(x) - 1 - targets

    roots = bracketed_roots(residual, ends, tuple(map(residual, ends)), 1e-10)
    assert roots == pytest.approx([brentq(lambda x, t=t: np.exp(x) - 1 - t, 0, 5) for t in targets])
