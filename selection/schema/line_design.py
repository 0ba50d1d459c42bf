"""The working of a pumping line, as the snapshot keeps it."""

from service.schemas import Output


class LiquidProperties(Output):
    density_kg_m3: float
    viscosity_cst: float
    vapor_pressure_kpa: float
    temperature_c: float | None
    solids: bool


class LineDesign(Output):
    pass
