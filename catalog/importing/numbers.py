"""One cell's number, in any notation, and the unit written beside it."""

import re
import unicodedata
from collections.abc import Callable

from django.utils.translation import gettext as _

from catalog.importing.vocabulary import UNITS, fields_in, squeezed
from hydraulics.vocabulary import read_unit
from service.numbers import parse_number

_FIGURES = r"[+-]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}\b))*(?:[eE][+-]?\d+)?"
WITH_TEXT = re.compile(rf"(\D*?)({_FIGURES})(.*)", re.DOTALL)
_FRACTION = re.compile(r"(?:(\d{1,2})[ .-])?(\d{1,2})/([1-9]\d?)(?![\d.,])")
EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_BY_WIDTH = re.compile(r"(\d[\d.,]*) ?(?:mm)? ?[x×X] ?(\d[\d.,]*)(?:(?: \d)?/\d\d?)?")
_COUNTED = re.compile(r"\d{1,2} ?\((\d[\d.,]*)\)")
_THREAD = re.compile(r"^(?:G|Rp?) ?(?=\d(?!\d))|(?<=\d)(?:\"|”|″) ?(?=[¼-¾]|\d/\d)")
LONGEST = 60
_SPEEDS, _INCH_SIZES = fields_in("rpm"), fields_in("mm")


def read_number(cell: str, field: str, mark: Callable[[], str | None]) -> tuple[float, str | None]:
    """A number and the unit written beside it: `1.234,5`, `69 %`, `Ø 177 mm`, `1.1/2"`."""
    not_a_number = ValueError(_("“{text}” is not a number.").format(text=cell[:40]))
    text = cell[:LONGEST].replace("\u200b", "")
    if field in _INCH_SIZES:
        text = _one_size(text, field)
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text).replace("″", '"')
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-")
    # An apostrophe leads text in a spreadsheet, and follows feet.
    text = text.lstrip("'*").rstrip("*")
    if field not in ("head_m", "npshr_m", *_INCH_SIZES) or cell.startswith("'"):
        text = text.rstrip("'")
    found = WITH_TEXT.fullmatch(text)
    if not found or len(cell) > LONGEST:
        raise not_a_number
    before, figures, after = found.groups()
    is_size = field in _INCH_SIZES
    fraction = _FRACTION.match(text, found.start(2))
    if fraction and (is_size or field == "factory_motor_cv"):
        number = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        after = text[fraction.end() :]
    else:
        # The dash in `Rotor-177` is no sign, nor the point in `Diam.177` a decimal mark.
        figures = figures.lstrip("-.") if is_size and before[-1:].isalpha() else figures
        number = _number(re.sub("['’]", " ", figures), field, mark)

    words = after.replace("''", '"').split()
    spellings = [after, *words[:1]] if is_size else [after]
    unit = next((u for s in spellings if (u := read_unit(s, field))), None)
    unit = UNITS[squeezed(unit)] if unit else None
    if is_size or field == "price":
        if any(letter.isdigit() for letter in after):
            raise ValueError(_("“{text}” holds more than one number.").format(text=cell))
    elif before.strip() or (after.strip() and unit is None):
        raise not_a_number
    return number, unit


def _one_size(text: str, field: str) -> str:
    """`190x6` is a diameter by a width, `3(128)` three impellers, and `G 1"¼` is inches."""
    if field == "diameter_mm":
        text = _COUNTED.sub(r"\1", text) if _COUNTED.fullmatch(text) else text
        return _BY_WIDTH.sub(lambda found: max(found.groups(), key=_roughly), text, count=1)
    if _THREAD.search(text):
        return _THREAD.sub(" ", text).strip(' "”″') + '"'
    return text


def _roughly(figures: str) -> int:
    return int(re.split("[.,]", figures)[0])


def _number(figures: str, field: str, mark: Callable[[], str | None]) -> float:
    if field in _SPEEDS:
        figures = ungrouped_speed(figures)
    return parse_number(figures, mark() if EITHER_WAY.fullmatch(figures) else None)


def ungrouped_speed(text: str) -> str:
    """No pump turns at 1.75 rpm, so `1.750` is not ambiguous as a speed."""
    is_grouped = EITHER_WAY.fullmatch(text) and len(text) <= len("50.000")
    return re.sub("[.,]", "", text) if is_grouped else text
