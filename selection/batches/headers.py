"""Which field of a request each of a schedule's columns fills, and in what unit."""

import re
from typing import NamedTuple

from hydraulics.vocabulary import SCHEDULE, SIZES, plain, read_label, read_unit, words
from hydraulics.vocabulary.spelling import spellings
from hydraulics.vocabulary.units import sizes_of
from selection.schema.requirements import PROMPTS

# Columns that are no field themselves, and become one with the line's others.
FLOW_EACH, CONFIGURATION = "flow_each_m3h", "pumps.configuration"
LIQUID_NAME, GRAVITY, CENTIPOISE = "liquid.name", "liquid.specific_gravity", "liquid.viscosity_cp"
PUMP_TYPES = "pump_types"
HEAD_LOSS, MIN_RUNNING = "head_loss_m", "pumps.min_running"
VOLTAGE = "voltage_v"
HOURS, HOURS_A_DAY = "energy.hours_per_year", "energy.hours_per_day"
TARIFF, TARIFF_A_MWH = "energy.tariff_per_kwh", "energy.tariff_per_mwh"
# Either group stands in for a head: levels and pipes, or an installed pump's readings.
LINE, INSTALLED = "line.", "installed."
OUTLET, MEASURED_FLOW = "line.outlet_pressure_bar", "installed.flow_m3h"
SUCTION_GAUGE, DISCHARGE_GAUGE, INPUT_POWER = (
    f"installed.{name}"
    for name in ("suction_pressure_bar", "discharge_pressure_bar", "input_power_kw")
)

_GROUPS = {
    "liquid": "temperature_c density_kg_m3 specific_gravity viscosity_cst viscosity_cp "
    "vapor_pressure_kpa solids solids_mm",
    "well": "casing_mm static_level_m dynamic_level_m setting_depth_m",
    "wet_well": "starts_per_hour inflow_m3h plan_area_m2",
    "energy": "hours_per_year hours_per_day tariff_per_kwh",
    "line": "suction_lift_m suction_length_m suction_nominal_mm riser_material riser_nominal_mm "
    "pipe_material pipe_length_m pipe_nominal_mm outlet_level_m outlet_pressure_bar",
    "installed": "suction_pressure_bar discharge_pressure_bar suction_bore_mm discharge_bore_mm "
    "gauge_height_m input_power_kw motor_efficiency_pct valve_loss_m",
    "installed.costs": "installing",
}
_PROMPTED = {name: prompt for name, prompt in PROMPTS.items() if prompt.headers}
_HEADERS = SCHEDULE.extended({name: prompt.headers for name, prompt in _PROMPTED.items()})
_FIELDS = {
    **{name: name for name in _PROMPTED},
    **{
        name: name
        for name in (
            *("tag", "item", "reference", "quantity", "flow_m3h", FLOW_EACH, "head_m"),
            *("static_head_m", "npsha_m", "frequency_hz", "poles", "manufacturers"),
            *("impeller_type", "published_diameters_only", "min_flow_pct", "motor_list"),
            *("altitude_m", "ambient_temperature_c", "fire_pump", VOLTAGE, "phases"),
        )
    },
    **{name: f"{group}.{name}" for group, names in _GROUPS.items() for name in names.split()},
    "measured_flow_m3h": MEASURED_FLOW,
    "pump_type": PUMP_TYPES,
    "liquid": LIQUID_NAME,
    "running": "pumps.min_count",
    "standby": "pumps.standby",
    "min_running": MIN_RUNNING,
    HEAD_LOSS: HEAD_LOSS,
    "configuration": CONFIGURATION,
    "arrangement": "pumps.arrangement",
}
FIELDS = {*_FIELDS.values(), TARIFF_A_MWH}
_EACH_PUMP = re.compile(r"(?:\bper|\bpor|/)\s*(?:pump|bomba|unit|unidade?)\b", re.IGNORECASE)
_AT_TEMPERATURE = re.compile(
    r"(?:@|\b(?:at|a)\b) ?(?:\d{1,3} ?[°º] ?[CF]\b|(?:pumping|operating) temp\w*\.?|P\.?T\b)",
    re.IGNORECASE,
)
_PRESSURE = {"pressure", "pressao", "presion", "press", "pres", "p", "dp"}
# These pressures are the casing's or the pipe's, not what the pump adds.
_RATINGS = {"design", "projeto", "diseno", "rated", "nominal", "process", "processo", "proceso"}
WORKING = {"operating", "operacao", "operacion", "working", "trabalho", "trabajo", "normal", "op"}
WORKING |= {"service", "servico", "servicio"}
_DISCHARGE = {
    "discharge",
    "descarga",
    "recalque",
    "impulsion",
    "outlet",
    "saida",
    "salida",
    "delivery",
}
# With these a height includes losses, or is positive where a lift is negative.
_NOT_A_LEVEL = {"head", "carga", "total", "manometrica", "man", "dinamica", "dynamic"}
_NEEDED = {"required", "requerida", "necessaria", "necesaria"}
_VOLTS = {"v", "volt", "volts", "voltage", "tensao", "tension", "voltagem", "voltaje", "vac", "vca"}
# `Ø`, the sign for phases, is spelt `diam`.
_OF_SUPPLY = {"ph", "phase", "phases", "f", "fase", "fases", "diam", "hz", "hertz", "freq"}
_OF_SUPPLY |= {"frequency", "frequencia", "frecuencia", "cycles"}
_A_DAY = {"d", "day", "dia", "daily", "diarias"}
_A_YEAR = {"year", "yr", "ano", "annual", "anuais", "anuales"}

# Each numeric field's units, as multiples of the first. Pressures are of cold water.
FIELD_UNITS: dict[str, dict[str, float]] = {
    **{field: SIZES[name] for name, field in _FIELDS.items() if name in SIZES},
    FLOW_EACH: SIZES["flow_m3h"],
    **{name: sizes_of(name) for name, prompt in _PROMPTED.items() if prompt.kind == "number"},
    **{name: {} for name in ("quantity", "poles", "pumps.min_count", "pumps.standby", GRAVITY)},
    MIN_RUNNING: {},
    **{name: {} for name in (HOURS, HOURS_A_DAY, TARIFF, TARIFF_A_MWH)},
    **{name: {} for name in ("wet_well.starts_per_hour", "installed.costs.installing")},
}
FIELD_CHOICES: dict[str, dict[str, str] | dict[str, bool] | dict[str, int]] = {
    **{name: words.FLAGS for name, prompt in _PROMPTED.items() if prompt.kind == "switch"},
    "phases": {spelling: int(count) for spelling, count in words.PHASES.items()},
    "impeller_type": words.IMPELLER_TYPES,
    "published_diameters_only": words.FLAGS,
    "fire_pump": words.FLAGS,
    "liquid.solids": words.FLAGS | words.PRESENCE,
    "pumps.arrangement": words.ARRANGEMENTS,
    "motor_list": spellings({"abnt": "", "market": "mercado,comercial"}),
}


class Heading(NamedTuple):
    field: str
    # None where the header states no unit; as written where it states one that is not known.
    unit: str | None = None


def quantity_of(field: str) -> str:
    """The vocabulary's name for it."""
    return "flow_m3h" if field == FLOW_EACH else field.rpartition(".")[2]


def unit_of(field: str, text: str) -> str | None:
    unit = read_unit(text)
    return unit if unit in FIELD_UNITS.get(field, ()) else None


def read_heading(header: str) -> Heading | None:
    label = read_label(_AT_TEMPERATURE.sub(" ", header[:200]), _HEADERS)
    if label is None and _names_a_supply(header):
        return Heading(VOLTAGE, "V")
    if label is None or label.quantity not in _FIELDS:
        return None
    if label.quantity == "flow_m3h" and _EACH_PUMP.search(header):
        return Heading(FLOW_EACH, label.unit)
    # As often a nozzle's size or a height.
    if label.quantity == "flow_m3h" and is_discharge(header) and label.unit and not label.factor:
        return None
    # Only its unit shows that a minimum flow is a share, `P` a pressure or `Casing` no material.
    is_symbol = plain(header).split()[:1] == ["p"] and label.quantity == "head_m"
    if (is_symbol or label.quantity in ("min_flow_pct", "casing_mm")) and not label.factor:
        return None
    if is_pressure(header) and (_RATINGS | WORKING) & set(plain(header).split()):
        return None
    field = _by_its_words(_FIELDS[label.quantity], set(plain(header).split()))
    return Heading(field, label.unit) if field else None


def _names_a_supply(header: str) -> bool:
    """`V/Ph/Hz`, `Tensão/Fases`, `Electrical data (V-Ø-Hz)`."""
    said = set(plain(header[:200]).split())
    return bool(said & _VOLTS and said & _OF_SUPPLY) and len(said - _VOLTS - _OF_SUPPLY) <= 2


def _by_its_words(field: str, said: set[str]) -> str | None:
    """What a header's other words, in brackets too, make of it; None if they leave a doubt."""
    if field in (HOURS, HOURS_A_DAY):
        return HOURS_A_DAY if said & _A_DAY else HOURS if said & _A_YEAR else None
    if field == TARIFF:
        is_in_cents = bool(said & {"c", "ct", "cent", "cents", "centavos"})
        return None if is_in_cents else TARIFF_A_MWH if "mwh" in said else TARIFF
    if field in ("line.suction_lift_m", "line.outlet_level_m") and said & _NOT_A_LEVEL:
        return None
    if field in (OUTLET, SUCTION_GAUGE, DISCHARGE_GAUGE) and any(w[:3] == "abs" for w in said):
        return None
    # Alone, `ND` is as often a nominal diameter, and `P1` a pressure.
    return None if said in ({"nd"}, {"ne"}, {"p1"}) else field


def states_a_duty(fields: set[str]) -> bool:
    """Whether these columns have a flow, and a head or what gives one."""
    has_readings = INPUT_POWER in fields and not fields.isdisjoint((DISCHARGE_GAUGE, OUTLET))
    has_head = not fields.isdisjoint(
        ("head_m", HEAD_LOSS, "line.pipe_length_m", "well.dynamic_level_m")
    )
    has_flow = not fields.isdisjoint(("flow_m3h", FLOW_EACH, MEASURED_FLOW))
    return has_flow and (has_head or has_readings)


def is_discharge(header: str) -> bool:
    return not _DISCHARGE.isdisjoint(plain(header).split())


def is_pressure_needed(header: str) -> bool:
    said = set(plain(header).split())
    return is_pressure(header) and bool(said & _NEEDED) and said.isdisjoint(_NOT_A_LEVEL)


def is_pressure(header: str) -> bool:
    """Whether a head is called a pressure."""
    return not _PRESSURE.isdisjoint(plain(header).split()) and (
        getattr(read_label(header, SCHEDULE), "quantity", None) == "head_m"
    )
