"""A table as one list of values for each field."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from catalog.attributes import ATTRIBUTES
from catalog.audit.remarks import CURVE_FIELDS
from catalog.import_report import ColumnReading
from catalog.importing.cells import (
    POINT_FIELDS,
    CellReader,
    Column,
    Grid,
    is_blank,
    text_of,
)
from catalog.importing.coefficients import RANGE_FIELDS, as_points
from catalog.importing.column_pairs import merge_columns
from catalog.importing.currencies import check_currencies
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import Meaning, figures_within, read_header
from catalog.importing.item_cells import is_list
from catalog.importing.list_tables import as_price_list, list_rows
from catalog.importing.mappings import mapping_of
from catalog.importing.tables import NAME_FIELDS, CatalogTable, meanings_of
from catalog.importing.units import assumed_unit, take_unit_column, with_units
from catalog.importing.vocabulary import CHOICES, SIZES, SUMMARIES, plain, squeezed
from hydraulics.vocabulary.spelling import apart
from hydraulics.vocabulary.supply import supply_in
from service.spreadsheets import Cell

__all__ = ["Values", "assumed_unit", "read_values"]

Values = dict[str, list[Any]]
_SAMPLES = 3
_OF_ONE_SIZE = ("head_m", "efficiency_pct", "power_kw")
_ZERO = re.compile(r"0(?:[.,]0+)?(?: ?mm)?")
# Understood, so as not to be taken for something else, but no part of a catalogue.
_NOT_KEPT = ("input_power_kw", "overall_efficiency_pct", "shutoff_head_m")
_OPTIONAL = [name for name, attribute in ATTRIBUTES.items() if attribute.is_optional]
_MAY_NAME = {
    "type",
    "tipo",
    "size",
    "pumpsize",
    "tamanho",
    "tamano",
    "code",
    "codigo",
    "cod",
    "ref",
}
_MAY_NAME |= {"product", "produto", "producto", "reference", "referencia"}
_VAGUE = {"id", "variant", "variante", "tag"}
_MAY_NAME |= _VAGUE
_CURVE_WORDS = {"curve", "curva", "curves", "curvas"}
_NAME_WORDS = {"id", "name", "nome", "nombre", "code", "codigo", "cod", "ref", "no", "n", "number"}
_NAME_WORDS |= {"pump", "bomba", "label", "tag", "identificador", "identificacao", "identificacion"}
_ALSO_NOZZLES = {"discharge", "descarga", "delivery"}


def read_values(reading: Reading, table: CatalogTable) -> Values | None:
    """None if the table cannot be used, which has then been reported."""
    _add_unheaded_columns(table)
    meanings = _in_context(table, meanings_of(reading, table))
    if is_list(meaning.field for meaning in meanings if meaning):
        meanings = as_price_list(table, meanings)  # Its descriptions name pumps before its codes.
    meanings = as_price_list(table, _with_models(reading, table, meanings))
    fields = [meaning.field if meaning else None for meaning in meanings]
    has_terms = any(meaning and meaning.degree is not None for meaning in meanings)
    has_flows = "flow_m3h" in fields or has_terms
    if has_flows:
        table.rows = _data_rows(reading, table, fields)
    elif is_list(filter(None, fields)):
        table.rows = list_rows(reading, table, fields)
    grid = Grid(table.sheet, table.rows, len(table.headers))
    _zero_as_all_diameters(grid, fields)
    columns = _read_columns(reading, table, grid, meanings)
    if columns is None:
        return None
    if has_flows != any(f in CURVE_FIELDS for f in fields) or not set(fields) - {
        None,
        *NAME_FIELDS,
    }:
        _refuse_headers(reading, table, fields)
        return None
    reader = CellReader(reading, grid, columns)
    values: Values = {}
    first_of: dict[str, Column] = {}
    for column in (column for column in columns if column.degree is None):
        found = reader.values(column)
        if column.field == "price":
            check_currencies(reading, table, column.index, found)
        if column.field == "family" and "family" in values:
            # Beside a model, a family is the series that the model belongs to.
            values["series"] = values["family"]
        elif column.field in values:
            found = merge_columns(
                reading, table, (first_of[column.field], column), values[column.field], found
            )
        first_of.setdefault(column.field, column)
        values[column.field] = found
    _add_phases(values)
    if not has_terms:
        return values
    terms = {column: reader.values(column) for column in columns if column.degree is not None}
    end = first_of.get("to_flow_m3h")
    return as_points(reading, table, values, terms, (end and end.unit) or "m3/h")


def _add_phases(values: Values) -> None:
    """From a voltage such as `Mono 127/220 V`. An export's blank is as it was stored."""
    if "voltage" not in values or "is_demo" in values:
        return
    told = {text: supply_in(text)[0].get("phases") for text in set(values["voltage"]) - {None}}
    if any(told.values()):
        own = values.get("phases") or [None] * len(values["voltage"])
        pairs = zip(own, values["voltage"], strict=True)
        values["phases"] = [n or (told.get(text) and str(told[text])) for n, text in pairs]


def _add_unheaded_columns(table: CatalogTable) -> None:
    """So that cells past the last header are listed. Between commas they have slipped instead."""
    if table.meanings is None and table.sheet.delimiter != ",":
        width = max((len(table.sheet.rows[row]) for row in table.rows), default=0)
        table.headers = [*table.headers, *[""] * (width - len(table.headers))]


def _zero_as_all_diameters(grid: Grid, fields: list[str | None]) -> None:
    """A database that allows no blank gives a diameter of 0 to the NPSHr of every impeller."""
    if not {"diameter_mm", "npshr_m"} <= set(fields):
        return
    index = fields.index("diameter_mm")
    sizes = grid.column(index)
    if zeros := {cell for cell in set(sizes) if _ZERO.fullmatch(str(cell))}:
        others = {at: grid.column(at) for at, field in enumerate(fields) if field in _OF_ONE_SIZE}
        for row, size in enumerate(sizes):
            own = [cells[row] for cells in others.values()] if size in zeros else None
            if own is not None and all(is_blank(c) or _ZERO.fullmatch(str(c)) for c in own):
                sizes[row] = "all"
                for cells in others.values():
                    cells[row] = ""
        for at, cells in (others | {index: sizes}).items():
            grid.write(at, cells)


def _in_context(table: CatalogTable, meanings: list[Meaning | None]) -> list[Meaning | None]:
    """Correct each header's meaning, given the other headers and the cells below it."""
    fields = [meaning.field for meaning in meanings if meaning and meaning.is_named]
    has_terms = any(meaning and meaning.degree is not None for meaning in meanings)

    def settled(index: int, meaning: Meaning) -> Meaning | None:
        field, header = meaning.field, squeezed(table.headers[index] or "")
        if field in _NOT_KEPT or (field in RANGE_FIELDS and not has_terms):
            return None
        if has_terms and field in POINT_FIELDS and meaning.degree is None:
            return replace(meaning, field="factory_motor_cv") if field == "power_kw" else None
        if not meaning.is_named and field in fields and field != "flow_m3h":
            return None
        if header in _ALSO_NOZZLES and fields.count("flow_m3h") > 1:
            return Meaning("discharge_nozzle_mm")
        if field == "pump_type" and "family" not in fields and _holds_models(table, index):
            return Meaning("family")
        return meaning

    return [meaning and settled(index, meaning) for index, meaning in enumerate(meanings)]


def _with_models(
    reading: Reading, table: CatalogTable, meanings: list[Meaning | None]
) -> list[Meaning | None]:
    """Where nothing else names the pumps, a column such as `Type` or `Code` does."""
    fields = [meaning.field if meaning else None for meaning in meanings]
    named = [index for index, field in enumerate(fields) if field in NAME_FIELDS[1:]]
    if reading.options.family or "family" in table.stated or table.caption:
        return meanings
    for index, header in enumerate(table.headers):
        is_free = header and mapping_of(reading, header, table.position(index)) is None
        if (
            not is_free
            or meanings[index] not in (None, Meaning("sku"))
            or not _may_name(table, index)
        ):
            continue
        if not named or _tells_models_apart(table, fields, index):
            return [*meanings[:index], Meaning("family"), *meanings[index + 1 :]]
    return meanings


def _tells_models_apart(table: CatalogTable, fields: list[str | None], index: int) -> bool:
    """Beside a range's name: not a code that numbers the rows, nor one for each impeller."""
    if "head_m" not in fields or "family" in fields[index:] or fields.count("family") > 1:
        return False
    keys = [
        at
        for at, f in enumerate(fields)
        if f in (*NAME_FIELDS, "speed_rpm", "stages", "diameter_mm")
    ]
    rows = [table.sheet.rows[row] for row in table.rows]
    pumps = {tuple(row[at] for at in keys if at < len(row)) for row in rows}
    # Codes without heads name a pump's other curves, or its parts.
    head = fields.index("head_m")
    codes = {row[index] for row in rows if len(row) > max(head, index) and row[head] != ""}
    return len(pumps) < len(codes) == len(_texts(table, index)) <= len(rows) / 2


def _may_name(table: CatalogTable, index: int) -> bool:
    header = table.headers[index] or ""
    words, texts = set(plain(apart(header)).split()), _texts(table, index)
    if squeezed(header) in _MAY_NAME and words.isdisjoint(_VAGUE):
        return _holds_models(table, index)
    if squeezed(header) not in _MAY_NAME and not (
        words & _CURVE_WORDS and words <= _CURVE_WORDS | _NAME_WORDS
    ):
        return False
    # Such a column may as well number the points, or hold diameters, speeds or quantities.
    return 0 < len(texts) <= len(table.rows) / 2 and all(
        len(text) > 1
        and any(map(str.isalpha, text))
        and not (read_header(text) or figures_within(text))
        for text in texts
    )


def _texts(table: CatalogTable, index: int) -> set[str]:
    cells = (cell for row in table.rows for cell in table.sheet.rows[row][index : index + 1])
    return {str(cell) for cell in cells if cell != ""}


def _holds_models(table: CatalogTable, index: int) -> bool:
    """Whether the column holds models' names, which many makers head `Pump type`."""
    cells = _texts(table, index)
    is_kinds = any(squeezed(cell) in CHOICES["pump_type"] for cell in cells)
    return not is_kinds and any(letter.isdigit() for cell in cells for letter in cell)


def _read_columns(
    reading: Reading, table: CatalogTable, grid: Grid, meanings: list[Meaning | None]
) -> list[Column] | None:
    """The columns that are understood, each with its unit; None if a unit had to be asked for."""
    columns = [
        Column(index, m.field, m.unit, header or f"#{index + 1}", m.degree, _is_optional(table, m))
        for index, (header, m) in enumerate(zip(table.headers, meanings, strict=True))
        if m and header is not None
    ]
    stated, table.left_out = table.units, []
    as_headed = meanings_of(reading, table)
    for index, (header, meaning) in enumerate(zip(table.headers, meanings, strict=True)):
        if header is None or meaning or not grid.is_filled(index):
            continue
        if mapping_of(reading, header, table.position(index)) == "":
            continue
        if (units := take_unit_column(header, index, grid, columns)) is not None:
            stated = units.over(stated)
        else:
            table.left_out.append(index)
            _note_left_out(reading, table, index, as_headed[index])
    # A column with nothing in it needs no unit.
    needed = [c for c in columns if c.field in POINT_FIELDS or grid.is_filled(c.index)]
    idle = [replace(column, unit=None) for column in columns if column not in needed]
    settled = with_units(reading, grid, needed, stated, table.header_row)
    _list_columns(reading, table, grid, [*(needed if settled is None else settled), *idle])
    return None if settled is None else sorted([*settled, *idle], key=lambda column: column.index)


def _is_optional(table: CatalogTable, meaning: Meaning) -> bool:
    """Whether a bad cell is only left out, as are a selection table's nozzles and limits."""
    essential = (*POINT_FIELDS, "speed_rpm", "stages", "diameter_mm", "factory_motor_cv", "price")
    is_printed = table.meanings is not None
    return meaning.field in _OPTIONAL or (is_printed and meaning.field not in essential)


def _note_left_out(
    reading: Reading, table: CatalogTable, index: int, meaning: Meaning | None
) -> None:
    message = {
        "input_power_kw": _(
            "The column “{header}” was left out: it is what the motor draws, not the shaft power."
        ),
        "overall_efficiency_pct": _(
            "The column “{header}” was left out: it includes the motor's losses."
        ),
    }.get(meaning.field if meaning else "", _("The column “{header}” was left out."))
    text = message.format(header=table.column_name(index))
    reading.note("column_left_out", text, Place(table.sheet, table.header_row, index), "columns")


def list_as_headed(reading: Reading, table: CatalogTable) -> None:
    """For a table that is refused before it is read."""
    found = enumerate(meanings_of(reading, table))
    columns = [Column(index, meaning.field, meaning.unit) for index, meaning in found if meaning]
    _list_columns(reading, table, Grid(table.sheet, table.rows, len(table.headers)), columns)


def _list_columns(reading: Reading, table: CatalogTable, grid: Grid, columns: list[Column]) -> None:
    by_index = {column.index: column for column in columns}
    for index, header in enumerate(table.headers):
        texts = (text_of(cell) for cell in grid.column(index) if cell != "")
        samples = [text[:30] for text in islice(filter(None, texts), _SAMPLES)]
        if header is None or not (header or samples):
            continue
        column = by_index.get(index)
        if column and column.unit and column.unit not in SIZES[column.field]:
            column = None
        name = (header or table.column_name(index))[:200]
        field, unit = (column.field, column.unit) if column else (None, None)
        listed = ColumnReading(header=name, field=field, unit=unit, samples=samples)
        reading.columns.setdefault(name, listed)


def _refuse_headers(reading: Reading, table: CatalogTable, fields: list[str | None]) -> None:
    message = _(
        "A column of flows and one of head, efficiency, power or NPSHr are needed. "
        "Rename these headers, or say what each means: {headers}."
    )
    if set(fields).isdisjoint(POINT_FIELDS):
        message = _(
            "Curves need columns of flow and head; a price list, columns of models and prices. "
            "Rename these headers, or say what each means: {headers}."
        )
    names = (f"“{header[:40]}”" for header in table.headers[:30] if header)
    message = message.format(headers=", ".join(names))
    reading.refuse("columns_missing", message, Place(table.sheet, table.header_row), "columns")


def _data_rows(reading: Reading, table: CatalogTable, fields: list[str | None]) -> list[int]:
    """Without comments, the notes and totals below the table, and rows whose cells have slipped."""
    cells = table.sheet.rows
    rows = list(table.rows)
    names = {index for index, field in enumerate(fields) if field in NAME_FIELDS}
    while rows and (text := _footnote(cells[rows[-1]], names)):
        message = _("Text below the table was left out: “{text}”.").format(text=text[:60])
        reading.note("row_left_out", message, Place(table.sheet, rows.pop()))
    rows = [row for row in rows if not _is_comment(cells[row])]
    if table.sheet.delimiter != ",":
        return rows
    usual = Counter(len(cells[row]) for row in rows).most_common(1)
    width = len(table.headers)
    # A delimiter at the end of every row is harmless.
    if usual and usual[0][0] == width + 1 and not any(any(cells[row][width:]) for row in rows):
        width += 1
    for row in rows:
        if len(cells[row]) > width:
            message = _(
                "This row has more cells than the header. Where commas separate the cells, "
                "a decimal comma or a comma in a name needs quotation marks."
            )
            reading.refuse("row_too_long", message, Place(table.sheet, row))
    return [row for row in rows if len(cells[row]) <= width]


def _footnote(row: list[Cell], name_columns: set[int]) -> str | None:
    (index, first), *others = ((i, cell) for i, cell in enumerate(row) if cell != "")
    if isinstance(first, float):
        return None
    if others:
        return first if squeezed(first) in SUMMARIES else None
    return first if index in name_columns or not first[0].isdigit() else None


def _is_comment(row: list[Any]) -> bool:
    return str(row[0]).startswith("#") and not any(row[1:])
