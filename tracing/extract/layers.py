"""Find what a PDF holds in layers that are switched off.

PDFium draws only the layers that are on, but does not say which those are. So each layer is taken
away in turn: if the picture stays the same, nobody could see it.
"""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

_PIXELS = 700
_MOST_LAYERS, _MOST_OBJECTS, _DEEPEST = 24, 100_000, 8


def address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


@contextmanager
def taken_away(objects: list[Any]) -> Iterator[None]:
    for item in objects:
        raw.FPDFPageObj_SetIsActive(item, False)
    try:
        yield
    finally:
        for item in objects:
            raw.FPDFPageObj_SetIsActive(item, True)


def hidden_objects(page: pdfium.PdfPage, forms_too: bool) -> set[int]:
    """Their addresses. `forms_too` is for a file with layers, where a whole form can be one."""
    layers: dict[object, list[Any]] = defaultdict(list)
    count = min(raw.FPDFPage_CountObjects(page), _MOST_OBJECTS)
    _gather([raw.FPDFPage_GetObject(page, i) for i in range(count)], layers, forms_too, 0)
    if not layers:
        return set()
    whole = _drawn(page)
    hidden: set[int] = set()
    for key in sorted(layers, key=lambda key: isinstance(key, int))[:_MOST_LAYERS]:
        with taken_away(layers[key]):
            if _drawn(page) == whole:
                hidden.update(map(address, layers[key]))
    return hidden


def _drawn(page: pdfium.PdfPage) -> bytes:
    return bytes(page.render(_PIXELS / max(page.get_size()), grayscale=True).buffer)


def _gather(objects: list[Any], layers: dict[object, list[Any]], forms: bool, depth: int) -> None:
    for item in objects:
        for index in range(raw.FPDFPageObj_CountMarks(item)):
            mark = raw.FPDFPageObj_GetMark(item, index)
            if _text_of(raw.FPDFPageObjMark_GetName, mark) == "OC":
                name = _text_of(raw.FPDFPageObjMark_GetParamStringValue, mark, b"Name")
                layers[name, address(mark) if not name else 0].append(item)
        if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
            if forms:
                layers[address(item)].append(item)
            count = min(raw.FPDFFormObj_CountObjects(item), _MOST_OBJECTS)
            inner = [raw.FPDFFormObj_GetObject(item, i) for i in range(count)]
            _gather(inner, layers, forms, depth + 1)


def _text_of(getter: Any, *arguments: Any) -> str:
    buffer, length = (ctypes.c_ushort * 200)(), ctypes.c_ulong()
    if not getter(*arguments, buffer, ctypes.sizeof(buffer), length):
        return ""
    return bytes(buffer)[: length.value].decode("utf-16-le", "ignore").rstrip("\0")
