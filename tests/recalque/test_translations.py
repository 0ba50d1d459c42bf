import re
import shutil
from collections import defaultdict

import pytest

from tests.recalque.messages import (
    django_messages,
    key,
    marked_messages,
    translations,
    untranslated,
)

# A date's format, which starts with %, is the language's own.
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w*(?::[^{}%]*)?")


@pytest.fixture(scope="module")
def messages():
    if not shutil.which("xgettext"):
        pytest.skip("xgettext is not installed")
    return marked_messages()


def texts(entry):
    return tuple(entry.msgstr_plural.values()) or (entry.msgstr,)


def test_every_message_has_its_portuguese(messages):
    assert len(messages) > 100
    assert [(m.msgid, m.occurrences[0]) for m in untranslated(messages)] == []


def test_no_translation_outlives_its_message(messages):
    marked = {key(message) for message in messages + django_messages()}
    assert [(file.name, e.msgid) for e, file in translations() if key(e) not in marked] == []


def test_a_message_is_translated_one_way():
    found = defaultdict(set)
    for entry, _ in translations():
        found[key(entry)].add(texts(entry))
    assert {message: ways for message, ways in found.items() if len(ways) > 1} == {}


def test_translations_keep_their_placeholders():
    wrong = [
        entry.msgid
        for entry, _ in translations()
        if set(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
        != set(PLACEHOLDER.findall(texts(entry)[-1]))
    ]
    assert wrong == []
