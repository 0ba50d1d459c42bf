"""The one table of units: how each is spelt, and its size."""

from hydraulics.units import (
    BAR,
    CV,
    FLOW_UNITS,
    FOOT,
    GRAVITY,
    INCH,
    KW,
    M3H,
    MM,
    POWER_UNITS,
    PRESSURE_UNITS,
    REFERENCE_DENSITY,
)
from hydraulics.vocabulary.spelling import spellings, squeezed

WATER_COLUMN = "mca"
_GALLON = FLOW_UNITS["gpm"] * 60
_IMPERIAL_GALLON = 4.54609e-3
_POUND = 0.45359237
_MM_OF_MERCURY = 133.322387

_CUBIC_METRES = "m3,mc,cbm,cu m,metros cúbicos,cubic metres,cubic meters,cubic metre,cubic meter"
_LITRES = "l,lt,lts,ltr,ltrs,lit,litro,litros,litre,litres,liter,liters,dm3"
_GALLONS = "gal,gals,gallon,gallons,galão,galões,galón,galones"
_US_GALLONS = ",".join(
    f"{name},us {name},{name} us,{name} usa,{name} americanos" for name in _GALLONS.split(",")
)
_IMPERIAL_GALLONS = ",".join(
    f"imp {name},imperial {name},uk {name},{name} imp" for name in _GALLONS.split(",")
)
_SECOND = "s,sec,seg,second,segundo,s-1"
_MINUTE = "min,mn,minute,minuto,min-1"
_HOUR = "h,hr,hs,hour,hora,h-1"
_DAY = "d,day,dia"


def _rates(volumes: str, times: str) -> str:
    return ",".join(f"{v}/{time}" for v in volumes.split(",") for time in times.split(","))


UNITS = spellings(
    {
        "m3/h": f"mch,cmh,m3ph,{_rates(_CUBIC_METRES, _HOUR)}",
        "L/s": f"lps,{_rates(_LITRES, _SECOND)}",
        "L/min": f"lpm,l/m,{_rates(_LITRES, _MINUTE)}",
        "L/h": f"lph,{_rates(_LITRES, _HOUR)}",
        "gpm": f"us gpm,gpm us,usgm,{_rates(_US_GALLONS, _MINUTE)}",
        "Imp gpm": f"igpm,im gpm,uk gpm,imperial gpm,gpm imp,{_rates(_IMPERIAL_GALLONS, _MINUTE)}",
        "gph": f"us gph,{_rates(_US_GALLONS, _HOUR)}",
        "MGD": "us mgd",
        "ML/d": "",
        "ft3/s": "cfs,cusec,cusecs,cu ft/s",
        "m3/s": f"cms,cumecs,{_rates(_CUBIC_METRES, _SECOND)}",
        "m3/min": _rates(_CUBIC_METRES, _MINUTE),
        "m3/d": f"cmd,{_rates(_CUBIC_METRES, _DAY)}",
        "m": "mcl,mlc,metro,metros,metre,metres,meter,meters,mts,mt,mtr,mtrs,metri",
        WATER_COLUMN: "mH2O,mwc,mwg,mWS,mce,mAq,metros de coluna de água,metros de coluna d'água,"
        "metros de columna de agua,metres of water,meters of water,m of water,"
        "m water gauge,m water column,m col água,m de água,metros de agua,mcda",
        "ft": "feet,foot,pé,pés,pie,pies,ft H2O,ft wc,feet of water,ft of water,ft hd,"
        "ft wg,ft water gauge,feet wg,feet wc,feet H2O,ft of head,feet of head,ft water column,"
        "pies de agua,pies ca,pies de columna de agua,pés de água,pés ca,ft ca",
        "bar": "bars,barg,bares",
        "mbar": "",
        "Pa": "",
        "kPa": "kPag",
        "MPa": "",
        "psi": "psig,psid,lb/in2,lbf/in2,lb/pol2,lb/pulg2",
        "kgf/cm2": "kg/cm2,kg/cm2 g",
        "atm": "",
        "kW": "kilowatt,kilowatts,quilowatts,kilovatios",
        "W": "watt,watts,vatios",
        "cv": "ps,cavalos",
        "hp": "bhp,horsepower",
        "mm": "milímetros,millimetres,millimeters",
        "cm": "",
        "in": "inch,inches,pol,polegada,polegadas,pulg,plg,pulgada,pulgadas,BSP,NPT",
        "rpm": "1/min,min-1,r/min,rev/min,rot/min,tr/min,u/min",
        "%": "percent,porcento,porciento,porcentaje,fraction,fração,fracción,decimal,0-1",
        "°C": "celsius,deg C,graus C,grados C,oC,graus Celsius",
        "°F": "fahrenheit,deg F,graus F,grados F",
        "K": "kelvin",
        "Hz": "hertz",
        "V": "volt,volts,voltios",
        "kV": "",
        "m2": "metros quadrados,metros cuadrados,sq m",
        "ft2": "sq ft",
        "mmHg": "",
        "kg/m3": "kgf/m3,kg m-3",
        "kg/L": "g/cm3,g/cc,g/ml,kg/dm3,kgf/dm3,t/m3",
        "lb/ft3": "pcf,lb/cu ft",
        "lb/gal": "ppg",
        "cSt": "mm2/s,centistokes,centistoke",
        "m2/s": "",
        "cP": "mPa·s,cps,centipoise,centipoises",
        "Pa·s": "N·s/m2",
        "stages": "stage,estágios,estágio,etapas",
    }
)
_FOOT_MARKS = ("'", "’", "′")

_FLOWS = {unit: size / M3H for unit, size in FLOW_UNITS.items()} | {
    "L/h": 1e-3,
    "m3/min": 60,
    "m3/d": 1 / 24,
    "Imp gpm": _IMPERIAL_GALLON * 60,
    "gph": _GALLON,
    "MGD": 1e6 * _GALLON / 24,
    "ML/d": 1000 / 24,
    "ft3/s": FOOT**3 / M3H,
}
_PASCALS = PRESSURE_UNITS | {"MPa": 1e6, "mbar": 100, "Pa": 1, "atm": 101_325}
_HEADS = {"m": 1, "ft": FOOT, WATER_COLUMN: 1} | {
    unit: size / (REFERENCE_DENSITY * GRAVITY) for unit, size in _PASCALS.items()
}
_WATTS = POWER_UNITS | {"W": 1}
_SIZES_MM = {"mm": 1, "cm": 10, "m": 1000, "in": INCH / MM}
_LENGTHS = {"m": 1, "ft": FOOT}
US_UNITS = {"gpm", "Imp gpm", "gph", "MGD", "ft3/s", "ft", "psi"}


def _each(quantities: str, sizes: dict[str, float]) -> dict[str, dict[str, float]]:
    return dict.fromkeys(quantities.split(), sizes)


def _in(size: float, sizes: dict[str, float]) -> dict[str, float]:
    return {unit: other / size for unit, other in sizes.items()}


_BARS = _in(_HEADS["bar"], _HEADS)
# Each quantity's units, as multiples of the unit in its name. A head's pressure is of cold water.
SIZES: dict[str, dict[str, float]] = {
    **_each("flow_m3h from_flow_m3h to_flow_m3h inflow_m3h measured_flow_m3h", _FLOWS),
    **_each("head_m npshr_m shutoff_head_m static_head_m npsha_m valve_loss_m", _HEADS),
    "head_loss_m": _HEADS,
    **_each("efficiency_pct overall_efficiency_pct min_flow_pct", {"%": 1}),
    "motor_efficiency_pct": {"%": 1},
    **_each("power_kw input_power_kw", _in(KW, _WATTS)),
    "factory_motor_cv": _in(CV, _WATTS),
    **_each("outlet_pressure_bar discharge_pressure_bar", _BARS),
    "suction_pressure_bar": _BARS | {"mmHg": _MM_OF_MERCURY / BAR},
    "vapor_pressure_kpa": _in(_HEADS["bar"] * 1000 / BAR, _HEADS),
    **_each("temperature_c ambient_temperature_c", {"°C": 1, "°F": 5 / 9, "K": 1}),
    "speed_rpm": {"rpm": 1},
    **_each("diameter_mm solids_mm casing_mm", _SIZES_MM),
    "density_kg_m3": {
        "kg/m3": 1,
        "kg/L": 1000,
        "lb/ft3": _POUND / FOOT**3,
        "lb/gal": _POUND / _GALLON,
    },
    "viscosity_cst": {"cSt": 1, "m2/s": 1e6},
    "viscosity_cp": {"cP": 1, "Pa·s": 1000},
    **_each("suction_nominal_mm riser_nominal_mm pipe_nominal_mm", _SIZES_MM),
    **_each("suction_bore_mm discharge_bore_mm", _SIZES_MM),
    **_each("altitude_m static_level_m dynamic_level_m setting_depth_m", _LENGTHS),
    **_each("suction_length_m pipe_length_m gauge_height_m", _LENGTHS),
    **_each("suction_lift_m outlet_level_m", _LENGTHS),
    "plan_area_m2": {"m2": 1, "ft2": FOOT**2},
    "voltage_v": {"V": 1, "kV": 1000},
    "frequency_hz": {"Hz": 1},
    "stages": {"stages": 1},
}
# Any other quantity has the units of the one here whose name ends as its own does.
_BY_ENDING = {
    name.rpartition("_")[2]: SIZES[name]
    for name in (
        *("flow_m3h", "altitude_m", "diameter_mm", "speed_rpm", "efficiency_pct", "power_kw"),
        *("factory_motor_cv", "outlet_pressure_bar", "temperature_c", "voltage_v", "frequency_hz"),
    )
}
# What a temperature scale reads at 0 °C.
_ZEROS = {"°F": 32, "K": 273.15}


def sizes_of(quantity: str) -> dict[str, float]:
    """The quantity's units, as multiples of the one in its name; none for a count or a price."""
    return SIZES.get(quantity) or _BY_ENDING.get(quantity.rpartition("_")[2], {})


def read_unit(text: str, quantity: str | None = None) -> str | None:
    """The unit that the whole text names, as SIZES spells it; given a quantity, one of its own."""
    unit = "ft" if text.strip(" ()[]") in _FOOT_MARKS else UNITS.get(squeezed(text))
    return unit if quantity is None or unit in sizes_of(quantity) else None


def unit_factor(text: str, quantity: str) -> float | None:
    """How many of the quantity's own unit make one of this. Temperatures need `converted`."""
    unit = read_unit(text, quantity)
    return sizes_of(quantity)[unit] if unit else None


def converted(value: float, quantity: str, unit: str | None) -> float:
    """A value in the quantity's own unit. With no unit, it is so already."""
    return (value - _ZEROS.get(unit, 0)) * sizes_of(quantity)[unit] if unit else value


def unit_symbol(unit: str) -> str:
    return unit.replace("3", "³").replace("2", "²")
