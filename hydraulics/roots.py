"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from hydraulics.arrays import Floats

_MAX_STEPS = 100
# False position crawls where a curve is flat: from this step on, every other one bisects.
_SAFEGUARD_FROM = 6


def bracketed_roots(
    residual: Callable[[Floats], Floats],
    ends: tuple[Floats, Floats],
    residuals: tuple[Floats, Floats],
    tolerance: float,
) -> Floats:
    """For each row, where `residual` is zero, by Anderson and Björck's false position.

    Every array has one entry a row. `residuals` are those at the two `ends`, and `tolerance` is in
    their unit. A row whose residuals do not differ in sign gets the second end. Each row stops by
    itself, within 100 steps, so its root does not depend on the other rows. SciPy's `find_root`
    does the same job, with an overhead that exceeds a whole search.
    """
    (far, near), (at_far, at_near) = ends, residuals
    moving = at_far * at_near <= 0
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(_MAX_STEPS):
            moving &= np.abs(at_near) > tolerance
            if not np.count_nonzero(moving):
                break
            bisects = step >= _SAFEGUARD_FROM and step % 2 == 0
            share = 0.5 if bisects else at_near / (at_near - at_far)
            guess = np.where(moving, near + share * (far - near), near)
            at_guess = residual(guess)
            crossed = at_guess * at_near < 0
            damping = 1.0 if bisects else 1 - at_guess / at_near
            far = np.where(crossed, near, far)
            at_far = np.where(crossed, at_near, at_far * np.where(damping > 0, damping, 0.5))
            near, at_near = guess, at_guess
    return near
