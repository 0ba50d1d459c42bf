"""A program written against a release can still use what each function returns."""

from collections.abc import Sequence
from pathlib import Path

import pytest

from tests.frozen.returns import (
    answer_outline,
    declared_type,
    differences,
    fits,
    outline,
    read,
    released_functions,
    sample_arguments,
)

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/names.json.gz"))
every_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
# These give a report's paragraphs and tables, which grow with the report. Only their type is kept.
REPORT_SECTIONS = "reports.content."
CHECKLISTS = {"selection.verdicts:verdicts", "reports.content.checks:checks"}


def recorded(folder):
    released = read(folder / "returns.json.gz")
    return [(name, f, released[name]) for name, f in released_functions(folder) if name in released]


@every_release
def test_every_released_function_declares_a_type_that_its_callers_handle(folder):
    changed = {
        name: now
        for name, function, then in recorded(folder)
        if then["type"] and (now := declared_type(function)) and not fits(now, then["type"])
    }
    assert changed == {}


def changed_answers(folder):
    samples = list(sample_arguments(folder))
    return {
        name: difference
        for name, function, then in recorded(folder)
        if name in CHECKLISTS or not name.startswith(REPORT_SECTIONS)
        for index, classes, shape in then.get("answers", ())
        for difference in differences(shape, answer_outline(function, classes, samples[index]))
    }


@every_release
def test_answers_keep_their_items_in_place_and_their_fields(folder):
    changed = changed_answers(folder)
    assert {name: changed[name] for name in changed.keys() - CHECKLISTS} == {}


def test_the_checklists_have_their_first_items():
    assert changed_answers(RELEASES[0]).keys() & CHECKLISTS == set()


@pytest.mark.parametrize(
    ("then", "now", "is_kept"),
    [
        (float | None, float, True),
        (Sequence[int], list[bool], True),
        (float, float | None, False),
        (tuple[int, str], tuple[int, str, str], False),
        (list[str], list[dict], False),
    ],
)
def test_a_changed_type_is_noticed(then, now, is_kept):
    def old() -> then: ...
    def new() -> now: ...

    assert fits(declared_type(new), declared_type(old)) is is_kept


def test_a_changed_outline_is_noticed():
    def found(now):
        return list(differences(outline([{"name": "A", "m": 1}, {"name": "B"}]), outline(now)))

    assert found([{"name": "A", "m": 2, "added": 0}, {"name": "B"}]) == []
    assert found([{"name": "A", "m": 1}, {}, {"name": "B"}]) == [" had 2 items, and has 3"]
    assert found([{"name": "A"}, {"name": "C"}]) == [
        "[0].m is gone",
        "[1].name was 'B', and is 'C'",
    ]
