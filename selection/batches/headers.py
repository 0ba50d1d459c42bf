"""Which field of a request each of a schedule's columns fills, and in what unit."""

import re
from typing import NamedTuple

from hydraulics.vocabulary import SCHEDULE, SIZES, plain, read_label, read_unit, words
from hydraulics.vocabulary.spelling import spellings

# Columns that are no field themselves, and become one with the line's others.
FLOW_EACH, CONFIGURATION = "flow_each_m3h", "pumps.configuration"
LIQUID_NAME, GRAVITY, CENTIPOISE = "liquid.name", "liquid.specific_gravity", "liquid.viscosity_cp"
PUMP_TYPES = "pump_types"

_FIELDS = {
    **{
        name: name
        for name in (
            *("tag", "item", "reference", "quantity", "flow_m3h", FLOW_EACH, "head_m"),
            *("static_head_m", "npsha_m", "frequency_hz", "poles", "manufacturers"),
            *("impeller_type", "published_diameters_only", "min_flow_pct", "motor_list"),
            *("altitude_m", "ambient_temperature_c", "fire_pump"),
        )
    },
    **{
        name: f"liquid.{name}"
        for name in (
            *("temperature_c", "density_kg_m3", "specific_gravity", "viscosity_cst"),
            *("viscosity_cp", "vapor_pressure_kpa", "solids", "solids_mm"),
        )
    },
    "pump_type": PUMP_TYPES,
    "casing_mm": "well.casing_mm",
    "liquid": LIQUID_NAME,
    "running": "pumps.min_count",
    "standby": "pumps.standby",
    "configuration": CONFIGURATION,
    "arrangement": "pumps.arrangement",
}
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

# Each numeric field's units, as multiples of the first. Pressures are of cold water.
FIELD_UNITS: dict[str, dict[str, float]] = {
    **{field: SIZES[name] for name, field in _FIELDS.items() if name in SIZES},
    FLOW_EACH: SIZES["flow_m3h"],
    **{name: {} for name in ("quantity", "poles", "pumps.min_count", "pumps.standby", GRAVITY)},
}
FIELD_CHOICES: dict[str, dict[str, str] | dict[str, bool]] = {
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
    label = read_label(_AT_TEMPERATURE.sub(" ", header[:200]), SCHEDULE)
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
    return Heading(_FIELDS[label.quantity], label.unit)


def is_discharge(header: str) -> bool:
    return not _DISCHARGE.isdisjoint(plain(header).split())


def is_pressure(header: str) -> bool:
    """Whether a head is called a pressure."""
    return not _PRESSURE.isdisjoint(plain(header).split()) and (
        getattr(read_label(header, SCHEDULE), "quantity", None) == "head_m"
    )
