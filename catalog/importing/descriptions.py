"""A seller's description in place of a model: `Motobomba EX-10 1 cv mono 127/220 V`.

What is understood is taken out, and all that remains must be a stored pump's name. So
`Selo p/ EX-10` never prices the pump.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from catalog.importing.drafts import ListedRow
from catalog.importing.figures import figures_in
from catalog.importing.numbers import read_number
from hydraulics.vocabulary import converted
from hydraulics.vocabulary.supply import supply_in

_LONGEST = 200
_RATING = re.compile(
    r"(?<!\S)(?:(?:[1-9][ .])?[13]/[2-46]|\d{1,3}(?:[.,]\d{1,2})?) ?(?:cv|hp|kw)\b", re.IGNORECASE
)
_HERTZ = re.compile(r"\b([56]0) ?hz\b", re.IGNORECASE)
_POLES = re.compile(r"(?<!\S)([2468]) ?(?:p[óo]los|poles?)\b", re.IGNORECASE)
_IDLE = re.compile(
    r"(?<!\S)(?:(?:moto|eletro|electro)?-?bomba|pump|centr[íi]fuga[l]?|(?:d['’]|de )[áa]gua|water"
    r"|modelo?|mod\.|mono-?est[áa]gio|multi-?est[áa]gios?|perif[ée]rica|submersa|submers[íi]vel"
    r"|sumergible|submersible|auto-?aspirante|autoescorvante|(?:com|con|with|c/) ?motor|[-–,;()]+)"
    r"(?!\S)",
    re.IGNORECASE,
)


def readings_of(row: ListedRow) -> Iterator[ListedRow]:
    """The row with what its description states, under each name that the pump may have."""
    if len(row.name) > _LONGEST:
        return
    stated, rest = supply_in(row.name)
    hertz, poles = _HERTZ.search(rest), _POLES.search(rest)
    figures, rest = figures_in(_POLES.sub(" ", _HERTZ.sub(" ", rest)))
    row = replace(
        row,
        name=_bare(rest),
        speed_rpm=row.speed_rpm or figures.get("speed_rpm"),
        stages=row.stages or int(figures.get("stages", 0)) or None,
        diameter_mm=row.diameter_mm or figures.get("diameter_mm"),
        values=stated | row.values,
        synchronous_rpm=tuple(
            120 * int(frequency) / int(count)
            for frequency in (hertz.groups() if hertz else (50, 60))
            for count in (poles.groups() if poles else (2, 4, 6, 8))
            if hertz or poles
        ),
    )
    # Some families are named after their motor.
    yield row
    if len(ratings := _RATING.findall(rest)) == 1:
        number, unit = read_number(ratings[0], "factory_motor_cv", lambda: None)
        motor = {"factory_motor_cv": round(converted(number, "factory_motor_cv", unit), 6)}
        yield replace(row, name=_bare(_RATING.sub(" ", rest)), values=motor | row.values)


def _bare(text: str) -> str:
    return " ".join(_IDLE.sub(" ", text).split()).strip(",; ")
