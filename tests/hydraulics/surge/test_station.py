import math

import pytest

from hydraulics.surge.main import AirVessel
from hydraulics.surge.station import Station, falling_root
from tests.hydraulics.surge.mains import main


def test_with_power_enough_stored_nothing_changes():
    assert Station(main(1e9)).advance(0.01, 60 - 1000 * 0.1, 1000) == pytest.approx((60, 0.1))


@pytest.mark.parametrize("steps", [10, 1000])
def test_against_a_shut_valve_the_speed_falls_as_a_hyperbola_whatever_the_step(steps):
    line = main()
    station = Station(line)
    station.advance(1e-9, 200, 1000)
    for _ in range(steps):
        assert station.advance(5 / steps, 200, 1000) == (200, 0)
    # dα/dt = −0.45 α²/τ
    assert station.speed == pytest.approx(1 / (1 + 0.45 * 5 / line.pumps.run_down_time), 2e-3)


def test_the_source_flows_through_a_stopped_pump_into_a_line_below_it():
    station = Station(main(1e-6))
    for _ in range(20):
        head, flow = station.advance(0.1, -30, 100)
    # A free rotor turns where its torque is nil, at step 61.41 of the table; there f_h = −0.2038.
    q = flow / 0.1
    assert math.atan2(q, station.speed) == pytest.approx(17.41 * math.pi / 44, 1e-3)
    assert head == pytest.approx(60 * -0.2038 * (q**2 + station.speed**2), 2e-3)


def test_a_vessels_air_follows_its_law_and_gives_what_the_line_takes():
    station, given = Station(main(1e-6, vessel=AirVessel(0.5, 1.3, 4, 9))), 0
    for _ in range(200):
        head, flow = station.advance(0.005, -40, 1000)
        given += flow * 0.005
    assert station.air - 0.5 == pytest.approx(given, 5e-3)
    assert (head + 10.33 + 4 * (flow / 0.1) ** 2) * station.air**1.3 == pytest.approx(
        70.33 * 0.5**1.3
    )


def test_a_root_is_found_past_a_hump_and_none_below_the_least():
    assert falling_root(lambda x: (1 - (x - 1) ** 2, 2 - 2 * x), 0.5, 0)[0] == pytest.approx(2)
    assert falling_root(lambda x: (-1 - x, -1), 3, 0)[0] == 0
