"""What a liquid's name says of it."""

from hydraulics.vocabulary.spelling import plain

_WATER = {
    *("agua", "aguas", "water", "h2o", "freshwater", "rainwater", "groundwater", "stormwater"),
    *("feedwater", "condensate", "condensado", "chw", "hhw", "dhw", "cw"),
}
_SEWAGE = {
    *("esgoto", "esgotos", "sewage", "sewer", "wastewater", "waste", "effluent", "efluente"),
    *("efluentes", "residual", "residuais", "residuales", "residuaria", "residuarias"),
    *("servida", "servidas", "negra", "negras", "cloacal", "cloacales", "suja", "sucia", "dirty"),
}
# The beginnings of words.
_VISCOUS = (
    *("oil", "oleo", "aceite", "lubri", "crude", "crudo", "petroleo", "bpf", "fuel", "combust"),
    *("glyc", "glic", "ethyleneg", "propyleneg", "etilenog", "propilenog", "monoetilenog"),
    *("melac", "melaz", "molass", "xarope", "jarabe", "syrup", "miel", "honey", "resin"),
    *("polim", "polym", "lodo", "lama", "sludge", "slurry", "polpa", "pulp", "tinta", "paint"),
    *("pintura", "asfalt", "asphalt", "bitum", "betum", "graxa", "grasa", "grease", "emuls"),
)
_ADDED = (
    *("seawater", "salt", "salg", "salad", "salin", "salob", "salmo", "salmu", "brine", "brackish"),
    *("marin", "acid", "soda", "sosa", "caust", "amon", "ammon", "oxigenada", "sanitaria", "regia"),
    *("solu", "mistur", "mezcla", "mix", "alco", "etanol", "ethanol", "metanol", "methanol"),
    *("acucar", "azucar", "sugar", "areia", "arena", "sand", "hydrocarb", "hidrocarb", "gasol"),
    *("antifreeze", "anticong", "pct", "hipoclor", "hypochlor", "lejia", "javel", "cloreto"),
)
_ADDED_WORDS = {"mar", "sal", "cal", "lime", "pg", "eg", "meg", "naoh", "nacl", "heavy", "pesada"}
_ADDED_WORDS |= {"sea", "gas"}
_HOT = {"hot", "quente", "caliente", "hhw", "dhw", "condensate", "condensado", "caldeira", "boiler"}


def is_water(name: str) -> bool:
    """Water with nothing in it that changes its density or its viscosity."""
    words = plain(name).split()
    has_more = any(word.startswith(_ADDED) or word in _ADDED_WORDS for word in words)
    return not _WATER.isdisjoint(words) and not (has_more or is_viscous(name) or "+" in name)


def is_sewage(name: str) -> bool:
    return not _SEWAGE.isdisjoint(plain(name).split()) and not is_viscous(name)


def is_viscous(name: str) -> bool:
    return any(word.startswith(_VISCOUS) or word == "mel" for word in plain(name).split())


def is_hot(name: str) -> bool:
    return not _HOT.isdisjoint(plain(name).split())
