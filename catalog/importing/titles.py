"""What titles and sheets' names state: `Modelo: BC-22`, `Rotação | 3500`, `Rotor 177 mm`."""

import re
from functools import lru_cache

from catalog.importing.cells import read_setting, text_of
from catalog.importing.headers import read_header
from service.spreadsheets import Cell

TITLE_FIELDS = ("manufacturer", "family", "speed_rpm", "diameter_mm")
Stated = dict[str, str | float]

_SEPARATORS = re.compile(r"\s+[-–—|/]\s+|[;,]\s+")
_LABELLED = re.compile(r"([^:=]+)[:=]\s*(.+)")
# Not `D 150` or `N 100`, which may be models.
_LABELLED_NUMBER = re.compile(r"(\D{4,}?|[Øø⌀]) ?(\d[\d.,]* ?(?:mm|rpm|\"|))", re.IGNORECASE)
_SPEED = re.compile(r"\d[\d.,]* ?rpm", re.IGNORECASE)
_LONGEST = 300


def read_title(row: list[Cell]) -> tuple[Stated, bool]:
    """What the row states, and whether it holds nothing else."""
    texts = [text for cell in row if (text := text_of(cell))]
    stated: Stated = {}
    is_whole = True
    while texts:
        text = texts.pop(0)
        if texts and (pair := _labelled(text.rstrip(":= "), texts[0])):
            stated |= pair
            del texts[0]
            continue
        for phrase in _SEPARATORS.split(text[:_LONGEST]):
            found = _phrase(phrase)
            stated |= found
            is_whole &= bool(found)
    return stated, is_whole


@lru_cache(maxsize=1_000)
def may_start_title(cell: Cell) -> bool:
    """A quick test of a row's first filled cell, since most rows hold points."""
    if isinstance(cell, float):
        return False
    return bool(read_title([cell])[0]) or _field(cell.rstrip(":= ")) is not None


def _phrase(phrase: str) -> Stated:
    if _SPEED.fullmatch(phrase):
        return _labelled("speed", phrase)
    if found := _LABELLED.fullmatch(phrase):
        return _labelled(found[1], found[2])
    found = _LABELLED_NUMBER.fullmatch(phrase)
    if found and _field(found[1]) in ("speed_rpm", "diameter_mm"):
        return _labelled(found[1], found[2])
    return {}


def _field(label: str) -> str | None:
    meaning = read_header(label)
    if meaning and meaning.field in TITLE_FIELDS and meaning.has_known_unit:
        return meaning.field
    return None


def _labelled(label: str, text: str) -> Stated:
    field, meaning = _field(label), read_header(label)
    # A label beside another is a row of headers.
    if not (field and meaning) or text.endswith(":") or (len(text) > 3 and read_header(text)):
        return {}
    if field in ("manufacturer", "family"):
        return {field: text}
    try:
        return {field: read_setting(text, field, meaning.unit)}
    except ValueError:
        return {}
