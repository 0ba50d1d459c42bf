"""The unit of each column: stated anywhere in the file, an option, assumed or asked for."""

from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.importing.cells import Column, Grid, figures_shown, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.vocabulary import GLOSSARY, SIZES, UNITS, fields_in, squeezed, unit_symbol
from hydraulics.vocabulary import read_quantity
from hydraulics.vocabulary.prose import StatedUnits, is_about_units, stated_units, without_unit_word
from hydraulics.vocabulary.units import US_UNITS

_FLOWS = fields_in("m3h")
_OPTIONS = {
    **dict.fromkeys(_FLOWS, "flow_unit"),
    **dict.fromkeys(("head_m", "npshr_m"), "head_unit"),
    **dict.fromkeys(("power_kw", "factory_motor_cv"), "power_unit"),
}
_NOZZLES = ("suction_nozzle_mm", "discharge_nozzle_mm")
_SIZES = fields_in("mm")
_LIMITS = (*fields_in("c"), *fields_in("bar"))
# No nozzle is this few millimetres across, and no impeller more inches than the second.
_MOST_NOZZLE_INCHES, _MOST_INCHES = 12, 60
# The trade's bare `Motor` is in cv.
_MOTOR_IN_CV = {"motor", "motorfabrica", "factorymotor"}
_MOST_UNIT_TEXTS = 20


def take_unit_column(
    header: str, index: int, grid: Grid, columns: list[Column]
) -> StatedUnits | None:
    """What a column such as `Flow unit` states; None if it is no column of units."""
    if not is_about_units(header):
        return None
    name = without_unit_word(header)
    cells = [text_of(cell) or "" for cell in grid.column(index)]
    texts = set(cells) - {""}
    if (name and not read_quantity(name, GLOSSARY)) or len(texts) > _MOST_UNIT_TEXTS:
        return None
    said = {text: stated_units([f"units {name} {text}"], GLOSSARY) for text in texts}
    if not name and not any(each.units or each.doubtful for each in said.values()):
        return None
    if name and not all(each.units for each in said.values()):
        return StatedUnits(doubtful={read_quantity(name, GLOSSARY) or ""})
    if len(said) == 1:
        return said.popitem()[1]
    for column in columns:
        units = {
            text: each.unit_of(column.field, column.unit == "?") for text, each in said.items()
        }
        if column.unit in (None, "?") and any(units.values()):
            grid.write_units(column.index, [units.get(cell) for cell in cells])
    return StatedUnits()


def with_units(
    reading: Reading, grid: Grid, columns: list[Column], stated: StatedUnits, header_row: int
) -> list[Column] | None:
    """The columns, each with its unit; None if one has had to be asked for."""
    stated = stated.over(reading.stated_units)
    known = [replace(column, unit=_given(reading, grid, column, stated)) for column in columns]
    units = {
        column.field: column.unit for column in known if column.unit in SIZES.get(column.field, ())
    }
    is_us = any(units.get(field) in US_UNITS for field in (*_FLOWS, "head_m", "npshr_m"))
    settled = []
    for column in known:
        if column.unit is None:
            has_doubt = column.field in stated.doubtful
            unit = _inferred(reading, grid, column, units, is_us or stated.mentions_us_units)
            column = replace(column, unit="?" if has_doubt else unit)
        if column.unit is not None and column.unit not in SIZES[column.field]:
            _ask(reading, column, Place(grid.sheet, header_row, column.index), is_us)
        else:
            settled.append(column)
    is_assumed = any(c.field in ("flow_m3h", "head_m") and c.unit is None for c in known)
    has_us_sizes = units.get("diameter_mm") == "in" or "hp" in units.values()
    if is_assumed and has_us_sizes and not {"flow_m3h", "head_m"} & units.keys():
        reading.may_be_in_us_units = True
    return settled if len(settled) == len(columns) else None


def _given(reading: Reading, grid: Grid, column: Column, stated: StatedUnits) -> str | None:
    """The column's unit, from its header, its cells, the text around it, or an option."""
    field = column.field
    if column.unit not in (None, "?") or len(SIZES.get(field, ())) < 2:
        return column.unit
    figures = figures_shown(grid.column(column.index), field)
    shown = {unit for _number, unit in figures if unit}
    if len(shown) == 1 and (field not in _SIZES or _is_one_unit(figures)):
        return shown.pop()
    if shown and field not in _SIZES:
        return "?" if any(number and not unit for number, unit in figures) else min(shown)
    unit = stated.unit_of("flow_m3h" if field in _FLOWS else field, is_pressure=column.unit == "?")
    if field in _OPTIONS and squeezed(column.header) not in _MOTOR_IN_CV:
        option = getattr(reading.options, _OPTIONS[field])
        # A head may be given as a pressure, which says nothing of an NPSHr.
        unit = unit or (option if field != "npshr_m" or option in ("m", "ft") else None)
    return UNITS[squeezed(unit)] if unit else column.unit


def _is_one_unit(sizes: list[tuple[float, str | None]]) -> bool:
    """Whether bare sizes share the others' unit: `190` under `7.5"` is not in inches."""
    is_inches = any(unit == "in" for _number, unit in sizes)
    return not is_inches or all(unit or number <= _MOST_INCHES for number, unit in sizes)


def _inferred(
    reading: Reading, grid: Grid, column: Column, units: dict[str, str | None], is_us: bool
) -> str | None:
    """For a column of which nothing states the unit; `?` if it must be asked for."""
    field, head_unit = column.field, units.get("head_m")
    if field in _FLOWS:
        others = next(filter(None, map(units.get, _FLOWS)), None) if field != "flow_m3h" else None
        return others or ("?" if is_us else assumed_unit(reading, "flow_m3h"))
    if field in ("head_m", "npshr_m"):
        follows_head = field == "npshr_m" and head_unit in ("m", "ft")
        return "?" if is_us and not follows_head else assumed_unit(reading, field, head_unit)
    if field == "power_kw" and column.degree is not None:
        return _noted(reading, column, "kW", "power_unit")
    if field == "factory_motor_cv":
        return _noted(reading, column, "cv") if squeezed(column.header) in _MOTOR_IN_CV else "?"
    if field in _SIZES:
        bare = [n for n, unit in figures_shown(grid.column(column.index), field) if unit is None]
        if bare and field in _NOZZLES and max(bare) <= _MOST_NOZZLE_INCHES:
            return _noted(reading, column, "in")
        return "?" if is_us and bare and max(bare) <= _MOST_INCHES else None
    return "?" if is_us and field in _LIMITS else None


def _noted(reading: Reading, column: Column, unit: str, option: str = "columns") -> str:
    message = _("“{header}” states no unit, and was read in {unit}.")
    reading.note("unit_assumed", message.format(header=column.header, unit=unit), option=option)
    return unit


def assumed_unit(reading: Reading, field: str, head_unit: str | None = None) -> str | None:
    """The unit of a column that states none. Power is never assumed: kW and cv are both usual."""
    options = reading.options
    if field == "power_kw":
        return options.power_unit
    if field == "flow_m3h":
        if options.flow_unit is None:
            message = _("Flows with no stated unit were read as m³/h.")
            reading.note("unit_assumed", message, option="flow_unit")
        return options.flow_unit or "m3/h"
    if field not in ("head_m", "npshr_m"):
        return None
    if options.head_unit in ("m", "ft") or (options.head_unit and field == "head_m"):
        return options.head_unit
    unit = "ft" if head_unit == "ft" else "m"
    message = _("Heads and NPSHr with no stated unit were read as {unit}.")
    reading.note("unit_assumed", message.format(unit=unit), option="head_unit")
    return unit


def _ask(reading: Reading, column: Column, place: Place, is_us: bool) -> None:
    message = _("The unit of “{header}” is missing or not known. Use one of: {units}.")
    is_missing = column.unit == "?"
    if is_missing and is_us:
        message = _(
            "“{header}” states no unit, and the file has US units elsewhere. Use one of: {units}."
        )
    option = _OPTIONS.get(column.field) if is_missing and column.field != "npshr_m" else None
    units = ", ".join(map(unit_symbol, SIZES[column.field]))
    text = message.format(header=column.header[:60], units=units)
    reading.refuse("unit_unknown", text, place, option or "columns")
