"""What titles and sheets' names state: `Modelo: BC-22`, `Rotação | 3500`, `Rotor 177 mm`."""

import re
from collections import Counter
from functools import lru_cache

from catalog.audit.limits import out_of_range
from catalog.importing.cells import read_setting, text_of
from catalog.importing.figures import figures_in
from catalog.importing.headers import read_header
from catalog.importing.vocabulary import plain
from service.spreadsheets import Cell

TITLE_FIELDS = ("manufacturer", "family", "speed_rpm", "diameter_mm", "stages")
Stated = dict[str, str | float]

_SEPARATORS = re.compile(r"\s+[-–—|/]\s+|[;,]\s+")
_LABELLED = re.compile(r"([^:=]+)[:=]\s*(.+)")
# Not `D 150` or `N 100`, which may be models.
_LABELLED_NUMBER = re.compile(r"(\D{4,}?|[Øø⌀]) ?(\d[\d.,]* ?(?:mm|rpm|\"|))", re.IGNORECASE)
# What may stand beside a title's figures without naming anything.
_IDLE = re.compile(
    r"\b(?:[56]0 ?hz|(?:[2468]|ii|iv|vi) (?:p[óo]los|poles?)|curvas?|curves?"
    r"|at|a|e|y|and|com|con|with|para|for)(?![^\s,;)])",
    re.IGNORECASE,
)
_WELL_SIZE = re.compile(r"\d{1,2} ?(?:\W+|in|pol\.?|pulg\.?)", re.IGNORECASE)
_PAGE = re.compile(r"[\d.,]+|\W*(?:p[áa]g|page|folha|hoja|continua|continued).*", re.IGNORECASE)
_LONGEST = 300


def read_title(row: list[Cell]) -> tuple[Stated, bool]:
    """What the row states, and whether it holds nothing else."""
    texts = [text for cell in row if (text := text_of(cell))]
    statements: list[Stated] = []
    is_whole = True
    while texts:
        text = texts.pop(0)
        if texts and (pair := _labelled(text.rstrip(":= "), texts[0])):
            statements.append(pair)
            del texts[0]
            continue
        for stated, rest in map(_phrase, _SEPARATORS.split(text[:_LONGEST])):
            statements.append(stated)
            is_whole &= not rest
    pairs = dict.fromkeys(pair for statement in statements for pair in statement.items())
    # Two diameters or two speeds in one row are not both the whole table's.
    counts = Counter(field for field, _value in pairs)
    stated = {field: value for field, value in pairs if counts[field] == 1}
    return stated, is_whole and bool(stated) and len(stated) == len(pairs)


def caption(text: str) -> str:
    """A title without what it states: `BC-22` of `BC-22 - 3500 rpm`."""
    if ":" in text or is_page_mark(text):
        return ""
    phrases = _SEPARATORS.split(text[:_LONGEST])
    return " - ".join(rest for _stated, rest in map(_phrase, phrases) if rest)


def is_page_mark(text: str) -> bool:
    return _PAGE.fullmatch(text[:_LONGEST]) is not None


@lru_cache(maxsize=1_000)
def may_start_title(cell: Cell) -> bool:
    """A quick test of a row's first filled cell, since most rows hold points."""
    if isinstance(cell, float):
        return False
    return bool(read_title([cell])[0]) or _field(cell.rstrip(":= ")) is not None


def _phrase(phrase: str) -> tuple[Stated, str]:
    """What a phrase states, and what else it says."""
    phrase = phrase.lstrip("# ")
    found = _LABELLED_NUMBER.fullmatch(phrase)
    is_figure = found and _field(found[1]) in ("speed_rpm", "diameter_mm")
    if found and is_figure and (stated := _labelled(found[1], found[2])):
        return stated, ""
    figures, rest = figures_in(phrase)
    if _has_words(rest) or _WELL_SIZE.fullmatch(phrase):
        figures, rest = figures_in(phrase, bare_sizes=False)
    if (found := _LABELLED.fullmatch(rest)) and (stated := _labelled(found[1], found[2])):
        return {**figures, **stated}, ""
    if any(out_of_range(field, value) for field, value in figures.items()):
        return {}, phrase
    return {**figures}, rest.strip(" -–,;@") if _has_words(rest) else ""


def _has_words(text: str) -> bool:
    return bool(plain(_IDLE.sub(" ", text)))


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
