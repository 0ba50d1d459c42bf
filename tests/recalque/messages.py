"""Find the messages marked for translation. As a program, print .po stubs for those that lack one.

python -m tests.recalque.messages [PATH...]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import django
import polib
from django.utils.translation import templatize

from recalque.translations import PACKAGES, ROOT, source_files

KEYWORDS = [
    "gettext_noop",
    "gettext_lazy",
    "ngettext_lazy:1,2",
    "pgettext:1c,2",
    "pgettext_lazy:1c,2",
    "npgettext:1c,2,3",
    "npgettext_lazy:1c,2,3",
]


def key(entry):
    return entry.msgctxt, entry.msgid


def marked_messages(paths=PACKAGES):
    roots = [(ROOT / path).resolve() for path in paths]
    files = {file for root in roots for file in (root, *root.rglob("*"))}
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for file in sorted(files):
            if file.suffix in (".py", ".html") and "migrations" not in file.parts:
                text = file.read_text("utf-8")
                name = file.relative_to(ROOT)
                copy = Path(folder, name)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_text(templatize(text) if file.suffix == ".html" else text, "utf-8")
                names.append(str(name))
        command = ["xgettext", "--language=Python", "--from-code=UTF-8", "--force-po", "-o", "-"]
        command += [f"--keyword={keyword}" for keyword in KEYWORDS]
        found = subprocess.run([*command, *names], cwd=folder, capture_output=True, check=True)
    return list(polib.pofile(found.stdout.decode()))


def translations():
    """Every entry of every .po file, with its file."""
    return [(entry, file) for file in source_files() for entry in polib.pofile(str(file))]


def django_messages():
    """Django's own Portuguese, some of which django.po overrides."""
    root = Path(django.__file__).parent
    folders = [root / "conf", root / "contrib/admin"]
    files = [folder / "locale/pt_BR/LC_MESSAGES/django.mo" for folder in folders]
    return [entry for file in files for entry in polib.mofile(str(file))]


def untranslated(messages):
    done = {key(entry) for entry, _ in translations() if entry.translated()}
    return [message for message in messages if key(message) not in done]


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    for message in untranslated(marked_messages(sys.argv[1:] or PACKAGES)):
        message.occurrences, message.flags = [], []
        print(message.__unicode__(wrapwidth=0))
