"""The pieces that a report is made of. `typst/blocks.typ` draws each by its lower-case name."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass

from selection.presenting.checklist import Check
from service.numbers import UNKNOWN

_ROOMY_COLUMNS = 4


class Block:
    pass


Row = Sequence[str]
Steps = list[Block | None]


@dataclass
class Title(Block):
    text: str
    detail: str = ""


@dataclass
class Heading(Block):
    text: str
    level: int = 1


@dataclass
class Paragraph(Block):
    text: str
    quiet: bool = False


@dataclass
class Bullets(Block):
    items: Sequence[str]
    alert: bool = False


@dataclass
class Warnings(Bullets):
    """`grades` has each item's severity, and that severity's name."""

    alert: bool = True
    grades: Sequence[Row] = ()


@dataclass
class Figures(Block):
    """Headline numbers, each as label, value and unit."""

    items: Sequence[Row]


@dataclass
class Facts(Block):
    """Labels with their values."""

    rows: Sequence[Row]


@dataclass
class Identification(Block):
    """Labelled boxes in rows, as in a drawing's title block."""

    rows: Sequence[Sequence[Row]]


@dataclass
class Table(Block):
    """`columns` has a letter each: `w` for text and `W` for twice as much; `r` for numbers, in
    the least width that holds them, and `R` for numbers spread across the page."""

    head: Row
    rows: Sequence[Row]
    columns: str
    highlight: int | None = None

    def __post_init__(self) -> None:
        if self.columns.count("r") > _ROOMY_COLUMNS:
            columns = zip(self.head, self.columns, strict=True)
            self.head = [_folded(label) if kind == "r" else label for label, kind in columns]


def _folded(label: str) -> str:
    """A column's name on two even lines, over its unit, to leave room for the text columns."""
    name, newline, unit = label.partition("\n")
    spaces = [place for place, letter in enumerate(name) if letter == " "]
    if not spaces:
        return label
    middle = min(spaces, key=lambda place: abs(place - len(name) / 2))
    return f"{name[:middle]}\n{name[middle + 1 :]}{newline}{unit}"


@dataclass
class Checks(Block):
    items: Sequence[Check]


@dataclass
class Chart(Block):
    svg: str
    description: str


@dataclass
class Equation(Block):
    """Built by `reports.formulas.equation`."""

    label: str
    symbol: object
    formula: object
    numbers: str
    result: str


@dataclass
class Signature(Block):
    """A line to sign on, over the lines that say whose it is."""

    lines: Sequence[str]


@dataclass
class Columns(Block):
    columns: Sequence[Sequence[Block]]


@dataclass
class Blanks(Block):
    """Labels, each with a line to write on."""

    labels: Sequence[str]


@dataclass
class Together(Block):
    """Never split between pages."""

    blocks: Sequence[Block]


@dataclass
class SinglePage(Block):
    """Starts a page, and is set smaller if that keeps it on that page."""

    blocks: Sequence[Block]
    # Trying sizes takes as long again as setting the page.
    may_shrink: bool = True


def row_count(block: Block) -> int:
    """Of its tables and lists, as a rough measure of its height."""
    if isinstance(block, Columns):
        return max(sum(map(row_count, column)) for column in block.columns)
    if isinstance(block, Facts | Table):
        return len(block.rows)
    return len(block.items) if isinstance(block, Checks | Warnings) else 0


def with_tables_cut(runs: Iterable[list[Block]], most_rows: int) -> Iterator[list[Block]]:
    """The same blocks, with a longer table continued under its head in a further run."""
    for blocks in runs:
        run: list[Block] = []
        for block in blocks:
            if not isinstance(block, Table) or len(block.rows) <= most_rows:
                run.append(block)
                continue
            for start in range(0, len(block.rows), most_rows):
                if start:
                    yield run
                    run = []
                part = copy(block)  # A new one would fold its head again.
                part.rows = block.rows[start : start + most_rows]
                part.highlight = None if block.highlight is None else block.highlight - start
                run.append(part)
        yield run


def section(heading: str, *blocks: Block | None, level: int = 1) -> list[Block]:
    """The blocks under a heading, or nothing if there are none."""
    present = [block for block in blocks if block]
    return [Heading(heading, level), *present] if present else []


def known(*rows: tuple[str, str | None]) -> list[Row]:
    """Only the rows that have a value."""
    return [(label, value) for label, value in rows if value and value != UNKNOWN]
