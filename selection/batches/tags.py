"""Name each line of a schedule, so that a revision or a supplier's reply can refer to it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from catalog.names import name_key, tidy_name


def unique_tags(tags: Iterable[str]) -> list[str]:
    """A line with no tag is `#3`, and the second of two alike is `P-1 (2)`."""
    written = [tidy_name(tag) for tag in tags]
    taken, counts, names = set(map(name_key, written)), Counter[str](), []
    for number, tag in enumerate(written, 1):
        name = base = tag or f"#{number}"
        is_first = bool(tag) and not counts[name_key(tag)]
        counts[name_key(tag)] += 1
        repeat = max(counts[name_key(tag)], 2) if tag else 2
        while not is_first and name_key(name) in taken:
            name, repeat = f"{base} ({repeat})", repeat + 1
        taken.add(name_key(name))
        names.append(name)
    return names


def loose_key(tag: str) -> tuple[str, ...]:
    """The same for `P-101`, `p101` and `P 101`, but not for `P-10.1`."""
    return tuple(re.findall(r"\d+|[^\W\d_]+|#", name_key(tag)))


class TagFinder:
    """From a tag, however it was typed, to the number of its line."""

    def __init__(self, tags: Iterable[str]) -> None:
        self.names = unique_tags(tags)
        self._exact = {name_key(name): number for number, name in enumerate(self.names, 1)}
        self._loose = defaultdict(list)
        for number, name in enumerate(self.names, 1):
            self._loose[loose_key(name)].append(number)

    def find(self, tag: str) -> int | None:
        if number := self._exact.get(name_key(tag)):
            return number
        if (by_number := re.fullmatch(r"#([0-9]{1,4})", tag.strip())) is not None:
            return int(by_number[1]) if 1 <= int(by_number[1]) <= len(self.names) else None
        alike = self._loose.get(loose_key(tag), []) if loose_key(tag) else []
        return alike[0] if len(alike) == 1 else None
