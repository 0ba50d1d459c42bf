"""Numbers as people read and type them, in Portuguese and in English."""

import math
import re
from collections.abc import Iterable

from django.utils.translation import get_language
from django.utils.translation import gettext as _

UNKNOWN = "—"
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)


class AmbiguousNumberError(ValueError):
    """Text such as `1.750`, which is either a little under two or well over a thousand."""


def format_number(value: float | None, decimals: int | None = 1) -> str:
    """`1.234,5` or `1,234.5` by the active language; `decimals=None` drops trailing zeros."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if decimals is None:
        text = f"{value:z,.4f}".rstrip("0").rstrip(".")
    else:
        text = f"{value:z,.{decimals}f}"
    if (get_language() or "").startswith("pt"):
        return text.translate(str.maketrans(",.", ".,"))
    return text


def format_change(value: float, decimals: int = 1) -> str:
    """With its sign, whichever it is: `+4,0`."""
    return "+" * (round(value, decimals) > 0) + format_number(value, decimals)


def format_span(values: Iterable[float | None]) -> str:
    """`160–200` from the least to the greatest, or one number if they are all the same."""
    known = [value for value in values if value is not None]
    ends = (min(known, default=None), max(known, default=None))
    return "–".join(dict.fromkeys(format_number(end, None) for end in ends))


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """Read `27,5`, `27.5`, `1.234,5` or `1,234.5`; raise ValueError, worded for users, otherwise.

    `1.750` is read only when `decimal_mark` says which mark the writer uses.
    """
    digits = " ".join(text.replace("−", "-").split())
    if grouped := _GROUPED.fullmatch(digits):
        separator = grouped[1]
        either_way = separator != " " and not grouped[2] and not grouped[3]
        if either_way and decimal_mark is None:
            raise AmbiguousNumberError(
                _(
                    "“{text}” is ambiguous: write {whole} for thousands or {fraction} for decimals."
                ).format(text=text, whole=digits.replace(separator, ""), fraction=f"{digits}0")
            )
        if not (either_way and separator == decimal_mark):
            digits = digits.replace(separator, "")
    if _PLAIN.fullmatch(digits) and math.isfinite(value := float(digits.replace(",", "."))):
        return value
    raise ValueError(_("“{text}” is not a number.").format(text=text[:40]))
