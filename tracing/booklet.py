"""What a file's pages have in common, for a page that is silent or hard to read."""

from collections import Counter
from dataclasses import dataclass, field

from tracing.results import Point


@dataclass
class Booklet:
    # From all the file's text.
    maker: str = ""
    frequency_hz: float | None = None
    speeds: set[float] = field(default_factory=set)
    construction: list[str] = field(default_factory=list)
    # From the pages read so far: their axes' units, and where their families' names stood.
    units: Counter[str] = field(default_factory=Counter)
    name_places: list[Point] = field(default_factory=list)
