"""What the file says. tests/selection/epanet has EPANET itself solve such files."""

import math

import numpy as np
import pytest

from hydraulics.circuits import Circuit, Line
from hydraulics.epanet import Network, Station, write_inp
from hydraulics.liquids import COLD_WATER
from hydraulics.pipes import HazenWilliams, Pipe

FLOWS, HEADS = np.array([0, 0.01, 0.02, 0.03]), np.array([48, 50, 45, 30.0])
STATION = Station(FLOWS, HEADS, np.array([np.nan, 50, 70, 60]), in_parallel=2, standby=1)
SUCTION = Line((Pipe(8, 0.2, HazenWilliams(130), k=2.5),))
NETWORK = Network(STATION, SUCTION, Circuit.parabola(30, 5000), COLD_WATER, 0.04, source_head=100)


def section(name, title=()):
    body = write_inp(NETWORK, title, []).split(f"[{name}]\n")[1].split("\n\n")[0]
    return [line.split() for line in body.splitlines() if not line.startswith(";")]


def test_a_drooping_curve_starts_at_its_top_and_falls():
    curve = STATION.falling_curve
    assert curve[[0, -1]].ravel() == pytest.approx([0.01, 50, 0.03, 30])
    assert (np.diff(curve[:, 1]) < 0).all()


def test_levels_pipes_and_curves_are_in_epanets_units():
    assert section("RESERVOIRS") == [["SOURCE", "100"], ["RESERVOIR_1", "130"]]
    assert section("PIPES")[0][3:] == ["8", "200", "130", "2.5", "Open"]
    rated = [row[1:] for row in section("CURVES") if row[0] == "PUMP_EFFICIENCY"]
    assert rated == [["36", "50"], ["72", "70"], ["108", "60"]]
    assert ["HEADLOSS", "H-W"] in section("OPTIONS")


def test_a_parabola_becomes_a_minor_loss_of_the_same_size():
    _, millimetres, _, k = map(float, section("PIPES")[1][3:7])
    velocity = 0.04 / (math.pi * (millimetres / 2000) ** 2)
    assert k * velocity**2 / (2 * 9.80665) == pytest.approx(5000 * 0.04**2)


def test_the_standby_pump_is_there_but_closed():
    assert len(section("PUMPS")) == 3
    assert section("STATUS") == [["PUMP_3", "Closed"]]


def test_a_title_cannot_open_a_section_or_a_comment():
    assert section("TITLE", ["[END]\nEstação; 2"]) == [["END]", "Estacao,", "2"]]
