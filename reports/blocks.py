"""The pieces that a report is made of. `typst/blocks.typ` draws each by its lower-case name."""

from collections.abc import Sequence
from dataclasses import dataclass

from selection.verdicts import Check
from service.numbers import UNKNOWN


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
    """`columns` has a letter each: `r` for numbers, `w` for text, `W` for twice as much."""

    head: Row
    rows: Sequence[Row]
    columns: str
    highlight: int | None = None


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
    numbers: object
    result: str


@dataclass
class Signature(Block):
    """A line to sign on, over the lines that say whose it is."""

    lines: Sequence[str]


@dataclass
class Columns(Block):
    columns: Sequence[Sequence[Block]]


@dataclass
class Sheet(Block):
    """Starts a page, and is set smaller if that keeps it on that page."""

    blocks: Sequence[Block]


def section(heading: str, *blocks: Block | None, level: int = 1) -> list[Block]:
    """The blocks under a heading, or nothing if there are none."""
    present = [block for block in blocks if block]
    return [Heading(heading, level), *present] if present else []


def known(*rows: tuple[str, str | None]) -> list[Row]:
    """Only the rows that have a value."""
    return [(label, value) for label, value in rows if value and value != UNKNOWN]
