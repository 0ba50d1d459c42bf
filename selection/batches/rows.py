"""One row of a schedule into a line. A fault in it is that line's alone."""

import math
import re
import unicodedata
from typing import Any

from django.utils.translation import gettext as _

from catalog.importing.cells import is_blank, text_of
from catalog.pipes import PipeCatalogue
from hydraulics.units import LENGTH_UNITS, REFERENCE_DENSITY
from hydraulics.vocabulary import converted, squeezed, words
from selection.batches.groups import ARRANGEMENT, RUNNING, STANDBY, pumps_named, read_group
from selection.batches.headers import (
    CONFIGURATION,
    DISCHARGE_GAUGE,
    FIELD_CHOICES,
    FIELD_UNITS,
    FLOW_EACH,
    GRAVITY,
    HEAD_LOSS,
    HOURS,
    HOURS_A_DAY,
    INPUT_POWER,
    INSTALLED,
    LINE,
    LIQUID_NAME,
    PUMP_TYPES,
    TARIFF,
    TARIFF_A_MWH,
    VOLTAGE,
    Heading,
    quantity_of,
)
from selection.batches.lines import unusable_line, with_unused_cells
from selection.batches.liquids import (
    DENSITY,
    MOST_GRAVITY,
    SOLIDS,
    SOLIDS_SIZE,
    TEMPERATURE,
    additive_in,
    settle_liquid,
)
from selection.batches.paired_units import figures_of
from selection.batches.supply import read_supply
from selection.batches.tables import (
    FLOW_FIELDS,
    HEAD_FIELDS,
    OTHER_VISCOSITY,
    ScheduleTable,
    number_and_unit,
)
from selection.duty.liquid import resolve_liquid
from selection.duty.simple_line import with_installation
from selection.schema.batch import QuantityBasis, ScheduleLine
from selection.schema.installation import LiquidInput
from service.measures import COLD_WATER, HEAD, WATER_COLUMN, Fluid
from service.numbers import AmbiguousNumberError, format_number, parse_number
from service.schemas import WHOLE_REQUEST, InputError
from service.spreadsheets import Cell

_GROUP_FIELDS = (CONFIGURATION, RUNNING, STANDBY, ARRANGEMENT, "quantity")
_AMOUNT = re.compile(r"[<≤~ ]*(\d[\d.,]*) ?(?:%|ppm|mg/l|g/l|mm)?", re.IGNORECASE)
_FIGURE = re.compile(r"[\d.,]+")
# The same figure in two units differs by its rounding.
_SAME_FIGURE = 0.05
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，", "0123456789.,")
_LONGEST_TEXT = 200
_AMBIENT = {"ambiente", "ambient", "amb", "tempambiente", "temperaturaambiente"}


def read_line(
    table: ScheduleTable, row: int, notes: list[str], pipes: PipeCatalogue
) -> ScheduleLine:
    return _Row(table, row, notes).line(pipes)


class _Row:
    def __init__(self, table: ScheduleTable, row: int, notes: list[str]) -> None:
        self.table, self.row, self.notes = table, row, notes
        self.values: dict[str, Any] = {}
        # A head becomes metres only once the liquid is known.
        self.heads: list[tuple[str, float, str | None]] = []
        self.errors: dict[str, Any] = {}
        self.left_out = list(table.left_out)
        self.has_group = False
        # In m³/h, by the unit that each was written in.
        self.flows: dict[str | None, float] = {}
        self.basis: QuantityBasis | None = None

    def line(self, pipes: PipeCatalogue) -> ScheduleLine:
        table, values = self.table, self.values
        idle = self._idle_groups()
        for index, heading in table.columns.items():
            if heading.field.startswith(idle):
                self.left_out.append(index)
                continue
            try:
                self._read(index, heading, table.written(self.row, index))
            except ValueError as error:
                self.errors[heading.field] = str(error)
        self._add_additives()
        self._check_daily_volume()
        if item := values.pop("item", None):
            values.setdefault("tag", item)
        if self.errors:
            self._settle_the_rest()
        else:
            self._settle()
        if table.has_slipped(self.row):
            self.errors = {WHOLE_REQUEST: _slipped()}
        place, data = table.sheet.place(self.row), _nested(values)
        if not self.errors and "line" in data:
            data = self._laid(data, pipes)
        cells = ((index, table.meant(self.row, index)) for index in sorted(self.left_out))
        unused = {table.key(i): text_of(cell) or "" for i, cell in cells if not is_blank(cell)}
        if self.errors:
            draft = data | {"requirements": unused} if unused else data
            return unusable_line(draft, InputError(self.errors), place)
        line = with_unused_cells(data, unused, place)
        return line.model_copy(update={"quantity_basis": self.basis}) if self.basis else line

    def _add_additives(self) -> None:
        """`30 %` under `Glycol` makes the line's liquid something other than water."""
        table = self.table
        for index in (index for index in table.left_out if index not in table.mapped):
            if added := additive_in(table.key(index), text_of(table.meant(self.row, index)) or ""):
                name = self.values.get(LIQUID_NAME)
                self.values[LIQUID_NAME] = f"{name} + {added}" if name else added

    def _check_daily_volume(self) -> None:
        """Beside the hours that it runs, `480 m³/d` may be a rate or the day's volume."""
        hours = self.values.get(HOURS_A_DAY, 24)
        if self.flows.keys() == {"m3/d"} and 0 < hours < 24:
            message = _(
                "A flow per day may be {rate} m³/h, or {pumped} m³/h if it is all pumped in "
                "{hours} hours. Give it in m³/h."
            )
            rate = self.flows["m3/d"]
            self.values.pop(FLOW_EACH, None)
            self.values.pop("flow_m3h", None)
            self.errors["flow_m3h"] = message.format(
                rate=format_number(rate, 1),
                pumped=format_number(rate * 24 / hours, 1),
                hours=format_number(hours, None),
            )

    def _idle_groups(self) -> tuple[str, ...]:
        """The head is the row's own, else that of its readings, else that of its pipes."""
        table = self.table
        filled = {
            h.field for i, h in table.columns.items() if not is_blank(table.cell(self.row, i))
        }
        if "head_m" in filled:
            return LINE, INSTALLED
        return (LINE,) if filled & {DISCHARGE_GAUGE, INPUT_POWER} else (INSTALLED,)

    def _laid(self, data: dict[str, Any], pipes: PipeCatalogue) -> dict[str, Any]:
        self.notes.append(
            _(
                "Where a head follows from levels and pipes, sizes were read as DN, and lengths "
                "must include the equivalent length of valves and fittings."
            )
        )
        try:
            return with_installation(data, pipes)
        except InputError as error:
            self.errors |= error.fields
            return data

    def _read(self, index: int, heading: Heading, cell: Cell) -> None:
        field, text = heading.field, text_of(cell) or ""
        is_text = field not in FIELD_UNITS and field not in FIELD_CHOICES
        if not text or (is_blank(cell) and (not is_text or field in (LIQUID_NAME, CONFIGURATION))):
            return
        if field == CONFIGURATION and "/" in self.table.headers[index]:
            text = re.sub(r"^(\d) ?/ ?(\d)$", r"\1+\2", text)
        if field in _GROUP_FIELDS and (group := read_group(text)):
            self.has_group = True
            for name, value in group.items():
                self._set(name, value)
        elif field == CONFIGURATION and "+" in text:
            raise ValueError(_("Write running and standby pumps as in “2+1”."))
        elif field == CONFIGURATION:
            self.left_out += [] if text == "1" else [index]
        elif field == STANDBY and text.isalpha() and squeezed(text) in words.FLAGS:
            self._set(field, int(words.FLAGS[squeezed(text)]))
        elif field == PUMP_TYPES:
            kinds = [words.PUMP_TYPES.get(squeezed(name)) for name in text.split(";")]
            # `Centrifugal` or `OH2` is no fault, though it narrows nothing.
            if all(kinds):
                self.values[field] = kinds
            else:
                self.left_out.append(index)
        elif field == VOLTAGE and isinstance(cell, str) and not _FIGURE.fullmatch(text):
            # A motor for `220/380 V` does not say which the site has.
            self.left_out += [] if (supply := read_supply(text)) else [index]
            for name, value in (supply or {}).items():
                self._set(name, value)
        elif field == TEMPERATURE and squeezed(text) in _AMBIENT:
            self.left_out.append(index)
        elif field == "reference":
            joined = " – ".join(filter(None, (self.values.get(field), text)))
            self.values[field] = joined[:_LONGEST_TEXT]
        elif field == "manufacturers":
            names = " ".join(unicodedata.normalize("NFC", text).split()).split(";")
            self.values[field] = [name.strip() for name in names if name.strip()]
        elif is_text:
            self.values[field] = text
        elif field == SOLIDS and (amount := _AMOUNT.fullmatch(text)):
            self.values[field] = bool(amount[1].strip("0.,"))
        elif choices := FIELD_CHOICES.get(field):
            self._set(field, choices.get(squeezed(text), text))
        elif FIELD_UNITS[field] and (pair := self._in_two_units(index, heading, cell)):
            for figure in pair:
                self._read_number(heading, figure)
        else:
            self._read_number(heading, cell)

    def _in_two_units(self, index: int, heading: Heading, cell: Cell) -> list[str]:
        """Each figure with its unit. Like two columns, they must then agree."""
        second = self.table.second_units.get(index)
        if not (figures := figures_of(cell)):
            if second and not number_and_unit(heading.field, cell)[1]:
                raise ValueError(_("The header has two units: give a figure in each."))
            return []
        units = [
            own or unit for (_n, own), unit in zip(figures, (heading.unit, second), strict=True)
        ]
        if None in units or units[0] == units[1]:
            return []
        return [f"{number} {unit}" for (number, _own), unit in zip(figures, units, strict=True)]

    def _read_number(self, heading: Heading, cell: Cell) -> None:
        field = heading.field
        figures, unit = number_and_unit(field, cell)
        unit = unit or heading.unit
        number = figures if isinstance(figures, float) else self._number(figures, field, unit)
        if field in HEAD_FIELDS:
            self.heads.append((field, number, unit))
            return
        if field == SOLIDS_SIZE and number == 0:
            return
        if field in OTHER_VISCOSITY and unit and unit not in FIELD_UNITS[field]:
            field = OTHER_VISCOSITY[field]
        if field == DENSITY and unit is None and number <= MOST_GRAVITY:
            field = GRAVITY
        if FIELD_UNITS[field]:
            number = float(f"{converted(number, quantity_of(field), unit):.10g}")
        if field in FLOW_FIELDS:
            self.flows[unit] = number
        self._set(field, int(number) if number.is_integer() and abs(number) < 2**53 else number)

    def _number(self, figures: str, field: str, unit: str | None) -> float:
        """`1.025` is the same liquid either way: only one reading is a density in its unit."""
        figures = figures.translate(_FULL_WIDTH)
        try:
            return parse_number(figures)
        except AmbiguousNumberError:
            if field not in (GRAVITY, DENSITY) or unit not in (None, "kg/m3", "kg/L"):
                return parse_number(figures, self.table.decimal_mark)
            relative = parse_number(figures, figures[-4])
            return round(relative * REFERENCE_DENSITY, 6) if unit == "kg/m3" else relative

    def _set(self, field: str, value: Any) -> None:
        """Two columns may give one field, in two units or two ways, if they agree."""
        earlier = self.values.setdefault(field, value)
        are_figures = FIELD_UNITS.get(field) and not isinstance(value, str)
        if earlier != value and not (
            are_figures and math.isclose(earlier, value, rel_tol=_SAME_FIGURE)
        ):
            self.errors[field] = _("Two columns give this different values.")

    def _settle(self) -> None:
        """The fields that depend on more than one cell."""
        values, name = self.values, self.values.get(LIQUID_NAME)
        try:
            unused = settle_liquid(values, self.notes)
        except InputError as error:
            self.errors |= error.fields
            values.update({"liquid_name": name} if name else {})
            return self._settle_the_rest(has_liquid=False)
        self.left_out += [i for i, found in self.table.columns.items() if found.field in unused]
        self._settle_figures()

    def _settle_the_rest(self, has_liquid: bool = True) -> None:
        """For a faulty row's draft. It adds no note, error, or figure that rests on a fault."""
        errors, self.errors, self.notes = self.errors, {}, []
        if any(field.startswith("liquid") for field in errors):
            self.heads = [head for head in self.heads if (head[2] or "m") in LENGTH_UNITS]
        if any(field.startswith("pumps") for field in errors):
            self.values.pop(FLOW_EACH, None)
        if has_liquid:
            self._settle()
        else:
            self._settle_figures()
        self.errors = errors

    def _settle_figures(self) -> None:
        values = self.values
        self._settle_energy()
        fluid = _fluid(_nested(values))
        for field, number, unit in self.heads:
            self._set(field, float(f"{number * _size(field, unit or 'm', fluid):.10g}"))
        if (loss := values.pop(HEAD_LOSS, None)) is not None:
            self._add_static_head(loss)
        sharing = 1 if values.get(ARRANGEMENT) == "series" else values.get(RUNNING, 1)
        if (each := values.pop(FLOW_EACH, None)) is not None:
            self._set("flow_m3h", each * sharing)
        elif sharing != 1:
            self.notes.append(
                _("A line's flow was read as that of all its running pumps together.")
            )
        self._settle_quantity()

    def _add_static_head(self, loss: float) -> None:
        """A closed circuit's schedule gives only the loss that its pump must make up."""
        self.values.setdefault("head_m", round(loss + self.values.get("static_head_m", 0), 9))
        self.notes.append(
            _(
                "With no column of heads, each head was taken as the head loss, plus the static "
                "head where a line gives one."
            )
        )

    def _settle_quantity(self) -> None:
        values = self.values
        count = values.get(RUNNING, 1) + values.get(STANDBY, 0)
        named = pumps_named(values.get("tag", ""))
        if "quantity" not in values and named > 1:
            # A tag of two pumps beside `2+1` leaves the group to say how many are bought.
            if named % max(count, 1) == 0:
                values["quantity"], self.basis = named // max(count, 1), "tags"
            return
        # Beside `2+1`, or beside the tag `P-1A/B/C`, a quantity of 3 counts those same pumps.
        is_whole = self.has_group or {RUNNING, STANDBY} <= values.keys() or named == count
        if is_whole and count > 1 and values.get("quantity") == count:
            values["quantity"], self.basis = 1, "pumps"
            self.notes.append(
                _("A quantity equal to running plus standby pumps was read as their sum.")
            )

    def _settle_energy(self) -> None:
        values = self.values
        for other, field, factor in ((HOURS_A_DAY, HOURS, 365), (TARIFF_A_MWH, TARIFF, 1e-3)):
            if other in values:
                values.setdefault(field, round(values.pop(other) * factor, 9))
        # A pump that stands by runs no hours, and a tariff alone prices nothing.
        if not values.get(HOURS):
            for field in (HOURS, TARIFF):
                values.pop(field, None)
            tariffs = (TARIFF, TARIFF_A_MWH)
            self.left_out += [i for i, h in self.table.columns.items() if h.field in tariffs]


def _slipped() -> str:
    return _(
        "This row has more cells than the header. Where commas separate the cells, "
        "a decimal comma or a comma in a name needs quotation marks."
    )


def _nested(values: dict[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for field, value in values.items():
        *parents, name = field.split(".")
        group = data
        for parent in parents:
            group = group.setdefault(parent, {})
        group[name] = value
    return data


def _fluid(data: dict[str, Any]) -> Fluid:
    try:
        liquid = resolve_liquid(LiquidInput.parse(data.get("liquid", {}))).properties
    except InputError:
        return COLD_WATER  # The line is about to be refused for its liquid.
    return Fluid(liquid.density_kg_m3, liquid.is_water)


def _size(field: str, unit: str, fluid: Fluid) -> float:
    """A pressure is more metres of a lighter liquid."""
    size = FIELD_UNITS[field][unit]
    if unit in LENGTH_UNITS:
        return size
    if unit == WATER_COLUMN:
        return HEAD.size(unit, fluid)
    return size * COLD_WATER.density / fluid.density
