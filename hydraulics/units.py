"""Units of the trade, each as its size in SI: multiply to enter SI, divide to leave it."""

GRAVITY = 9.80665
# Catalogues and hand calculations take cold water as 1000 kgf/m³.
REFERENCE_DENSITY = 1000.0

M3H = 1 / 3600
MM = 1e-3
INCH = 0.0254
FOOT = 0.3048
KW = 1e3
CV = 75 * GRAVITY
HP = 745.69987
KPA = 1e3
BAR = 1e5
PSI = 6894.757293
CST = 1e-6
PERCENT = 0.01

FLOW_UNITS = {"m3/h": M3H, "L/s": 1e-3, "L/min": 1e-3 / 60, "gpm": 3.785411784e-3 / 60, "m3/s": 1.0}
LENGTH_UNITS = {"m": 1.0, "ft": FOOT}
PRESSURE_UNITS = {"bar": BAR, "kPa": KPA, "psi": PSI, "kgf/cm2": GRAVITY * 1e4}
POWER_UNITS = {"kW": KW, "cv": CV, "hp": HP}
DIAMETER_UNITS = {"mm": MM, "in": INCH}


def head_in_metres(value: float, unit: str, density: float = REFERENCE_DENSITY) -> float:
    """Metres of liquid from a length, or from a pressure by H = p/(ρg).

    `unit` is a key of LENGTH_UNITS or PRESSURE_UNITS, and `density` is in kg/m³.
    """
    if unit in LENGTH_UNITS:
        return value * LENGTH_UNITS[unit]
    return value * PRESSURE_UNITS[unit] / (density * GRAVITY)
