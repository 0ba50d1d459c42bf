"""A PDF page's visible text, as words and phrases in the pixels of its picture."""

import ctypes
import math
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from tracing.extract.layers import address
from tracing.extract.marks import Text, holds, phrase_of
from tracing.extract.pdf_paths import Drawing, Matrix, TooManyPaths, is_covered

_MOST_LETTERS = 60_000
# As shares of the font's size.
_DIGIT_HEIGHT, _WORD_GAP, _PHRASE_GAP, _USUAL_WIDTH = 0.72, 0.2, 0.75, 0.6


@dataclass
class _Letter:
    text: str
    # The start of its baseline.
    x: float
    y: float
    advance: float
    size: float
    angle: float
    order: int
    after_space: bool

    def offset_of(self, other: "_Letter") -> tuple[float, float]:
        """From this letter's end to the other's start, along the writing and below it."""
        x, y = other.x - self.x, other.y - self.y
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return x * cos + y * sin - self.advance, y * cos - x * sin


def read_text(
    page: pdfium.PdfPage, matrix: Matrix, drawing: Drawing, grey: np.ndarray
) -> list[Text]:
    phrases: list[list[list[_Letter]]] = []
    last = None
    for letter in _letters(page, matrix, drawing):
        gap = math.inf
        if last and abs(letter.angle - last.angle) < 0.2:
            along, below = last.offset_of(letter)
            size = max(letter.size, last.size)
            # Raised and lowered letters, as in m³, are smaller.
            if abs(below) < (0.2 if letter.size == last.size else 0.55) * size:
                overlap = 0.45 if letter.order == last.order or letter.angle else 0.25
                gap = along / size if along > -overlap * size else math.inf
            # The letters of a ligature share one place.
            gap = 0 if (letter.x, letter.y) == (last.x, last.y) else gap
        if gap > _PHRASE_GAP:
            phrases.append([[letter]])
        elif gap > _WORD_GAP or (letter.after_space and gap > 0.08):
            phrases[-1].append([letter])
        else:
            phrases[-1][-1].append(letter)
        last = letter
    found: dict[tuple[str, int, int], Text] = {}
    for phrase in phrases:
        words = [
            word
            for letters in phrase
            if _shows(word := _word(letters), grey)
            and not is_covered((word.x, word.y) * 2, letters[-1].order, drawing.covers)
        ]
        if words:
            whole = phrase_of(words)
            found[whole.text, round(whole.x / 3), round(whole.y / 3)] = whole
    return list(found.values())


def _letters(page: pdfium.PdfPage, matrix: Matrix, drawing: Drawing) -> list[_Letter]:
    text = page.get_textpage()
    if text.count_chars() > _MOST_LETTERS:
        raise TooManyPaths
    letters = []
    x, y, own, loose = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), raw.FS_RECTF()
    width, after_space = ctypes.c_float(), False
    for index in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(text, index)
        character = "-" if code in (2, 0x2212, 0xAD) else chr(min(code, 0x10FFFF))
        if character.isspace() or not character.isprintable():
            after_space |= not raw.FPDFText_IsGenerated(text, index)
            continue
        painted = drawing.texts.get(address(raw.FPDFText_GetTextObject(text, index)))
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        start: tuple[float, float] = matrix.on_point(x.value, y.value)
        raw.FPDFText_GetMatrix(text, index, own)
        turned = Matrix.from_raw(own).multiply(matrix)
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(turned.c, turned.d)
        if painted is None or not 1 < size < 1000 or not holds(painted[1], *start, size / 3):
            continue
        angle = math.atan2(turned.b, turned.a)
        raw.FPDFText_GetLooseCharBox(text, index, loose)
        left, top, right, bottom = matrix.on_rect(loose.left, loose.bottom, loose.right, loose.top)
        if not _is_slanted(angle):
            advance = right - left if abs(math.cos(angle)) > 0.5 else bottom - top
        else:
            # The box of a slanted letter does not tell its width.
            font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(text, index))
            is_known = raw.FPDFFont_GetGlyphWidth(font, code, 1, width) and 0.1 < width.value < 1.2
            stretch = math.hypot(turned.a, turned.b) / math.hypot(turned.c, turned.d)
            advance = size * stretch * (width.value if is_known else _USUAL_WIDTH)
        letters.append(_Letter(character, *start, advance, size, angle, painted[0], after_space))
        after_space = False
    # PDFium sorts letters into level lines, which tears a slanted word apart.
    return sorted(letters, key=lambda letter: letter.order)


def _is_slanted(angle: float) -> bool:
    return abs(math.sin(2 * angle)) >= 0.05


def _word(letters: list[_Letter]) -> Text:
    first, last = letters[0], letters[-1]
    length = first.offset_of(last)[0] + first.advance + last.advance
    height = _DIGIT_HEIGHT * max(letter.size for letter in letters)
    cos, sin = math.cos(first.angle), math.sin(first.angle)
    x = first.x + (length * cos + height * sin) / 2
    y = first.y + (length * sin - height * cos) / 2
    return Text("".join(letter.text for letter in letters), x, y, length, height, first.angle)


def _shows(word: Text, grey: np.ndarray) -> bool:
    """Text in the colour of its ground, or under something plain, leaves the picture blank."""
    left, top, right, bottom = (max(0, round(side)) for side in word.box)
    patch = grey[top : bottom + 2, left : right + 1]
    return bool(patch.size) and int(patch.max()) - int(patch.min()) > 25
