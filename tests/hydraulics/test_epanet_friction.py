import math

import pytest
from fluids.friction import Colebrook

from hydraulics.epanet_friction import matched_wall
from hydraulics.pipes import DarcyWeisbach, Pipe

WALL = DarcyWeisbach(1e-4, 1e-6)
TWINS = Pipe(100, 0.1, WALL, count=2)


def matched_at(reynolds):
    return matched_wall(TWINS, WALL, 2 * reynolds * 1e-6 * math.pi * 0.1 / 4)


def colebrook(reynolds):
    """Allowing for EPANET's gravity, 32.2 ft/s²."""
    return Colebrook(reynolds, 1e-3) * 9.81456 / 9.80665


@pytest.mark.parametrize("reynolds", [1e4, 1e5, 1e7])
def test_swamee_and_jain_give_colebrooks_loss_on_the_matched_wall(reynolds):
    roughness, k = matched_at(reynolds)
    factor = 0.25 / math.log10(roughness / 0.37 + 5.74 / reynolds**0.9) ** 2
    assert (factor, k) == pytest.approx((colebrook(reynolds), 0))


def test_in_transition_a_minor_loss_makes_up_for_dunlops_cubic():
    # EPANET's manual gives the cubic in R = Re/2000.
    y2 = 1e-3 / 3.7 + 5.74 / 4000**0.9
    y3 = -0.86859 * math.log(y2)
    fa, r = y3**-2, 1.5
    fb = fa * (2 - 0.00514215 / (y2 * y3))
    terms = (
        7 * fa - fb,
        0.128 - 17 * fa + 2.5 * fb,
        -0.128 + 13 * fa - 2 * fb,
        0.032 - 3 * fa + fb / 2,
    )
    factor = sum(term * r**power for power, term in enumerate(terms))
    assert matched_at(3000) == pytest.approx((1e-4, (colebrook(3000) - factor) * 1000), rel=1e-3)


def test_laminar_flow_needs_no_change():
    assert matched_at(1500) == (1e-4, 0)
