"""One cell of a supplier's reply as a figure in the API's unit."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from django.utils.translation import gettext as _

from hydraulics.units import LENGTH_UNITS, REFERENCE_DENSITY
from hydraulics.vocabulary import SIZES, read_unit, squeezed, unit_symbol
from hydraulics.vocabulary.spelling import spellings
from selection.quotations.columns import COLUMNS, LEAD_TIME, PRICE
from service.numbers import parse_number
from service.spreadsheets import Cell

_LONGEST = 60
_WRITTEN = re.compile(
    r"([^\d+\-−.,]*)([+\-−]?[\d.,\s]*\d(?:[eE][+-]?\d{1,2})?)[.,]?(\D.*)?", re.DOTALL
)
_PERIODS = spellings(
    {
        "day": "days,d,dia,dias,dias corridos,calendar days,ddl",
        "working day": "working days,business days,dias úteis,dia útil,du",
        "week": "weeks,wk,wks,semana,semanas,sem",
        "month": "months,mês,meses",
    }
)
_DAYS = {"day": 1, "working day": 7 / 5, "week": 7, "month": 30}
_IN_STOCK = spellings({"stock": "in stock,ex stock,immediate,imediato,imediata,pronta entrega"})
# `4 a 6`, `30-45` and `até 30` promise only their last figure.
_AT_MOST = re.compile(
    r"^(?:(?:de |from )?\d{1,3} ?(?:a|à|to|até|[-–/])|até|up to|within|em) ?(?=\d)", re.IGNORECASE
)
_FROM_THE_ORDER = re.compile(r" (?:ap[óo]s|after) (?:o |the )?(?:pedido|order)\.?$", re.IGNORECASE)
_CURRENCIES = spellings({"R$": "BRL,reais,real", "US$": "USD,dollars,dólares", "EUR": "euro,euros"})


@dataclass(frozen=True)
class FigureReader:
    currency: str
    # The one that the sheet's other numbers use, which settles `1.750`.
    decimal_mark: str | None

    def read(self, field: str, cell: Cell, header_unit: str, density: float) -> float:
        """A unit in the cell overrules the header's. Raises ValueError, worded for users."""
        unit = header_unit
        cell = cell if isinstance(cell, float) else unicodedata.normalize("NFKC", cell)
        if field == LEAD_TIME and isinstance(cell, str):
            cell = _longest_wait(cell)
        if isinstance(cell, float):
            number = cell
        elif field == LEAD_TIME and squeezed(cell) in _IN_STOCK:
            return 0
        elif written := len(cell) <= _LONGEST and _WRITTEN.fullmatch(cell):
            before, after = written[1].strip(" Øø⌀"), (written[3] or "").strip()
            if (before and field != PRICE) or after[:1] in ("-", "–", "/"):
                raise ValueError(_("“{text}” is not a number.").format(text=cell))
            number, unit = self._number(field, written[2]), before or after or unit
        else:
            raise ValueError(_("“{text}” is not a number.").format(text=cell[:_LONGEST]))
        number = float(f"{number * self._size(field, unit, density):.10g}")
        if field.endswith("_pct") and 0 < number < 1:  # As a cell formatted in percent holds it.
            number = round(100 * number, 8)
        return math.ceil(number) if field == LEAD_TIME and math.isfinite(number) else number

    def _number(self, field: str, figures: str) -> float:
        """No price has three decimals, and no pump turns at 3.5 rpm."""
        if field in (PRICE, "speed_rpm") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", figures):
            return float(re.sub("[.,]", "", figures))
        return parse_number(figures, self.decimal_mark)

    def _size(self, field: str, unit: str, density: float) -> float:
        quantity = COLUMNS[field].quantity
        if not unit:
            return 1
        if field == PRICE and _currency(unit) == _currency(self.currency):
            return 1
        if field == PRICE and _currency(unit) in _CURRENCIES.values():
            message = _("The price is in “{unit}”, and the bill in {currency}. Convert it.")
            raise ValueError(message.format(unit=unit, currency=self.currency))
        if field == LEAD_TIME and squeezed(unit) in _PERIODS:
            return _DAYS[_PERIODS[squeezed(unit)]]
        if quantity and (known := read_unit(unit, quantity)):
            # Water's own m.c.a. are its metres, as a supplier means them.
            is_water_column = SIZES[quantity][known] == 1 and abs(density - REFERENCE_DENSITY) < 45
            is_pressure = quantity in ("head_m", "npshr_m") and known not in LENGTH_UNITS
            lighter = REFERENCE_DENSITY / density if is_pressure and not is_water_column else 1
            return SIZES[quantity][known] * lighter
        units = ", ".join(map(unit_symbol, list(SIZES[quantity])[:5])) if quantity else ""
        if field == LEAD_TIME:
            units = _("days, working days, weeks, months")
        if not (units := units or str(COLUMNS[field].unit)):
            raise ValueError(_("Write the number alone, without “{unit}”.").format(unit=unit))
        message = _("“{unit}” is not a unit of this figure. Use one of: {units}.")
        raise ValueError(message.format(unit=unit, units=units))


def _longest_wait(text: str) -> str:
    """`15/03` may be a date, so a slash needs its unit; and a range must rise."""
    rest = _FROM_THE_ORDER.sub("", _AT_MOST.sub("", text))
    figures = [int(each) for each in re.findall(r"\d+", text[:_LONGEST])]
    is_date = len(figures) > 1 and rest.isdigit() and bool(re.search(r"/|-0", text))
    return text if is_date or len(figures) > 2 or figures != sorted(figures) else rest


def is_unit_of(field: str, cell: Cell) -> bool:
    text = str(cell).strip("()[] ")
    if field == PRICE:
        return _currency(text) in _CURRENCIES.values()
    if field == LEAD_TIME:
        return squeezed(text) in _PERIODS
    quantity = COLUMNS[field].quantity if field in COLUMNS else ""
    return bool(quantity and read_unit(text, quantity))


def _currency(text: str) -> str:
    name = squeezed(text.replace("€", "EUR")) or text
    return _CURRENCIES.get(name, name)


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """The one that the unambiguous numbers use, if they agree."""
    marks = set()
    for cell in cells:
        written = isinstance(cell, str) and len(cell) <= _LONGEST and _WRITTEN.fullmatch(cell)
        if written and (shown := re.findall("[.,]", written[2])):
            with suppress(ValueError):
                parse_number(written[2])
                last = shown[-1]
                marks.add(last if shown.count(last) == 1 else ",.".replace(last, ""))
    return marks.pop() if len(marks) == 1 else None
