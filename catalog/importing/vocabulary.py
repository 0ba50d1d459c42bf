"""`hydraulics.vocabulary` as catalogue files use it, with the attributes' headers and units."""

from collections.abc import Mapping

from catalog.attributes import ATTRIBUTES
from hydraulics.vocabulary import CATALOGUE, plain, squeezed, unit_symbol, units
from hydraulics.vocabulary.words import ALL_DIAMETERS, DITTO, FLAGS, NO_VALUE, SUMMARIES

GLOSSARY = CATALOGUE.extended({name: each.headers for name, each in ATTRIBUTES.items()})
FIELDS = GLOSSARY.spellings
# The fields that hold numbers, each with its units.
SIZES = units.SIZES | {name: units.sizes_of(name) for name, a in ATTRIBUTES.items() if a.range}
# A catalogue's curves are of cold water, whose column is plain metres.
UNITS = {text: "m" if unit == units.WATER_COLUMN else unit for text, unit in units.UNITS.items()}
CHOICES: dict[str, Mapping[str, str | bool]] = {
    name: each.words or FLAGS
    for name, each in ATTRIBUTES.items()
    if each.words or each.value_type is bool
}


def fields_in(unit: str) -> tuple[str, ...]:
    """The numeric fields whose names end in this unit, such as `mm`."""
    return tuple(name for name in SIZES if name.endswith(f"_{unit}"))


__all__ = [
    "ALL_DIAMETERS",
    "CHOICES",
    "DITTO",
    "FIELDS",
    "GLOSSARY",
    "NO_VALUE",
    "SIZES",
    "SUMMARIES",
    "UNITS",
    "fields_in",
    "plain",
    "squeezed",
    "unit_symbol",
]
