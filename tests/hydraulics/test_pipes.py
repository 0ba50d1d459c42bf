import math

import numpy as np
import pytest

from hydraulics import pipe_sizing
from hydraulics.circuits import Branch, Circuit, Line
from hydraulics.liquids import COLD_WATER
from hydraulics.pipes import DarcyWeisbach, HazenWilliams, Pipe, darcy_factor
from hydraulics.suction import atmospheric_pressure

FLOWS = np.geomspace(1e-5, 1, 97)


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


def test_a_lines_table_reads_as_its_pipes_both_ways():
    pipes = Pipe(300, 0.08, DarcyWeisbach(1e-4, 1e-6), k=8), Pipe(20, 0.1, HazenWilliams(120), k=3)
    turbulent = FLOWS[FLOWS > 3e-4]
    exact = sum(pipe.loss(turbulent) for pipe in pipes)
    assert Line(pipes).loss(turbulent) == pytest.approx(exact, rel=1e-4)
    assert Line(pipes).flow(-exact) == pytest.approx(-turbulent, rel=1e-4)


@pytest.mark.parametrize("check_valves", [True, False])
def test_branches_conserve_flow_and_meet_at_one_head(check_valves):
    pipes = [Pipe(100 * n, 0.04 * n, HazenWilliams(130), k=n) for n in (1, 2, 3)]
    levels = (10, 25, 40)
    branches = tuple(Branch(z, Line((pipe,))) for z, pipe in zip(levels, pipes, strict=True))
    circuit = Circuit(Line(), branches, check_valves)
    for flow in FLOWS[FLOWS < 0.1]:
        shares, head = circuit.branch_flows(flow), circuit.head(flow)
        assert sum(shares) == pytest.approx(flow)
        for level, pipe, share in zip(levels, pipes, shares, strict=True):
            lost = math.copysign(pipe.loss(abs(share)), share)
            assert level + lost == pytest.approx(head, rel=1e-4) if share else level >= head


def test_bresses_diameter_shrinks_for_part_of_the_day():
    assert pipe_sizing.bresse_diameter(0.04, 1.2) == pytest.approx(0.24)
    assert pipe_sizing.part_day_bresse_k(1.5) == pytest.approx(1.3 / 2)


def test_the_textbook_atmosphere_is_sixty_centimetres_low_at_3600_metres():
    standard = COLD_WATER.head(atmospheric_pressure(3600))
    textbook = COLD_WATER.head(atmospheric_pressure(3600, textbook=True))
    assert (textbook, standard - textbook) == pytest.approx((6.01, 0.6), abs=0.02)
