"""What columns and units are called in Portuguese, English and Spanish, as `plain` writes them."""

import re
import unicodedata

from hydraulics.units import (
    CV,
    FLOW_UNITS,
    FOOT,
    INCH,
    KW,
    M3H,
    MM,
    POWER_UNITS,
    PRESSURE_UNITS,
    head_in_metres,
)

_SYMBOLS = str.maketrans(
    {"η": " eta ", "ø": " diam ", "⌀": " diam ", "∅": " diam ", "φ": " diam ", "%": " pct "}
    | {'"': " in ", "”": " in ", "″": " in ", "º": " ", "°": " ", "$": "s "}
)
_LINKS = {"de", "do", "da", "del", "of", "the", "em", "en", "per", "por"}


def plain(text: str) -> str:
    """Lower-case words without accents, signs or linking words: `Vazão (m³/h)` is `vazao m3 h`."""
    text = unicodedata.normalize("NFKD", text.casefold().translate(_SYMBOLS))
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(word for word in re.findall(r"[^\W_]+", letters) if word not in _LINKS)


def squeezed(text: str) -> str:
    return plain(text).replace(" ", "")


def _spellings(groups: dict[str, str]) -> dict[str, str]:
    return {
        squeezed(spelling): name
        for name, others in groups.items()
        for spelling in (name, *others.split(","))
        if spelling
    }


FIELDS = _spellings(
    {
        "manufacturer": "fabricante,marca,maker,make,brand,vendor,manufacturer name",
        "family": "família,modelo,mod,model,bomba,pump,modelo da bomba,pump model,family name,"
        "model name,nome da família,nome do modelo,pump name",
        "series": "série,linha,línea",
        "name": "nome,nombre",
        "speed_rpm": "speed,rpm,rotação,rotações,velocidade,velocidad,rotación,revoluciones,n,"
        "velocidade de rotação,velocidad de giro,velocidad de rotación,rotational speed,"
        "rotação nominal,rated speed,pump speed",
        "diameter_mm": "diameter,diâmetro,diam,dia,d,d2,rotor,impeller,impulsor,rodete,impelidor,"
        "diâmetro do rotor,diam rotor,rotor diam,d rotor,impeller diameter,impeller dia,"
        "impeller diam,diam impeller,diámetro del impulsor,diam impulsor,diámetro del rodete,"
        "diam rodete,diâmetro do impelidor,impeller size,rotor diameter,trim",
        "stages": "stage,estágios,estágio,etapas,n estágios,no estágios,número de estágios,"
        "num estágios,number of stages,no stages,n etapas,no etapas,número de etapas",
        "flow_m3h": "flow,q,vazão,caudal,gasto,flujo,capacity,capacidade,capacidad,flow rate,"
        "vazão volumétrica,volume flow",
        "head_m": "head,h,altura,hm,hman,hmt,amt,adt,tdh,altura manométrica,altura man,carga,"
        "altura manométrica total,altura total,total head,total dynamic head,carga total,"
        "alt,alt man,alt manométrica,alt man total,altura man total,"
        "altura dinámica total,carga dinámica total,altura de elevação,differential head",
        "pressure": "pressão,presión,differential pressure,pressão diferencial,presión diferencial",
        "efficiency_pct": "efficiency,eff,effic,eta,rendimento,rend,rendimiento,eficiência,efic,"
        "rendimento da bomba,pump efficiency,eficiência da bomba,rendimiento de la bomba",
        "power_kw": "power,p,p2,potência,pot,shaft power,potência no eixo,potência de eixo,bhp,"
        "potência absorvida,potência consumida,potencia absorbida,potencia al eje,"
        "potencia en el eje,brake power,absorbed power,potência requerida",
        "npshr_m": "npshr,npsh,npsh3,npsh req,npsh requerido,npsh required,required npsh,anpa",
        "factory_motor_cv": "factory motor,motor,motor de fábrica,potência do motor,motor power",
        "price": "preço,precio,unit price,preço unitário",
        "kind": "tipo de fluxo,tipo de flujo",
        "impeller_type": "tipo de rotor,tipo de impulsor,tipo de rodete",
        "seal": "vedação,selo,sello,selagem",
        "suction_nozzle_mm": "suction nozzle,suction,sucção,bocal de sucção,succión,aspiración",
        "discharge_nozzle_mm": "discharge nozzle,recalque,bocal de recalque,impulsión",
        "close_coupled": "monobloco,monobloque,monoblock",
        "double_suction": "dupla sucção,sucção dupla,doble succión",
        "published_diameters_only": "somente diâmetros publicados,apenas diâmetros publicados",
        "min_diameter_mm": "min diameter,minimum diameter,smallest diameter,diâmetro mínimo",
        "min_speed_rpm": "min speed,minimum speed,lowest speed,rotação mínima,velocidad mínima",
        "max_speed_rpm": "max speed,maximum speed,highest speed,rotação máxima,velocidad máxima",
        "max_temperature_c": "max temperature,maximum temperature,highest temperature,"
        "temperatura máxima",
        "max_pressure_bar": "max pressure,maximum pressure,highest pressure,pressão máxima,"
        "presión máxima",
        "source": "data source,fonte,fonte dos dados,fuente",
        "active": "ativo,ativa,activo,activa",
        "is_demo": "demo,demonstration data,dados de demonstração",
        "diameter_estimated": "diâmetro estimado",
    }
)

UNITS = _spellings(
    {
        "m3/h": "m3/hr,m3/hora,mch,cmh,m3h-1",
        "L/s": "lps,l/seg,lts/s,lt/s,litros/s,l/sec",
        "L/min": "lpm,lts/min,litros/min",
        "L/h": "lph,litros/h,litros/hora",
        "gpm": "us gpm,gal/min,us gal/min",
        "m3/s": "cms",
        "m3/min": "",
        "m3/d": "m3/dia,m3/day",
        "m": "mca,mcl,mH2O,mwc,metros,metres,meters,mts",
        "ft": "feet,pés,pies",
        "bar": "",
        "kPa": "",
        "MPa": "",
        "psi": "",
        "kgf/cm2": "kg/cm2",
        "kW": "",
        "W": "watts",
        "cv": "",
        "hp": "bhp",
        "mm": "milímetros",
        "cm": "",
        "in": "inch,inches,pol,polegadas,pulg,pulgadas",
        "rpm": "1/min,min-1,r/min,rev/min",
        "%": "percent,porcento,fraction,fração,decimal,0-1",
        "°C": "",
        "stages": "stage,estágios,estágio,etapas",
    }
)

_FLOWS = {unit: size / M3H for unit, size in FLOW_UNITS.items()}
_FLOWS |= {"L/h": 1e-3, "m3/min": 60, "m3/d": 1 / 24}
_PRESSURES = {unit: head_in_metres(1, unit) for unit in PRESSURE_UNITS}
_PRESSURES["MPa"] = 1000 * _PRESSURES["kPa"]
_HEADS = {"m": 1, "ft": FOOT} | _PRESSURES
_POWERS = POWER_UNITS | {"W": 1}
_DIAMETERS = {"mm": 1, "cm": 10, "m": 1000, "in": INCH / MM}

# Each numeric field's units, as multiples of the unit in its name.
SIZES: dict[str, dict[str, float]] = {
    "flow_m3h": _FLOWS,
    "head_m": _HEADS,
    "npshr_m": _HEADS,
    "efficiency_pct": {"%": 1},
    "power_kw": {unit: size / KW for unit, size in _POWERS.items()},
    "factory_motor_cv": {unit: size / CV for unit, size in _POWERS.items()},
    "max_pressure_bar": {unit: size / _HEADS["bar"] for unit, size in _HEADS.items()},
    "max_temperature_c": {"°C": 1},
    "stages": {"stages": 1},
    "price": {},
    **{f"{name}speed_rpm": {"rpm": 1} for name in ("", "min_", "max_")},
    **dict.fromkeys(
        ("diameter_mm", "min_diameter_mm", "suction_nozzle_mm", "discharge_nozzle_mm"), _DIAMETERS
    ),
}

_YES_NO = _spellings(
    {"true": "yes,y,sim,s,sí,x,1,verdadeiro,verdadero", "false": "no,n,não,0,falso"}
)
_FLAGS = {spelling: name == "true" for spelling, name in _YES_NO.items()}
CHOICES: dict[str, dict[str, str] | dict[str, bool]] = {
    "kind": _spellings(
        {"radial": "", "mixed": "mixed flow,misto,mista,fluxo misto,mixto,semiaxial", "axial": ""}
    ),
    "impeller_type": _spellings(
        {
            "closed": "fechado,cerrado",
            "semi-open": "semiaberto,semiabierto",
            "open": "aberto,abierto",
        }
    ),
    **dict.fromkeys(
        (
            *("close_coupled", "double_suction", "published_diameters_only"),
            *("active", "is_demo", "diameter_estimated"),
        ),
        _FLAGS,
    ),
}

NO_VALUE = {"", "n/a", "n/d", "n.a.", "n.d.", "na", "nd", "s/d", "null", "none", "#n/a", "#n/d"}
DITTO = {"idem", "Idem", "IDEM", "id.", "ditto", '"', "”", "″", "〃"}
SUMMARIES = {"total", "totais", "totals", "totales", "soma", "suma", "sum", "media", "average"}
ALL_DIAMETERS = {"all", "todos", "todas"}


def unit_symbol(unit: str) -> str:
    return unit.replace("m3", "m³").replace("cm2", "cm²")
