"""Read a report as its reviewer would: from the PDF's text alone."""

import io
import math
import re
from functools import lru_cache

from pypdf import PdfReader

_WORKING = re.compile(r"= ((?:[\d.,;()+−×/^π√ ]|log|max)+?) ?= (−?\d+(?:[.,]\d+)?)(?![\d.,])")
_AS_PYTHON = str.maketrans({"−": "-", "×": "*", "^": "**", "√": "sqrt", "π": "pi", ";": ","})
_CALCULATOR = {"sqrt": math.sqrt, "log": math.log10, "max": max, "pi": math.pi}


@lru_cache(maxsize=4)
def pages(pdf):
    texts = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    return [" ".join(text.replace("\N{ZERO WIDTH SPACE}", "").split()) for text in texts]


def text(pdf):
    return " ".join(pages(pdf))


def printed_steps(pdf):
    """Each step's numbers and result, as printed."""
    return _WORKING.findall(text(pdf))


def calculate(numbers, decimal_mark):
    assert {".": ",", ",": "."}[decimal_mark] not in numbers
    expression = numbers.replace(decimal_mark, ".").translate(_AS_PYTHON)
    return eval(expression, {"__builtins__": {}}, _CALCULATOR)
