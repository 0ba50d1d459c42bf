"""One table of a schedule: what each column is, and its unit."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cached_property
from itertools import islice

from django.utils.translation import gettext as _

from catalog.import_report import ColumnReading
from catalog.importing.cells import is_blank, text_of
from hydraulics.vocabulary import SCHEDULE, plain, read_label, read_unit, unit_symbol
from hydraulics.vocabulary.prose import StatedUnits, is_about_units, without_unit_word
from hydraulics.vocabulary.units import US_UNITS
from hydraulics.vocabulary.words import DITTO
from selection.batches.groups import RUNNING, read_group
from selection.batches.headers import (
    CENTIPOISE,
    CONFIGURATION,
    DISCHARGE_GAUGE,
    FIELD_UNITS,
    FLOW_EACH,
    HEAD_LOSS,
    INPUT_POWER,
    INSTALLED,
    LINE,
    LIQUID_NAME,
    MEASURED_FLOW,
    OUTLET,
    SUCTION_GAUGE,
    VOLTAGE,
    WORKING,
    Heading,
    is_discharge,
    is_pressure,
    is_pressure_needed,
    quantity_of,
    read_heading,
    states_a_duty,
    unit_of,
)
from selection.batches.liquids import DENSITY, TEMPERATURE, VISCOSITY
from selection.batches.mappings import IGNORED, REQUIREMENT, ColumnMap
from selection.batches.paired_units import figures_of, read_unit_pair
from selection.batches.tiers import has_figures, texts_of, with_row_below
from service.numbers import parse_number
from service.schemas import InputError
from service.spreadsheets import Cell, Percentage, Worksheet

HEAD_FIELDS = ("head_m", "static_head_m", "npsha_m", HEAD_LOSS)
FLOW_FIELDS = ("flow_m3h", FLOW_EACH)
OTHER_VISCOSITY = {VISCOSITY: CENTIPOISE, CENTIPOISE: VISCOSITY}
_NUMBER_THEN_UNIT = re.compile(r"([+\-−]?[\d.,\s]*\d)\s*([^\W\d].{0,20}|°.{0,3}|['’′%\"])")
# With any adjectives, as in `Heat transfer fluid` or `Fluido operante`.
_A_LIQUID = re.compile(r"^(?:fluido|liquido)\b|^(?:\w+ ){1,2}(?:fluid|liquid)$")
_DESIGN = {"design", "projeto", "diseno", "rated", "nominal", "required", "requerida", "requerido"}
_LEAST = {"min", "minima", "minimo", "minimum"}
# What stands under a flow or a head that has several columns.
_CONDITIONS = _DESIGN | WORKING | _LEAST | {"max", "maxima", "maximo", "maximum", "media", "avg"}
# In a table in US units, these are not assumed to be metric.
_US_PRONE = {*FLOW_FIELDS, *HEAD_FIELDS, TEMPERATURE, "ambient_temperature_c", "altitude_m"}
_US_PRONE |= {"liquid.solids_mm", "well.casing_mm", "liquid.vapor_pressure_kpa"}
_US_PRONE |= {
    field
    for field in FIELD_UNITS
    if field.startswith(("well.", "wet_well.", LINE, INSTALLED)) and not field.endswith("_pct")
}
# Each of these is as often in one unit as in another.
_NEVER_ASSUMED = (OUTLET, SUCTION_GAUGE, DISCHARGE_GAUGE, INPUT_POWER)
_NO_FIELDS = (REQUIREMENT, IGNORED)
_SAMPLES = 3


def refusal(message: str) -> InputError:
    return InputError({"file": message})


def no_duty_columns() -> InputError:
    return refusal(
        _(
            "No row has headers for flow and head, such as “Flow (m³/h)” and “Head (m)”. "
            "Say what each column means, or start from the template."
        )
    )


def headings(row: list[Cell] | list[str]) -> dict[int, Heading]:
    texts = ((index, cell) for index, cell in enumerate(row) if cell and isinstance(cell, str))
    return {index: found for index, cell in texts if (found := read_heading(cell))}


def number_and_unit(field: str, cell: Cell) -> tuple[Cell, str | None]:
    """A viscosity's cell may be in either kind of unit."""
    found = isinstance(cell, str) and len(cell) < 60 and _NUMBER_THEN_UNIT.fullmatch(cell)
    kinds = field, OTHER_VISCOSITY.get(field, field)
    if found and (unit := next(filter(None, (unit_of(kind, found[2]) for kind in kinds)), None)):
        return found[1], unit
    return cell, None


def _shows_unit(field: str, cell: Cell) -> bool:
    pair = figures_of(cell)
    return all(unit for _figure, unit in pair) if pair else bool(number_and_unit(field, cell)[1])


def _is_group(text: str) -> bool:
    return "+" in text and read_group(text) is not None


class ScheduleTable:
    def __init__(self, sheet: Worksheet, header_row: int, headers: list[str] | None = None) -> None:
        self.sheet, self.header_row = sheet, header_row
        self.headers = texts_of(sheet.rows[header_row]) if headers is None else headers
        self.rows: list[int] = []
        # The rest are filled by `settle`.
        self.columns: dict[int, Heading] = {}
        self.left_out: list[int] = []
        # For a column, the one that holds its units; and the second unit that its header has.
        self.unit_columns: dict[int, int] = {}
        self.second_units: dict[int, str] = {}
        self.mapped: dict[int, Heading] = {}

    def cell(self, row: int, column: int) -> Cell:
        cells = self.sheet.rows[row]
        return cells[column] if column < len(cells) else ""

    def meant(self, row: int, column: int) -> Cell:
        """With `idem` as the cell above."""
        if self.cell(row, column) not in DITTO:
            return self.cell(row, column)
        above = (self.cell(other, column) for other in reversed(self.rows) if other < row)
        return next((cell for cell in above if cell not in DITTO), self.cell(row, column))

    def name(self, column: int) -> str:
        header = self.headers[column][:60] if column < len(self.headers) else ""
        return header or self.sheet.place(self.header_row, column)

    def key(self, column: int) -> str:
        """What tells the column from the others, in a mapping and among requirements."""
        header = self.headers[column][:190] if column < len(self.headers) else ""
        is_own = header and self._header_counts[self.headers[column]] == 1
        return header if is_own else f"{header} #{column + 1}".strip()

    @cached_property
    def _header_counts(self) -> Counter[str]:
        return Counter(self.headers)

    def readings(self) -> list[ColumnReading]:
        """Each column as far as `settle` understood it, even if that then refused the table."""
        found = []
        for index in sorted({*self._written_columns(), *self.columns}):
            cells = (text_of(self.cell(row, index)) for row in self.rows)
            field, unit = self.columns.get(index, (None, None))
            if index in self.unit_columns.values():
                field = "unit"
            found.append(
                ColumnReading(
                    header=self.key(index),
                    field=field,
                    unit=unit if unit in FIELD_UNITS.get(field or "", ()) else None,
                    samples=[text[:30] for text in islice(filter(None, cells), _SAMPLES)],
                )
            )
        return found

    def take_second_row(self, row: int) -> bool:
        """Join to the headers a row of units, or of the names within a group, under them."""
        cells = self.sheet.rows[row]
        if not self._is_heading(cells):
            return False
        self.headers = with_row_below(self.headers, cells)
        return True

    def _is_heading(self, cells: list[Cell]) -> bool:
        if self.rows or has_figures(cells):
            return False
        texts = [str(cell) for cell in cells if not is_blank(cell) and cell not in self.headers]
        for index, found in headings(self.headers).items():
            words = plain(str(cells[index])).split() if index < len(cells) else []
            if FIELD_UNITS.get(found.field) and words and _CONDITIONS.issuperset(words):
                return True
        return any(map(read_unit, texts)) or sum(bool(read_heading(text)) for text in texts) > 1

    def settle(
        self, stated: StatedUnits, notes: list[str], mapping: ColumnMap | None = None
    ) -> None:
        """Choose the columns and their units; raises InputError where one is unusable."""
        written = self._written_columns()
        for index in sorted({*range(len(self.headers)), *written}) if mapping else ():
            header = self.headers[index] if index < len(self.headers) else ""
            if mapping and (said := mapping.of(header, index)):
                self.mapped[index] = said
        found = self._by_their_cells(headings(self.headers) | self._in_two_units(written))
        found = {i: h for i, h in (found | self.mapped).items() if h.field not in _NO_FIELDS}
        self.columns = self._for_the_head(dict(sorted(found.items())))
        if not states_a_duty({heading.field for heading in self.columns.values()}):
            raise no_duty_columns()
        self.columns = self._without_rivals(self.columns)
        ignored = [index for index, said in self.mapped.items() if said.field == IGNORED]
        for index, cells in written.items():
            is_free = index not in (*self.columns, *ignored) and not all(map(is_blank, cells))
            if is_free and (index in self.mapped or not self._holds_units(index)):
                self.left_out.append(index)
        self.columns = {i: self._with_unit(i, found, stated) for i, found in self.columns.items()}
        units = {heading.unit for heading in self.columns.values()}
        is_us = stated.mentions_us_units or bool(units & {*US_UNITS, "°F"})
        for index, heading in self.columns.items():
            self.columns[index] = self._checked(index, heading, is_us, notes)
        unused = _("The column “{header}” was left out.")
        kept = _(
            "The column “{header}” plays no part in the selection. It goes to the request for "
            "quotation as a requirement."
        )
        notes += [
            (unused if index in ignored else kept).format(header=self.name(index))
            for index in sorted([*self.left_out, *ignored])
        ]

    def _in_two_units(self, written: dict[int, set[Cell]]) -> dict[int, Heading]:
        found = {}
        for index, header in enumerate(self.headers):
            if any(map(figures_of, written.get(index, ()))) and (pair := read_unit_pair(header)):
                found[index], self.second_units[index] = pair
        return found

    def _written_columns(self) -> dict[int, set[Cell]]:
        """In order. It walks each row as it is, since a stray cell makes thousands of columns."""
        found: dict[int, set[Cell]] = {}
        for row in self.rows:
            for index, cell in enumerate(self.sheet.rows[row]):
                if cell != "":
                    found.setdefault(index, set()).add(cell)
        return dict(sorted(found.items()))

    def _by_their_cells(self, found: dict[int, Heading]) -> dict[int, Heading]:
        """`Duty` over words is no count of pumps, and any header over `2+1` is their group."""
        has_group = Heading(CONFIGURATION) in found.values()
        written = self._written_columns()
        for index in range(len(self.headers)):
            texts = set(map(str, written.get(index, ())))
            if found.get(index) == Heading(RUNNING) and not re.search(r"\d", "".join(texts)):
                del found[index]
            elif not (has_group or index in found) and texts and all(map(_is_group, texts)):
                found[index], has_group = Heading(CONFIGURATION), True
            elif index not in found and Heading(LIQUID_NAME) not in found.values():
                is_named = _A_LIQUID.search(plain(self.headers[index][:100]))
                if is_named and any(re.search(r"[^\W\d]{3}", text) for text in texts):
                    found[index] = Heading(LIQUID_NAME)
        return found

    def _for_the_head(self, found: dict[int, Heading]) -> dict[int, Heading]:
        """Pipes and readings count only where some row has no head."""
        fields = {heading.field for heading in found.values()}
        # A loss is the head only where nothing else gives one, or says that there are levels.
        if any(field.startswith(("head_m", LINE, "well.", INSTALLED)) for field in fields):
            found = {i: heading for i, heading in found.items() if heading.field != HEAD_LOSS}
        if {"line.pipe_length_m", "line.pipe_material"} <= fields and OUTLET not in fields:
            # Beside the pipes that lead there, it is the outlet that needs this pressure.
            needed = (
                i for i in found if i not in self.mapped and is_pressure_needed(self.headers[i])
            )
            found = found | {index: found[index]._replace(field=OUTLET) for index in needed}
        heads = [index for index, heading in found.items() if heading.field == "head_m"]
        renamed = {} if fields & set(FLOW_FIELDS) else {MEASURED_FLOW: "flow_m3h"}
        if INPUT_POWER in fields and DISCHARGE_GAUGE not in fields:
            renamed[OUTLET] = DISCHARGE_GAUGE
        found = {i: h._replace(field=renamed.get(h.field, h.field)) for i, h in found.items()}
        if any(all(is_blank(self.cell(row, index)) for index in heads) for row in self.rows):
            return found
        return {i: h for i, h in found.items() if not h.field.startswith((LINE, INSTALLED))}

    def _without_rivals(self, found: dict[int, Heading]) -> dict[int, Heading]:
        """Of two columns for one field, the design flow and the working temperature count."""
        by_field = defaultdict(list)
        for index, heading in found.items():
            by_field[heading.field].append(index)
        for field, indexes in by_field.items():
            if len(indexes) == 1 or field == "reference":
                continue
            best = min(self._rank(index, field) for index in indexes)
            kept = [index for index in indexes if self._rank(index, field) == best]
            units = {found[index].unit for index in kept}
            if field in ("tag", "item"):
                kept = kept[:1]
            elif len(kept) > 1 and (None in units or len(units) < len(kept)):
                problem = _("“{header}” repeats another column. Leave one out.")
                raise self._refusal(kept[1], problem.format(header=self.name(kept[1])))
            found = {i: heading for i, heading in found.items() if i in kept or i not in indexes}
        return found

    def _rank(self, index: int, field: str) -> tuple[bool, ...]:
        if index in self.mapped:
            return (False,)
        header = self.headers[index]
        words, label = plain(header).split(), read_label(header, SCHEDULE)
        is_design = not _DESIGN.isdisjoint(words) or any(word[:3] == "max" for word in words)
        is_unit_alone = label is not None and not label.is_named
        is_working = not WORKING.isdisjoint(words)
        is_second = (
            (is_design, False, False)
            if field.startswith("liquid.")
            else (not is_design, _DESIGN.isdisjoint(words), is_working)
        )
        is_vague = is_discharge(header) and not (label and label.unit)
        return (
            True,
            is_vague,
            is_unit_alone,
            is_pressure(header),
            # The least is the worst case only of the NPSH available.
            _LEAST.isdisjoint(words) == (field == "npsha_m"),
            *is_second,
            field == "tag" and "tag" not in words,
        )

    def _holds_units(self, index: int) -> bool:
        """A column of units serves the one that it names, or else the one before it."""
        header = self.headers[index] if index < len(self.headers) else ""
        if header and not is_about_units(header):
            return False
        named = read_heading(without_unit_word(header))
        served = [i for i, own in self.columns.items() if named and own.field == named.field]
        column = served[0] if served else index - 1
        texts = {str(self.cell(row, index)) for row in self.rows} - {""}
        field = self.columns[column].field if column in self.columns else ""
        if served or any(number_and_unit(field, f"1 {text}")[1] for text in texts):
            self.unit_columns[column] = index
        return index in self.unit_columns.values()

    def written(self, row: int, column: int) -> Cell:
        """A cell, with the unit that another column gives it."""
        cell = self.meant(row, column)
        unit = self.meant(row, self.unit_columns[column]) if column in self.unit_columns else ""
        if is_blank(cell) or is_blank(unit):
            return cell
        return f"{cell:.6f} {unit}" if isinstance(cell, float) else f"{cell} {unit}"

    def _with_unit(self, index: int, heading: Heading, stated: StatedUnits) -> Heading:
        """By the header, else the cells, else the text around the table."""
        field = heading.field
        if not FIELD_UNITS.get(field) or heading.unit not in (None, "?"):
            return heading
        shown = {number_and_unit(field, self.written(row, index))[1] for row in self.rows} - {None}
        if len(shown) == 1 and (unit := next(iter(shown))):
            return Heading(field if unit in FIELD_UNITS[field] else OTHER_VISCOSITY[field], unit)
        if shown or quantity_of(field) in stated.doubtful:
            return Heading(field, "?")
        return Heading(
            field, stated.unit_of(quantity_of(field), heading.unit == "?") or heading.unit
        )

    def _checked(self, index: int, heading: Heading, is_us: bool, notes: list[str]) -> Heading:
        field, unit = heading
        units = FIELD_UNITS.get(field)
        cells = [self.written(row, index) for row in self.rows]
        has_bare = any(not is_blank(c) and not _shows_unit(field, c) for c in cells)
        if field == VOLTAGE and unit not in FIELD_UNITS[field]:  # As in `Supply (V/ph/Hz)`.
            return Heading(field, "V")
        if not units or unit in units or (unit in (None, "?") and not has_bare):
            return heading
        head_unit = next((h.unit for h in self.columns.values() if h.field == "head_m"), None)
        follows_head = field in HEAD_FIELDS[1:] and head_unit in ("m", "ft")
        problem = _("The unit of “{header}” is missing or not known. Use one of: {units}.")
        if unit is None and is_us and field in _US_PRONE and not follows_head:
            problem = _(
                "“{header}” states no unit, and the file has US units elsewhere. "
                "Use one of: {units}."
            )
        elif unit is None and field not in _NEVER_ASSUMED:
            unit = head_unit if follows_head else next(iter(units))
            message = _("“{header}” states no unit, and was read in {unit}.")
            if field == DENSITY:
                message = _("“{header}” states no unit: up to 20 was read as relative to water.")
            notes.append(message.format(header=self.name(index), unit=unit_symbol(unit or "")))
            return heading if field == DENSITY else Heading(field, unit)
        others = FIELD_UNITS.get(OTHER_VISCOSITY.get(field, ""), {})
        symbols = ", ".join(map(unit_symbol, units | others))
        raise self._refusal(index, problem.format(header=self.name(index), units=symbols))

    def _refusal(self, column: int, problem: str) -> InputError:
        return refusal(f"{self.sheet.place(self.header_row, column)}: {problem}")

    def has_slipped(self, row: int) -> bool:
        beyond = self.sheet.rows[row][len(self.headers) :]
        if self.sheet.delimiter != "," or not beyond:
            return False
        # A delimiter at the end of every row is harmless.
        return any(beyond) or any(len(self.sheet.rows[at]) <= len(self.headers) for at in self.rows)

    @cached_property
    def decimal_mark(self) -> str | None:
        """The one that the table's unambiguous numbers use, which settles `1.750`."""
        marks = set()
        for index, (field, _unit) in self.columns.items():
            for row in self.rows if field in FIELD_UNITS else ():
                if isinstance(cell := self.cell(row, index), Percentage):
                    continue
                number = number_and_unit(field, cell)[0]
                if isinstance(number, str) and (shown := re.findall("[.,]", number)):
                    with suppress(ValueError):
                        parse_number(number)
                        last = shown[-1]
                        marks.add(last if shown.count(last) == 1 else ",.".replace(last, ""))
        return marks.pop() if len(marks) == 1 else None
