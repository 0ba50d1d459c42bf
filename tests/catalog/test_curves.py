import numpy as np
import pytest

from catalog.curves import curve_at, published_curves
from catalog.records import FamilyRecord, ImpellerRecord
from service.schemas import InputError
from tests.factories import family, similar_impeller


def test_the_default_curve_is_the_largest_impeller_with_its_bep():
    curve = curve_at(family())
    flows = np.array(curve.flow_m3h)
    assert (curve.diameter_mm, curve.speed_rpm, len(flows)) == (200, 3500, 41)
    assert curve.head_m == pytest.approx(62.5 - 12.5 * (flows / 60) ** 2, abs=1e-4)
    assert (curve.bep_flow_m3h, curve.bep_efficiency_pct) == pytest.approx((60, 75), abs=0.03)


def test_power_at_shut_off_is_unknown_unless_published():
    assert curve_at(family()).shaft_power_kw[0] is None
    powered = family(impellers=[similar_impeller(200, power_kw=[[0, 6.8], [90, 15]])])
    assert curve_at(powered).shaft_power_kw[0] == pytest.approx(6.8)


def test_half_speed_follows_the_affinity_laws_with_corrected_efficiency_and_npshr():
    fast, slow = curve_at(family()), curve_at(family(), speed_rpm=1750)
    middle = 20
    assert slow.flow_m3h[middle] == pytest.approx(fast.flow_m3h[middle] / 2)
    assert slow.head_m[middle] == pytest.approx(fast.head_m[middle] / 4, abs=1e-4)
    assert slow.efficiency_pct[middle] == pytest.approx(100 - (100 - 70.3125) * 2**0.1, abs=1e-4)
    assert slow.npshr_m[middle] == pytest.approx(2.34375 * 0.5**1.5, abs=1e-4)


def test_converted_power_stays_sane_towards_shut_off():
    power = curve_at(family(), speed_rpm=1750).shaft_power_kw
    assert 0.5 < min(power[1:]) < max(power[1:]) < 2


def test_the_curve_changes_continuously_through_a_published_diameter():
    uneven = family(
        impellers=[similar_impeller(160), similar_impeller(180, head=47), similar_impeller(200)]
    )
    heads = [
        np.interp(50, curve.flow_m3h, curve.head_m)
        for curve in (curve_at(uneven, diameter) for diameter in (179.999, 180, 180.001))
    ]
    assert heads == pytest.approx([47 * 1.25 * 0.81 - 11.75 * (50 / 60) ** 2] * 3, abs=0.01)


@pytest.mark.parametrize(
    ("asked", "field"),
    [
        ({"diameter_mm": 201}, "diameter_mm"),
        ({"diameter_mm": 159}, "diameter_mm"),
        ({"speed_rpm": 3600}, "speed_rpm"),
        ({"speed_rpm": 1700}, "speed_rpm"),
        ({"stages": 2}, "stages"),
    ],
)
def test_what_the_maker_does_not_permit_is_refused_by_name(asked, field):
    with pytest.raises(InputError, match=field):
        curve_at(family(), **asked)


def test_a_family_sold_in_published_diameters_has_no_others():
    with pytest.raises(InputError, match="160; 180; 200"):
        curve_at(family(published_diameters_only=True), 190)


def test_efficiency_follows_from_power_where_only_power_is_published():
    impeller = ImpellerRecord(
        3500, 200, head_m=[[0, 40], [200, 20]], power_kw=[[0, 10.9], [200, 10.9]]
    )
    [curve] = published_curves(FamilyRecord("M", "F", [impeller]))
    assert (curve.flow_m3h[20], curve.efficiency_pct[20]) == pytest.approx((100, 75), abs=0.05)


def test_a_family_with_no_curves_has_none():
    assert published_curves(FamilyRecord("M", "F")) == []
