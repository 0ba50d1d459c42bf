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
    *("foul", "blackwater", "greywater", "graywater", "septic", "septico", "fecal", "fecales"),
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

# For running text, where `residual pressure`, `paint shop` or `Rio Negro` name no liquid.
_SURELY_SEWAGE = {"esgoto", "esgotos", "sewage", "sewer", "wastewater", "effluent", "efluente"}
_SURELY_SEWAGE |= {"efluentes", "cloacal", "cloacales", "eee", "chorume", "leachate", "lixiviado"}
_THICK_WITH_SOLIDS = {
    "lodo",
    "lodos",
    "lama",
    "sludge",
    "slurry",
    "polpa",
    "pulp",
    "pulpa",
    "fango",
}
_THICK_WITH_SOLIDS |= {"fangos", "esterco", "dejetos", "manure", "purines", "rejeito", "tailings"}
_TREATED = ("tratad", "treated", "filtrad", "filtered", "clarific", "reuso", "reuse")
_OTHER_LIQUIDS = {
    *("oil", "oils", "oleo", "oleos", "aceite", "aceites", "bpf", "diesel", "biodiesel", "gasoil"),
    *("gasoleo", "fuel", "combustivel", "combustible", "crude", "crudo", "petroleo", "gasolina"),
    *("gasoline", "querosene", "kerosene", "queroseno", "nafta", "naphtha", "lubrificante"),
    *("glycol", "glicol", "etilenoglicol", "propilenoglicol", "glicerina", "glycerine", "glycerin"),
    *("melaco", "melaza", "molasses", "xarope", "jarabe", "syrup", "resina", "resin", "asfalto"),
    *("asphalt", "bitumen", "betume", "emulsao", "emulsion", "salmoura", "salmuera", "brine"),
    *("seawater", "acido", "acid", "soda", "sosa", "caustic", "naoh", "hipoclorito", "amonia"),
    *("hypochlorite", "ammonia", "amoniaco", "etanol", "ethanol", "metanol", "methanol", "alcool"),
    *("alcohol", "solvente", "solvent", "leite", "leche", "milk", "vinhaca", "vinasse", "licor"),
    *("polimero", "polymer", "tinta", "glicolada", "glicolica"),
}
_SALTY = {"mar", "sea", "salgada", "salada", "salt"}


def names_other_liquid(text: str) -> bool:
    """Whether a service or a remark names one. In `cooling water for oil`, water comes first."""
    words = plain(text).split()
    water = next((at for at, word in enumerate(words) if word in _WATER), len(words))
    beside = words[max(water - 1, 0) : water + 2] if water < len(words) else []
    is_mixed = not _SALTY.isdisjoint(beside) or any("glycol" in w or "glicol" in w for w in words)
    return is_mixed or not _OTHER_LIQUIDS.isdisjoint(words[:water])


def carries_solids(text: str) -> bool:
    """Whether a name or a service says sewage that is not yet treated, or a sludge."""
    words = plain(text).split()
    if not _THICK_WITH_SOLIDS.isdisjoint(words):
        return True
    is_dirty_water = (
        is_sewage(text) and not _WATER.isdisjoint(words) and "residual" not in words[:1]
    )
    is_dirty = is_dirty_water or not _SURELY_SEWAGE.isdisjoint(words)
    return is_dirty and not is_treated(text)


def is_treated(name: str) -> bool:
    words = plain(name).split()
    is_denied = not {"nao", "no", "not", "sem", "sin"}.isdisjoint(words)
    return not is_denied and any(word.startswith(_TREATED) for word in words)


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
