"""Match a revised schedule's lines to the bill's, and say how they differ."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from catalog.names import name_key
from selection.batches.tags import loose_key
from selection.schema.batch import BillLine, ScheduleLine
from selection.schema.changes import FieldChange, LineState

# They change nothing of the pump that a supplier would offer.
_CLERICAL = ("tag", "reference", "limit", "rank_by", "energy")


def matched(old: list[ScheduleLine], new: list[ScheduleLine]) -> dict[int, int]:
    """From each new line's number to its old one's. Among lines of one tag, equal duties pair
    first; a line with no tag pairs only with its equal, or with the one in its place."""
    pairs: dict[int, int] = {}
    keys: list[Callable[[int, ScheduleLine], Hashable]] = [
        lambda _number, line: (name_key(line.tag), line.duty and line.duty.model_dump_json()),
        lambda _number, line: name_key(line.tag) or None,
        lambda _number, line: loose_key(line.tag) or None,
        lambda number, line: number if not line.tag and len(old) == len(new) else None,
    ]
    for key in keys:
        taken, waiting = set(pairs.values()), defaultdict(list)
        for number, line in enumerate(old, 1):
            if number not in taken and (found := key(number, line)) is not None:
                waiting[found].append(number)
        for number, line in enumerate(new, 1):
            if number not in pairs and (others := waiting.get(key(number, line))):
                pairs[number] = others.pop(0)
    return pairs


def digest(line: ScheduleLine) -> str:
    """Of what its row says, wherever that stands in the file."""
    said = line.model_dump_json(include={"duty", "errors", "draft"})
    return hashlib.sha256(said.encode()).hexdigest()[:16]


def changed_fields(old: ScheduleLine, new: ScheduleLine) -> list[FieldChange]:
    """Empty if either has no duty."""
    if not (old.duty and new.duty):
        return []
    before, after = (dict(_leaves(each.model_dump(mode="json"))) for each in (old.duty, new.duty))
    return [
        FieldChange(field=path, before=before.get(path), after=after.get(path))
        for path in before | after
        if before.get(path) != after.get(path)
        and {_said(before.get(path)), _said(after.get(path))} != {False}
    ]


def _said(value: Any) -> bool:
    return not (value is None or value is False or value in ("", []))


def asks_for_another_pump(old: ScheduleLine, new: ScheduleLine) -> bool:
    paths = (change.field for change in changed_fields(old, new))
    return not (old.duty and new.duty) or any(p.partition(".")[0] not in _CLERICAL for p in paths)


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, f"{path}.{name}" if path else name)
    else:
        yield path, value


def state_of(line: BillLine) -> LineState:
    family = line.pump and line.pump.family
    name = f"{family.manufacturer} {family.name}" if family else None
    return LineState(status=line.status, pump=name, quantity=line.quantity, price=line.price)
