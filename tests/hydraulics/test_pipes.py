import math

import numpy as np
import pytest

from hydraulics.pipes import DarcyWeisbach, HazenWilliams, Pipe, darcy_factor, reynolds_number


@pytest.mark.parametrize("reynolds", [2300, 1e4, 1e6, 1e8])
@pytest.mark.parametrize("roughness", [0, 1e-4, 0.05])
def test_the_turbulent_factor_solves_colebrooks_equation(reynolds, roughness):
    root = math.sqrt(darcy_factor(reynolds, roughness))
    assert 1 / root == pytest.approx(-2 * math.log10(roughness / 3.7 + 2.51 / reynolds / root))


def test_laminar_flow_follows_hagen_and_poiseuille():
    oil = Pipe(100, 0.05, DarcyWeisbach(1e-4, 2e-4))
    assert oil.loss(0.002) == pytest.approx(
        128 * 2e-4 * 100 * 0.002 / (math.pi * 9.80665 * 0.05**4)
    )


@pytest.mark.parametrize("wall", [HazenWilliams(130), DarcyWeisbach(1e-4, 1e-6)])
def test_the_loss_starts_at_zero_and_rises_through_every_regime(wall):
    losses = Pipe(100, 0.1, wall, k=3).loss(np.append(0, np.geomspace(1e-6, 1, 2000)))
    assert losses[0] == 0
    assert (np.diff(losses) > 0).all()


def test_k_counts_velocity_heads_in_each_of_twin_pipes():
    twins = Pipe(0, 0.1, HazenWilliams(130), k=2.5, count=2)
    assert twins.loss(2 * 3 * math.pi * 0.05**2) == pytest.approx(2.5 * 3**2 / (2 * 9.80665))


def test_hazen_williams_agrees_with_its_original_form_in_velocity():
    slope = HazenWilliams(130).unit_loss(0.05, 0.2)
    velocity = 0.849 * 130 * (0.2 / 4) ** 0.63 * slope**0.54
    assert velocity * math.pi * 0.1**2 == pytest.approx(0.05, rel=2e-3)


def test_water_at_a_metre_a_second_in_100_mm_has_a_reynolds_number_of_100_000():
    assert reynolds_number(math.pi * 0.05**2, 0.1, 1e-6) == pytest.approx(1e5)
