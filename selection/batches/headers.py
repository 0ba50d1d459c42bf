"""What a schedule's columns are called, in Portuguese and English, and their units."""

import re
from typing import NamedTuple

from catalog.importing.headers import read_header
from catalog.importing.vocabulary import CHOICES, FIELDS, SIZES, UNITS, plain, squeezed
from service.measures import WATER_COLUMN

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST = 100

_NAMES = {
    "tag": "etiqueta,identificação,código,code,id,tag da bomba,pump tag,equipamento,equipment",
    "item": "linha,line,no,n",
    "reference": "referência,ref,descrição,description,serviço,service",
    "quantity": "qty,quantidade,qtd,qtde,quant,qte",
    "flow_m3h": "vazão de projeto,vazão requerida,design flow,rated flow,required flow,duty flow",
    "head_m": "altura de projeto,altura requerida,design head,rated head,required head,duty head",
    "static_head_m": "static head,altura estática,altura geométrica,hg,"
    "desnível,desnível geométrico",
    "npsha_m": "npsha,npshd,npsh,npsh disponível,npsh disp,npsh available,available npsh",
    "frequency_hz": "frequency,frequência",
    "poles": "polos,número de polos,n polos,no polos",
    "manufacturers": "manufacturer,fabricante,fabricantes,marca,maker,brand",
    "impeller_type": "tipo de rotor",
    "published_diameters_only": "somente diâmetros publicados,apenas diâmetros publicados",
    "liquid.temperature_c": "temperature_c,temperature,temperatura,temp",
    "liquid.density_kg_m3": "density_kg_m3,density,massa específica,densidade",
    "liquid.viscosity_cst": "viscosity_cst,viscosity,viscosidade,viscosidade cinemática",
    "liquid.solids": "solids,sólidos",
    "pumps.min_count": "pumps running,running pumps,duty pumps,bombas em operação,em operação",
    "pumps.standby": "standby,standby pumps,reserva,bombas de reserva",
    "pumps.arrangement": "arrangement,associação,arranjo",
}
_FIELDS = {name: field for name, field in FIELDS.items() if field in ("flow_m3h", "head_m")} | {
    squeezed(name): field for field, names in _NAMES.items() for name in (field, *names.split(","))
}
_FIELDS |= {name: "head_m" for name, field in FIELDS.items() if field == "pressure"}
_UNITS = UNITS | dict.fromkeys(("mca", "mh2o", "mwc"), WATER_COLUMN)
_UNITS |= {"hz": "Hz", "kgm3": "kg/m3", "cst": "cSt", "mm2s": "cSt"}
_HEADS = SIZES["head_m"] | {WATER_COLUMN: 1}

# Each numeric field's units, as multiples of the first. Pressures are of cold water.
FIELD_UNITS: dict[str, dict[str, float]] = {
    "flow_m3h": SIZES["flow_m3h"],
    "head_m": _HEADS,
    "static_head_m": _HEADS,
    "npsha_m": {unit: _HEADS[unit] for unit in ("m", WATER_COLUMN, "ft")},
    "frequency_hz": {"Hz": 1},
    "liquid.temperature_c": {"°C": 1},
    "liquid.density_kg_m3": {"kg/m3": 1},
    "liquid.viscosity_cst": {"cSt": 1},
    **{name: {} for name in ("quantity", "poles", "pumps.min_count", "pumps.standby")},
}
FIELD_CHOICES = {
    "impeller_type": CHOICES["impeller_type"],
    "published_diameters_only": CHOICES["published_diameters_only"],
    "liquid.solids": CHOICES["published_diameters_only"],
    "pumps.arrangement": {"paralelo": "parallel", "serie": "series"}
    | {name: name for name in ("parallel", "series")},
}


class Heading(NamedTuple):
    field: str
    # None where the header states no unit; as written where it states one that is not known.
    unit: str | None = None


def unit_of(field: str, text: str) -> str | None:
    unit = _UNITS.get(squeezed(text))
    return unit if unit in FIELD_UNITS.get(field, ()) else None


def read_heading(header: str) -> Heading | None:
    if len(header) > _LONGEST:
        return None
    words = plain(header).split()
    for cut in range(1, len(words)):
        field = _FIELDS.get("".join(words[:cut]), "")
        if unit := unit_of(field, "".join(words[cut:])):
            return Heading(field, unit)
    name = squeezed(_BRACKETS.sub(" ", header))
    # The catalogue's reader knows more ways to write these two, such as `Vazão Q (L/s)`.
    meaning = read_header(header)
    if meaning and meaning.field in ("flow_m3h", "head_m"):
        is_water_column = meaning.unit == "m" and squeezed(header).endswith("mca")
        return Heading(meaning.field, WATER_COLUMN if is_water_column else meaning.unit)
    if not (known := _FIELDS.get(name)):
        return None
    remarks = [remark for remark in _BRACKETS.findall(header) if squeezed(remark)]
    if not (remarks and FIELD_UNITS.get(known)):
        return Heading(known)
    return Heading(known, unit_of(known, remarks[-1]) or remarks[-1])
