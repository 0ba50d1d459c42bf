"""What a column means: as the user says, or else as its header does."""

from dataclasses import replace

from catalog.importing.drafts import Reading
from catalog.importing.headers import Meaning, read_header, unit_within, without_diameter
from catalog.names import name_key


def mapping_of(reading: Reading, header: str, position: int | None = None) -> str | None:
    """What the user says that a column means, by its position or its header."""
    for key in (f"#{position + 1}" if position is not None else None, name_key(header)):
        if key in reading.mapped:
            reading.used_mappings.add(key)
            return reading.mapped[key]
    return None


def meaning_of(reading: Reading, header: str | None, position: int | None = None) -> Meaning | None:
    if header is None:
        return None
    if (mapped := mapping_of(reading, header, position)) is None:
        return read_header(without_diameter(header)) if header else None
    meaning = read_header(without_diameter(mapped))
    if meaning and meaning.unit in (None, "?"):
        return replace(meaning, unit=unit_within(header, meaning.field) or meaning.unit)
    return meaning
