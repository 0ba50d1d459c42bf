"""A worn pump of `factories.family`, whose figures follow by hand.

New, its 200 mm impeller has H = 62.5 − 12.5x² and η = 75(2x − x²) %, with x = Q/60. At 60 m³/h it
now gives 45 m at 60 %: 0.9 of the head and 0.8 of the efficiency.
"""

from catalog.models import Family
from catalog.store import save_families
from selection.installed import assess
from selection.schema.installed import InstalledPumpInput
from tests.factories import family

G = 9.80665


def shaft_kw(flow_m3h, head_m, efficiency):
    return G * flow_m3h * head_m / 3600 / efficiency


def readings(flow_m3h=60, head_m=45, efficiency=0.6):
    return {
        "flow_m3h": flow_m3h,
        "suction_pressure_bar": 0,
        "discharge_pressure_bar": head_m * G / 100,
        "input_power_kw": shaft_kw(flow_m3h, head_m, efficiency) / 0.9,
        "motor_efficiency_pct": 90,
    }


INPUT_KW = readings()["input_power_kw"]
ENERGY = {"hours_per_year": 4000, "tariff_per_kwh": 0.5}


def saved(name="A", diameter_mm=200, **fields):
    """The request's `pump` for a family that is put in the catalogue."""
    save_families([family(name, **fields)])
    return {"family_id": Family.objects.get(name=name).pk, "diameter_mm": diameter_mm}


def assessed(with_prices=True, **changes):
    return assess(InstalledPumpInput.parse(readings() | changes), with_prices=with_prices)
