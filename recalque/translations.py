"""Compile the packages' .po files at start-up, so that users need no gettext."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

PACKAGES = ("service", "catalog", "selection", "reports", "pages", "recalque")
ROOT = Path(__file__).resolve().parent.parent


def source_files() -> list[Path]:
    return [po for name in PACKAGES for po in sorted((ROOT / name / "locale").glob("pt_BR/*.po"))]


def compile_translations(cache: Path) -> Path:
    """A locale folder under `cache` that holds every .po file merged, built once per content."""
    sources = source_files()
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    locale = cache / digest[:16]
    target = locale / "pt_BR" / "LC_MESSAGES" / "django.mo"
    if not target.exists():
        import polib  # Slow to import, and needed once.

        merged = polib.POFile()
        merged.metadata = {
            "Content-Type": "text/plain; charset=UTF-8",
            "Plural-Forms": "nplurals=2; plural=(n > 1);",
        }
        entries = {
            (entry.msgctxt, entry.msgid): entry
            for source in sources
            for entry in polib.pofile(str(source), encoding="utf-8")
        }
        merged.extend(entries.values())
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{os.getpid()}")
        merged.save_as_mofile(str(partial))
        with suppress(PermissionError):  # On Windows, another process wrote it and has it open.
            partial.replace(target)
        partial.unlink(missing_ok=True)
    return locale
