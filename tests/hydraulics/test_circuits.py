import math

import numpy as np
import pytest

from hydraulics.circuits import Branch, Circuit, Line, Resistance, parallel_k
from hydraulics.measured import MeasuredSystem
from hydraulics.pipes import DarcyWeisbach, HazenWilliams, Pipe

FLOWS = np.geomspace(1e-5, 1, 97)
TWO_TANKS = Branch(10, Line((Resistance(1e4),))), Branch(26, Line((Resistance(1e4),)))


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


def test_two_equal_resistances_side_by_side_lose_a_quarter():
    assert parallel_k([8, 8]) == pytest.approx(2)


def test_a_parabola_can_be_raised():
    circuit = Circuit.parabola(20, 1e4).raised(5)
    assert circuit.head([0, 0.03]) == pytest.approx([25, 34])


def test_two_tanks_share_the_flow_by_the_root_of_the_head_over_each():
    circuit = Circuit(Line((Resistance(100, 1),)), TWO_TANKS)
    assert circuit.branch_flows(0.08) == pytest.approx([0.05, 0.03], rel=1e-4)
    assert circuit.head(0.08) == pytest.approx(35 + 8, rel=1e-4)
    assert circuit.alone(1).head(0.01) == pytest.approx(26 + 1 + 1)


@pytest.mark.parametrize(("check_valves", "head"), [(True, 10), (False, 18)])
def test_at_rest_the_tanks_balance_unless_check_valves_part_them(check_valves, head):
    assert Circuit(Line(), TWO_TANKS, check_valves).static_head == pytest.approx(head, rel=1e-4)


def test_measured_points_make_a_circuit():
    circuit = Circuit.measured(MeasuredSystem.through([(0, 20), (0.01, 21), (0.02, 24)]))
    assert circuit.head([0, 0.03]) == pytest.approx([20, 29])
