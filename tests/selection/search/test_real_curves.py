import pytest

from catalog.importing import ImportOptions, import_file
from tests.selection.search.helpers import codes, only


@pytest.fixture
def schneider(db, reference_data):
    def load(name):
        (path,) = (reference_data / "schneider").glob(f"SCHNEIDER_{name}_*")
        given = {"manufacturer": "Schneider", "speed_rpm": 3500, "power_unit": "cv"}
        assert import_file(
            path.read_bytes(), path.name, ImportOptions(family=name, **given)
        ).applied

    return load


@pytest.fixture
def bc22(schneider):
    schneider("BC22-RF2")


def test_two_percent_too_much_head_is_no_reason_to_refuse(schneider, select):
    schneider("BC22-R112")
    pump = only(select(30, 40))
    assert (pump.diameter_mm, pump.head_m) == (156, pytest.approx(40.91, abs=0.01))
    assert "excess_head" in codes(pump.warnings)


def test_a_near_miss_names_the_check_that_its_best_option_failed(schneider, select):
    schneider("ME-1")
    (miss,) = select(5, 50, npsha_m=1).rejected
    assert (miss.stages, codes(miss.reasons)) == (4, ["npsh_margin"])


def test_figures_read_off_the_makers_chart_come_back(bc22, select):
    pump = only(select(60, 55.3, npsha_m=6))
    assert (pump.diameter_mm, pump.motor.rating_cv) == (177, 25)
    figures = pump.head_m, pump.efficiency_pct, pump.shaft_power_cv, pump.npshr_m
    assert figures == pytest.approx((55.4, 69.3, 17.7, 3.5), abs=0.1)
    assert codes(select(60, 55.3, npsha_m=3.6).rejected[0].reasons) == ["npsh_margin"]


def test_a_published_impeller_is_checked_where_it_really_runs(bc22, select):
    pump = only(select(40, 62, static_head_m=58, published_diameters_only=True))
    assert (pump.diameter_mm, pump.motor.rating_cv) == (192, 30)
    assert pump.operating_point.flow_m3h == pytest.approx(60, abs=1)
    assert (pump.npshr_m, pump.operating_point.npshr_m) == pytest.approx((1.9, 3.5), abs=0.1)
