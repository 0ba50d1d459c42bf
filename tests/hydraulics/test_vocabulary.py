import doctest

import pytest

from hydraulics import vocabulary
from hydraulics.vocabulary import SCHEDULE, converted, read_label, unit_factor


def test_the_documented_examples_hold():
    outcome = doctest.testmod(vocabulary)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize(
    ("quantity", "factor", "texts"),
    [
        ("flow_m3h", 1, "Q [m³/h]|( m³/h )|Vazão Q em m3/h|flowM3h|Qm3h|Vazão / Flow (m³/hora)"),
        ("flow_m3h", 3.6, "Discharge (L/s)|LITROS POR SEGUNDO|GASTO (lps)|Flow rate in l/sec"),
        ("flow_m3h", 0.06, "l/min.|Gasto (litros por minuto)|Q = Capacity l/min"),
        ("flow_m3h", 0.2271247, "U.S. g.p.m.|GALONES POR MINUTO|Vazão ( galão/min )|flowGpm"),
        ("flow_m3h", 0.2271247, "CAPACITY IN U.S. GALLONS PER MINUTE|Flow Rate ( gallon/min )"),
        ("flow_m3h", 0.2727654, "Imp. gpm|Q [IM.gpm]|Imp g.p.m."),
        ("head_m", 1, "m.c.a.|H metres|Altura Manométrica Total (m.c.a.)|H=Total head in meters"),
        ("head_m", 0.3048, "pies|TOTAL HEAD IN FEET|Head (')|Carga dinámica total (pies)"),
        ("head_m", 0.1019716, "kPa|p [kPa]|head_m (kPa)|Presión diferencial, kPa"),
        ("efficiency_pct", 1, "Eta [%]|η %|Rendimento da Bomba ( % )|Pump Efficiency ( % )"),
        ("power_kw", 1, "P2 [kW]|Shaft power P2 (kW)|Potencia en el eje kW|kW"),
        ("power_kw", 0.7456999, "Potência Mecânica ( HP )|Brake horsepower (hp)"),
        ("input_power_kw", 1, "P1 [kW]|Power (P1) (kW)|Potência elétrica (kW)|Input power kW"),
        ("overall_efficiency_pct", 1, "Efficiency (overall) (%)|Rendimento global (%)"),
        ("factory_motor_cv", 1.0138697, "HP NOMINAL|Motor rating (hp)|Rated power, HP"),
        ("npshr_m", 1, "NPSH ( m )|NPSH req. (m)|NPSHr m"),
        ("diameter_mm", 25.4, 'imp_dia_in|Ø Rotor (")|Diám. del impulsor (pulg.)'),
    ],
)
def test_titles_give_their_quantity_and_factor(quantity, factor, texts):
    for text in texts.split("|"):
        label = read_label(text)
        assert label
        assert (text, label.quantity) == (text, quantity)
        assert label.factor == pytest.approx(factor, rel=1e-6), text


@pytest.mark.parametrize(
    "text",
    ["Suction head (m)", "Motor efficiency (%)", "Hydraulic power (kW)", "Head loss", "Peso (kg)"],
)
def test_a_name_within_another_is_not_taken_for_it(text):
    assert read_label(text) is None


def test_an_unknown_unit_is_kept_as_written_and_has_no_factor():
    label = read_label("Altura (varas)")
    assert (label.unit, label.factor) == ("varas", None)
    assert unit_factor("varas", "head_m") is None


@pytest.mark.parametrize(
    ("text", "quantity", "unit"),
    [
        ("Temp. de operação (°C)", "temperature_c", "°C"),
        ("Pumping temperature, °F", "temperature_c", "°F"),
        ("Viscosidad (mPa·s)", "viscosity_cp", "cP"),
        ("Sp. Gr.", "specific_gravity", None),
        ("Densidad del fluido (g/cm³)", "density_kg_m3", "kg/L"),
        ("Caudal de diseño (l/s)", "flow_m3h", "L/s"),
        ("NPSH (m)", "npsha_m", "m"),
    ],
)
def test_a_schedule_has_names_of_its_own(text, quantity, unit):
    assert read_label(text, SCHEDULE)[:2] == (quantity, unit)


def test_temperatures_are_shifted_as_well_as_scaled():
    assert converted(212, "temperature_c", "°F") == pytest.approx(100)
    assert converted(293.15, "temperature_c", "K") == pytest.approx(20)
