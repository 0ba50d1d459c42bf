from dataclasses import replace

import pytest

from hydraulics.field_test import Readings
from hydraulics.liquids import COLD_WATER
from hydraulics.reading_slips import likely_slips

# 100 m³/h × 2.5 bar is 6.944 kW, and so 69.44 % of the 10 kW at the shaft.
TRUE = Readings(COLD_WATER, 100 / 3600, -0.5e5, 2e5, 12.5e3, 0.8)
SLIPS = {
    "kw_as_cv": {"input_power": 12.5 * 735.5},
    "cv_as_kw": {"input_power": 16.995e3},
    "current_as_power": {"input_power": 22.343e3},
    "one_phase": {"input_power": 4.1667e3},
    "w_as_kw": {"input_power": 12.5e6},
    "mca_as_bar": {"suction_pressure": -5.0986e5, "discharge_pressure": 20.394e5},
    "psi_as_bar": {"suction_pressure": -7.252e5, "discharge_pressure": 29.008e5},
    "kpa_as_bar": {"suction_pressure": -50e5, "discharge_pressure": 200e5},
    "bar_as_mca": {"suction_pressure": -4903.3, "discharge_pressure": 19_613},
    "bar_as_psi": {"suction_pressure": -3447.4, "discharge_pressure": 13_790},
    "ls_as_m3h": {"flow": 27.778 / 3600},
    "m3h_as_ls": {"flow": 0.1},
    "lmin_as_m3h": {"flow": 1666.7 / 3600},
    "gpm_as_m3h": {"flow": 440.29 / 3600},
    "vacuum_as_pressure": {"suction_pressure": 0.5e5},
    "absolute_suction": {"suction_pressure": 51_325},
    "absolute_discharge": {"discharge_pressure": 301_325},
    "gauges_swapped": {"suction_pressure": 2e5, "discharge_pressure": -0.5e5},
}


@pytest.mark.parametrize(("code", "misread"), SLIPS.items())
def test_a_slip_is_undone_and_comes_first_when_the_true_efficiency_is_expected(code, misread):
    first = likely_slips(replace(TRUE, **misread), 101_325, 0.6944)[0]
    assert (first.code, first.efficiency) == (code, pytest.approx(0.6944, abs=2e-4))


def test_readings_that_no_one_slip_mends_have_no_cause():
    assert likely_slips(replace(TRUE, input_power=1e-3), 101_325) == []
