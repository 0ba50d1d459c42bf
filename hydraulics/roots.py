"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from hydraulics.arrays import Floats

_MAX_STEPS = 60


def bracketed_roots(
    residual: Callable[[Floats], Floats],
    ends: tuple[Floats, Floats],
    residuals: tuple[Floats, Floats],
    tolerance: float,
) -> Floats:
    """For each row, where `residual` is zero, by Anderson and Björck's false position.

    A row whose residuals do not differ in sign gets the second end. Each row stops by itself, so
    its root does not depend on the other rows. SciPy's `find_root` does the same job, with an
    overhead that exceeds a whole search.
    """
    (far, near), (at_far, at_near) = ends, residuals
    bracketed = at_far * at_near <= 0
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(_MAX_STEPS):
            moving = bracketed & (np.abs(at_near) > tolerance)
            if not moving.any():
                break
            guess = np.where(moving, near - at_near * (near - far) / (at_near - at_far), near)
            at_guess = residual(guess)
            crossed = at_guess * at_near < 0
            damping = 1 - at_guess / at_near
            far = np.where(crossed, near, far)
            at_far = np.where(crossed, at_near, at_far * np.where(damping > 0, damping, 0.5))
            near, at_near = guess, at_guess
    return near
