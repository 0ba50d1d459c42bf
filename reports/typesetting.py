"""Turn a document's data into a PDF. Text reaches Typst only as JSON, so it stays literal."""

import json
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from datetime import datetime
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import fontpkg_fira_sans
import typst
from django.utils.translation import gettext as _
from fontTools.ttLib import TTFont

from reports.blocks import Chart
from reports.logos import as_svg

FONT_FAMILY = "Fira Sans"
_FONT_FOLDER = fontpkg_fira_sans.ROOT / "files"
_TEMPLATES = Path(__file__).parent / "typst"
_LONG_WORD = re.compile(r"\S{25,}")
_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|(?:m|mm|m³/h|rpm|cv|kW|bar)\b)")
_ODD_SPACE = re.compile(r"[^\S \n\xa0]")
_BREAK = "\N{ZERO WIDTH SPACE}"
_PICTURE_PPI = 200
_DOCUMENTS_CACHED = 10


def typeset(
    document: dict[str, Any], logo: bytes, created_at: datetime, tagged: bool = True
) -> bytes:
    """The same arguments give the same bytes: no system font and no clock takes part."""
    packer = _Packer()
    data = packer.pack(document)
    data["glyph_note"] = packer.lacks_glyphs and _(
        "Characters that this report's font lacks are shown by their Unicode number, as [U+…]."
    )
    files = {
        **_templates(),
        **packer.charts,
        "report.json": json.dumps(data).encode(),
        "logo.svg": as_svg(logo) if logo else b"",
    }
    return _compile(files, format="pdf", timestamp=int(created_at.timestamp()), pdf_tags=tagged)


def clear_cache() -> None:
    """Typst keeps the layout of its last documents, and has no call that drops it."""
    for _unused in range(_DOCUMENTS_CACHED):
        _compile({"main.typ": b""}, format="svg")


def picture(svg: str, width_mm: float) -> bytes:
    """A chart as a PNG, drawn as it is in the PDF."""
    files = {
        "main.typ": _templates()["picture.typ"],
        "chart.svg": _Packer().printable(svg).encode(),
        "width.json": json.dumps(width_mm).encode(),
    }
    return _compile(files, format="png", ppi=_PICTURE_PPI)


def tidied(text: str) -> str:
    """With plain spaces, and each unit tied to its number."""
    return _SPACE_BEFORE_UNIT.sub("\xa0", _normal(text))


def spelled_out(letters: Iterable[str]) -> str:
    return f"[{' '.join(f'U+{ord(letter):04X}' for letter in letters)}]"


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", text))


def _compile(files: dict[str, bytes], **options: Any) -> bytes:
    compiler: Any = typst.Compiler(font_paths=_fonts(), ignore_system_fonts=True)
    return compiler.compile(files, **options)


class _Packer:
    """Makes JSON of blocks, setting their charts aside as files."""

    def __init__(self) -> None:
        self.charts: dict[str, bytes] = {}
        self.lacks_glyphs = False

    def pack(self, value: Any) -> Any:
        if isinstance(value, Chart):
            name = f"chart-{len(self.charts)}.svg"
            self.charts[name] = self.printable(value.svg).encode()
            return {"type": "chart", "file": name, "description": self.pack(value.description)}
        if is_dataclass(value):
            content = {field.name: getattr(value, field.name) for field in fields(value)}
            return {"type": type(value).__name__.lower(), **self.pack(content)}
        if isinstance(value, dict):
            return {key: self.pack(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.pack(item) for item in value]
        if isinstance(value, str):
            return _LONG_WORD.sub(_breakable, self.printable(tidied(value)))
        return value

    def printable(self, text: str) -> str:
        """A missing glyph would print as an empty box, so spell it out instead."""
        text = _normal(text)
        if _glyphs().issuperset(text):
            return text
        self.lacks_glyphs = True
        return "".join(
            "".join(run) if known else spelled_out(run)
            for known, run in groupby(text, _glyphs().__contains__)
        )


def _breakable(word: re.Match[str]) -> str:
    return _BREAK.join(re.findall(r".{1,6}", word[0]))


@cache
def _glyphs() -> frozenset[str]:
    with TTFont(_FONT_FOLDER / "FiraSans-Regular.ttf", lazy=True) as font:
        letters = map(chr, font.getBestCmap())
    return frozenset(x for x in letters if not unicodedata.category(x).startswith("C")) | {"\n"}


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[_FONT_FOLDER])


@cache
def _templates() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in _TEMPLATES.glob("*.typ")}
