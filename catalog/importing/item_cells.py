"""The cells of a price list: prices, dates, stock and lead times, as sellers write them."""

import math
import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from decimal import Decimal
from enum import Enum
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.drafts import Reading
from catalog.importing.numbers import EITHER_WAY, LONGEST, WITH_TEXT
from catalog.importing.vocabulary import plain
from service.numbers import AmbiguousNumberError, parse_number
from service.spreadsheets import Cell

ITEM_CELL_FIELDS = ("price", "price_date", "stock", "lead_time_days")
_ON_REQUEST = re.compile(
    r"consult|request|cotac|cotizac|orcament|combinar|application|enquir|inquir|quot"
    r"|^(?:s ?c|p ?o ?[ar]|tb[ad]|call.*|ask.*)$"
)
# All that may stand beside a price. Anything else, such as `mil` or `%`, may change its meaning.
_CURRENCY = re.compile(
    r"(?:(?:r|us|u|ar|mx|cl|co)?\s?\$|[€£]|brl|usd|eur|reais|real|euros?|rs)?"
    r"\s*(?:(?:/|por |per )?\s*(?:un|und|unid|unidade|unit|p[cç]|pe[cç]a|cada|each|ea)\.?)?\**",
    re.IGNORECASE,
)
_IN_THOUSANDS = re.compile(
    r"\b(?:mil|milhar(?:es)?|miles|thousands?|k(?:r?\$|€|usd|brl|eur)?)(?!\w)|\$k|000",
    re.IGNORECASE,
)
_REAIS = re.compile(r"r\s?\$|brl|rea(?:is|l)", re.IGNORECASE)
_NONE_LEFT = re.compile(r"esgotad|agotad|indisponivel|sem estoque|sin stock|out of stock|sold out")
_AT_ONCE = re.compile(r"^(?:(?:entrega )?i[mn]+ediat\w*|pronta entrega|(?:em|in|ex) \w*sto\w+)$")
_COUNT = re.compile(
    r"(\d{1,3}(?:[., ]\d{3})+|\d+)(?:[.,]0{1,2})?\s*(?:un\w*|p[cç]s?|pe[cç]as?)?\.?"
)
_WAIT = re.compile(r"(?:(?:ate|up to|hasta) )?(?:\d+ ?(?:-|–|/|a|to) ?)?(\d+)(?:[.,]0+)? ?(\D*)")
# Calendar days in each.
_DAYS = {
    r"(?:d|dd|dias?|days?)(?: corridos)?|": 1.0,
    r"d ?u|dias? (?:ut(?:il|eis)|habil(?:es)?)|(?:working|business) days?": 7 / 5,
    r"sem|semanas?|w|wks?|weeks?": 7.0,
    r"mes|meses|months?": 30.0,
}
_ISO_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T].*)?")
_LOCAL_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?: .*)?")
_MONTHS = ["jan/ene", "feb/fev", "mar", "apr/abr", "may/mai", "jun", "jul", "aug/ago", "sep/set"]
_MONTHS += ["oct/out", "nov", "dec/dez/dic"]
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_YEARS = range(1990, 2200)


class Price(Enum):
    ON_REQUEST = "on request"


def is_list(fields: Iterable[str]) -> bool:
    """Whether a table with these columns gives no curves, and is not the catalogue's export."""
    return {"flow_m3h", *CURVE_FIELDS, "is_demo"}.isdisjoint(fields)


def item_cell_reader(
    reading: Reading, field: str, header: str, cells: Iterable[Cell]
) -> Callable[[Cell], Any]:
    """For the cells that are not blank. It raises ValueError, worded for users."""
    texts = [cell for cell in set(cells) if isinstance(cell, str) and len(cell) <= LONGEST]
    if field == "price" and _IN_THOUSANDS.search(header):
        return _in_thousands
    if field == "price":
        marks = set(filter(None, map(_decimal_mark_in, texts)))
        return lambda cell: _price(cell, header, marks, reading.options.decimal_mark)
    if field == "price_date":
        month_first = _is_month_first(reading, texts)
        return lambda cell: read_date(cell, month_first)
    return _stock if field == "stock" else lambda cell: _lead_time(cell, header)


def _in_thousands(cell: Cell) -> None:
    raise ValueError(_("The header says that prices are in thousands. Write them out in full."))


def _decimal_mark_in(text: str) -> str | None:
    found = WITH_TEXT.fullmatch(text)
    marks = re.findall("[.,]", found[2]) if found and not EITHER_WAY.fullmatch(found[2]) else []
    if not marks:
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else ",.".replace(marks[-1], "")


def _price(cell: Cell, header: str, marks: set[str], stated_mark: str | None) -> Any:
    if isinstance(cell, str):
        if not any(map(str.isdigit, cell)) and _ON_REQUEST.search(plain(cell)):
            return Price.ON_REQUEST
        text = " ".join(cell.replace("\u200b", "").lstrip("'").removesuffix(",-").split())
        found = WITH_TEXT.fullmatch(text) if len(text) <= LONGEST else None
        if not found or not all(_CURRENCY.fullmatch(found[side].strip()) for side in (1, 3)):
            raise ValueError(_("“{text}” is not a price.").format(text=cell[:40]))
        figures = re.sub("['’]", " ", found[2])
        if not stated_mark and EITHER_WAY.fullmatch(figures):
            stated_mark = _mark_beside_thousands(figures, marks, f"{header} {text}")
        cell = parse_number(figures, stated_mark)
    return Decimal(f"{_in_range('price', cell):.2f}") if cell else None


def _mark_beside_thousands(figures: str, marks: set[str], words: str) -> str:
    """`4.250` is thousands among prices such as `990,50`, or in reais. Nothing else says so.

    No price has three decimals, so it is never read as a little over four.
    """
    other = ",.".replace(figures[-4], "")
    if marks == {other} or (not marks and other == "," and _REAIS.search(words)):
        return other
    message = _("“{text}” may be {whole} or {fraction}. Write its cents, or give the decimal mark.")
    whole = figures.replace(figures[-4], "")
    raise AmbiguousNumberError(message.format(text=figures, whole=whole, fraction=figures[:-1]))


def _in_range(field: str, number: float) -> float:
    if wrong := out_of_range(field, number):
        raise ValueError(wrong.message)
    return number


def _stock(cell: Cell) -> int:
    if isinstance(cell, float) and cell.is_integer():
        return int(_in_range("stock", cell))
    if isinstance(cell, str) and _NONE_LEFT.search(plain(cell)):
        return 0
    if found := _COUNT.fullmatch(str(cell)[:LONGEST].lower()):
        return int(_in_range("stock", float(re.sub(r"\D", "", found[1]))))
    raise ValueError(_("“{text}” is not a number of units.").format(text=str(cell)[:40]))


def _lead_time(cell: Cell, header: str) -> int:
    """In calendar days. Of a range, the longer."""
    text = cell[:LONGEST].lower() if isinstance(cell, str) else f"{cell:g}"
    if _AT_ONCE.match(plain(text)):
        return 0
    if found := _WAIT.fullmatch(text.replace("é", "e")):
        words = plain(header).split()
        endings = [" ".join(words[start:]) for start in range(len(words) + 1)]
        for unit in [plain(found[2])] if found[2] else endings:
            for pattern, days in _DAYS.items():
                if re.fullmatch(pattern, unit):
                    return math.ceil(_in_range("lead_time_days", round(int(found[1]) * days, 6)))
    raise ValueError(_("“{text}” is not a number of days.").format(text=text[:40]))


def _is_month_first(reading: Reading, texts: list[str]) -> bool:
    pairs = [(int(f[1]), int(f[2])) for f in map(_LOCAL_DATE.fullmatch, texts) if f]
    if any(first > 12 for first, _second in pairs):
        return False
    if any(second > 12 for _first, second in pairs):
        return True
    if any(first != second for first, second in pairs):
        reading.note("day_first", _("Dates such as 01/02/2026 were read with the day first."))
    return False


def _with_month_name(text: str) -> date | None:
    """`21-Mar-26`, `March 21, 2026` or `21 de março de 2026`."""
    words = re.findall(r"[a-z]{3,}", plain(text))
    months = [
        at for at, names in enumerate(_MONTHS, 1) if words and words[0][:3] in names.split("/")
    ]
    figures = [int(each) for each in re.findall(r"\d+", text[:LONGEST])]
    if not months or len(figures) != 2:
        return None
    day, year = sorted(figures) if max(figures) > 99 else (figures[0], 2000 + figures[1])
    return date(year, months[0], day)


def read_date(cell: Cell, month_first: bool = False) -> date:
    found = None
    try:
        if isinstance(cell, float) or cell.isdigit():
            found = _SPREADSHEET_EPOCH + timedelta(int(cell))
        elif iso := _ISO_DATE.fullmatch(cell):
            found = date(*map(int, iso.groups()))
        elif named := _with_month_name(cell):
            found = named
        elif local := _LOCAL_DATE.fullmatch(cell):
            day, month, year = map(int, local.groups())
            day, month = (month, day) if month_first else (day, month)
            found = date(year if year > 99 else 2000 + year, month, day)
    except (ValueError, OverflowError):
        pass
    if found is None or found.year not in _YEARS:
        raise ValueError(
            _("“{text}” is not a date such as 2026-03-31.").format(text=str(cell)[:40])
        )
    return found
