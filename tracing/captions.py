"""What an axis's or a column's caption says: a quantity, a unit, or both."""

import re
from functools import lru_cache
from typing import NamedTuple

from hydraulics import vocabulary
from tracing.results import FIELD_OF, units_of

# These two are drawn like the pump's own, but count the motor's losses too.
WITH_MOTOR = {"input_power_kw": "power", "overall_efficiency_pct": "efficiency"}
_NAMES = {field: name for name, field in FIELD_OF.items()} | {name: name for name in WITH_MOTOR}
# OCR takes the small 3 of m³ for almost anything, and the l of litres for a 1 or an I. The rest are
# spellings that only charts use.
_MISREADINGS = (
    (r"\bm[^a-zA-Z3/]? ?/ ?(?=h)|\bm[²2?'\"*°]/|\bm[²³][½7%l]?(?=h)", "m3/"),
    (r"(?<![\w.])[1I|]?/(min|s|sec|seg)\b", r" l/\1"),
    (r"\bev\b", "cv"),
    (r"ı/", "l/"),
    (r"(?i)^b\.?h\.?p\.?$", "power hp"),
    (r"\bl/1['’]", "l/min"),
    (r"\bm³(?=[\])])", "m3/h"),
    (r"(?i)(?<=[WPV]) ?/ ?(?:stage|stadio|etapa|est[aá]gio|[ée]tage|stufe)", ""),
)


class Title(NamedTuple):
    name: str | None
    unit: str | None


def measure_of(unit: str) -> str:
    """The quantity that a unit alone suggests."""
    return next(name for name in FIELD_OF if unit in units_of(name))


def size_of(unit: str) -> float:
    return units_of(measure_of(unit))[unit]


@lru_cache(maxsize=4000)
def read_title(text: str) -> Title:
    """From the longest stretches of its words that the vocabulary knows."""
    for misread, meant in _MISREADINGS:
        text = re.sub(misread, meant, text)
    words = re.findall(r"[^\s()\[\]{},;:|]+", text)
    name = unit = None
    if len(words) > 10:
        return Title(None, None)
    for count in range(len(words), 0, -1):
        for start in range(len(words) - count + 1):
            part = " ".join(words[start : start + count])
            label = vocabulary.read_label(part)
            # A lone letter among other words is too often something else.
            is_stray = len(part) == 1 and len(words) > 4
            if label is None or label.quantity not in _NAMES or is_stray:
                continue
            if label.is_named and name is None and part not in ("p", "P"):
                name = _NAMES[label.quantity]
            if label.factor and unit is None:
                unit = label.unit
    return Title(name if unit is None or can_measure(name, unit) else None, unit)


def can_measure(name: str | None, unit: str) -> bool:
    return name is not None and unit in units_of(WITH_MOTOR.get(name, name))


def is_a_measure(text: str) -> bool:
    """`Q (m3/h)` and `15 kW` are. `PS 32-160` is a model, although PS is a unit too."""
    return bool(read_title(text).unit) and not re.match(r"[A-Z]{1,3}[ -]?\d+(?:$|[-/.]\d)", text)
