"""The columns beside a selection table's figures: model, motor, stages, nozzles, shut-off."""

from dataclasses import dataclass, replace

from catalog.importing.cells import POINT_FIELDS, is_blank, text_of
from catalog.importing.drafts import Reading
from catalog.importing.figures import names_another_part
from catalog.importing.headers import Meaning, diameter_label, read_header, without_diameter
from catalog.importing.mappings import mapping_of, meaning_of
from catalog.importing.selection_tables.heading import Block
from catalog.importing.vocabulary import CHOICES, DITTO, squeezed
from hydraulics.vocabulary import names_impeller
from hydraulics.vocabulary.words import PHASES
from service.spreadsheets import Cell

# A column that says what each row holds: `H (m)`, `η (%)`.
ROW_LABEL = "row label"
_PHASE_WORDS = {text for text in PHASES if not text.isdigit()}


@dataclass(frozen=True)
class Side:
    column: int
    header: str
    meaning: Meaning | None

    @property
    def field(self) -> str | None:
        return self.meaning.field if self.meaning else None


def read_sides(reading: Reading, block: Block) -> list[Side]:
    width = max(len(block.sheet.rows[row]) for row in block.body)
    columns = [
        column
        for column in range(width)
        if column not in block.axes[0].span
        and not all(is_blank(block.cell(row, column)) for row in block.body)
    ]
    sides = [_side(reading, block, column) for column in columns]
    if not any(side.field in ("family", "name") for side in sides):
        unnamed = (side for side in sides if _may_hold_models(reading, block, side))
        if first := next(unnamed, None):
            sides[sides.index(first)] = replace(first, meaning=Meaning("family"))
    return [
        replace(side, meaning=None) if _may_be_a_bore(reading, block, side, sides) else side
        for side in sides
        if mapping_of(reading, side.header, side.column) != ""
    ]


def header_rows(block: Block) -> list[int]:
    """Without the titles, which stand alone at the left."""
    rows = sorted([*block.above, *(axis.row for axis in block.axes), *block.below])
    return [row for row in rows if not _is_title(block, row)]


def _is_title(block: Block, row: int) -> bool:
    (column, first), *others = (item for item in enumerate(block.sheet.rows[row]) if item[1] != "")
    return not others and column < block.axes[0].span.start and not read_header(str(first))


def _side(reading: Reading, block: Block, column: int) -> Side:
    own, grouped = _texts_over(block, column)
    header = " ".join(own or grouped)
    if mapping_of(reading, header, column) is not None:
        return Side(column, header, _as_rating(meaning_of(reading, header, column)))
    cells = [text for row in block.body if (text := text_of(block.cell(row, column)))]
    labels = [read_header(text) for text in cells]
    if any(label and label.field in POINT_FIELDS for label in labels):
        return Side(column, header, Meaning(ROW_LABEL))
    meaning = _as_rating(_meaning(own, grouped))
    has_kinds = any(squeezed(text) in CHOICES["pump_type"] for text in cells)
    if meaning and meaning.field == "pump_type" and not has_kinds:
        meaning = Meaning("family") if any(map(_has_digit, cells)) else None
    if meaning and meaning.field in POINT_FIELDS:
        is_nozzle = squeezed(header) in ("discharge", "descarga", "delivery")
        meaning = Meaning("discharge_nozzle_mm") if is_nozzle else None
    if meaning and meaning.field.endswith("nozzle_mm") and meaning.unit not in (None, "mm", "in"):
        meaning = None  # `Sucção (m)` is a lift.
    if meaning is None and all(map(diameter_label, cells)) and column == 0:
        meaning = Meaning("diameter_mm")
    return Side(column, header, meaning)


def _texts_over(block: Block, column: int) -> tuple[list[str], list[str]]:
    """The column's own headers from the top, and the same after that of a group which it is in."""
    rows = header_rows(block)
    texts = [" ".join((text_of(block.cell(row, column)) or "").split()) for row in rows]
    own = list(dict.fromkeys(filter(None, texts)))
    over = rows[: texts.index(own[0])] if own else []
    for row in reversed(over):
        for left in reversed(range(column)):
            if left in block.axes[0].span:
                break
            if group := text_of(block.cell(row, left)):
                return own, [group, *own]
    return own, own


def _meaning(own: list[str], grouped: list[str]) -> Meaning | None:
    names = [text for text in grouped if squeezed(text) not in _PHASE_WORDS]
    # Words that cannot be read with their neighbours count alone only where that is safe.
    for texts, fields in (
        (grouped, None),
        (names, ("family", "pump_type")),
        (own, None),
        (names[1:], ("family", "pump_type")),
        (own[:1], ("family", "pump_type", "stages")),
        (own[-1:], ("suction_nozzle_mm", "discharge_nozzle_mm")),
    ):
        meaning = read_header(" ".join(texts))
        is_safe = meaning and (fields is None or (meaning.field in fields and meaning.unit != "m"))
        if is_safe:
            return meaning
    return None


def _as_rating(meaning: Meaning | None) -> Meaning | None:
    """One power for a whole row is its motor's, and a greatest pressure in metres its shut-off."""
    if meaning and meaning.field == "power_kw":
        return Meaning("factory_motor_cv", meaning.unit)
    if meaning and meaning.field == "max_pressure_bar" and meaning.unit in ("m", "ft"):
        return Meaning("shutoff_head_m", meaning.unit)
    return meaning


def _may_hold_models(reading: Reading, block: Block, side: Side) -> bool:
    """The first column of words, whatever its header."""
    cells = [text for row in block.body if (text := text_of(block.cell(row, side.column)))]
    return (
        side.meaning is None
        and side.column < block.axes[0].span.start
        and mapping_of(reading, side.header, side.column) is None
        and all(any(map(str.isalpha, text)) and len(text) > 1 for text in cells)
        and not any(read_header(without_diameter(text)) for text in cells)
        and (side.column == 0 or len(set(cells)) > 1)
    )


def _may_be_a_bore(reading: Reading, block: Block, side: Side, sides: list[Side]) -> bool:
    """A diameter is the impeller's only if it is called so, or tells one model's rows apart."""
    if side.field != "diameter_mm" or mapping_of(reading, side.header, side.column):
        return False
    sizes = {row: text for row in block.body if (text := text_of(block.cell(row, side.column)))}
    if any(map(names_impeller, (side.header, *sizes.values()))):
        return False
    if names_another_part(side.header):
        return True
    columns = [other.column for other in sides if other.field in ("family", "name")]
    model: tuple[Cell, ...] = ()
    size_of: dict[tuple[Cell, ...], str] = {}
    for row in block.body:
        names = tuple(block.cell(row, column) for column in columns)
        model = model if all(is_blank(name) or name in DITTO for name in names) else names
        if row in sizes and size_of.setdefault(model, sizes[row]) != sizes[row]:
            return False
    return bool(columns)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def is_by_phase(side: Side) -> bool:
    """Whether its header ends in `Single-phase` or `Trifásico`."""
    return squeezed(side.header).endswith(tuple(word for word in _PHASE_WORDS if len(word) > 2))
