import pytest

from catalog.importing import ImportOptions, import_file
from tests.selection.search.helpers import codes, only


@pytest.fixture
def bc22(db, reference_data):
    path = reference_data / "schneider" / "SCHNEIDER_BC22-RF2_0_3500_pump_data.csv"
    options = ImportOptions(
        manufacturer="Schneider", family="BC22-RF2", speed_rpm=3500, power_unit="cv"
    )
    import_file(path.read_bytes(), path.name, options)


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
