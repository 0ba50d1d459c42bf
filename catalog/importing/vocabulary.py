"""The part of `hydraulics.vocabulary` that catalogue files use."""

from hydraulics.vocabulary import CATALOGUE, SIZES, plain, squeezed, unit_symbol, units, words
from hydraulics.vocabulary.words import ALL_DIAMETERS, DITTO, NO_VALUE, SUMMARIES

FIELDS = CATALOGUE.spellings
# A catalogue's curves are of cold water, whose column is plain metres.
UNITS = {text: "m" if unit == units.WATER_COLUMN else unit for text, unit in units.UNITS.items()}
CHOICES: dict[str, dict[str, str] | dict[str, bool]] = {
    "kind": words.KINDS,
    "impeller_type": words.IMPELLER_TYPES,
    "pump_type": words.PUMP_TYPES,
    "phases": words.PHASES,
    **dict.fromkeys(
        (
            *("close_coupled", "double_suction", "published_diameters_only"),
            *("active", "is_demo", "diameter_estimated"),
        ),
        words.FLAGS,
    ),
}

__all__ = [
    "ALL_DIAMETERS",
    "CHOICES",
    "DITTO",
    "FIELDS",
    "NO_VALUE",
    "SIZES",
    "SUMMARIES",
    "UNITS",
    "plain",
    "squeezed",
    "unit_symbol",
]
