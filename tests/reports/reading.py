"""Read a report as its reviewer would: from the PDF's text alone."""

import io
import math
import re
from functools import lru_cache

import docx
from pypdfium2 import PdfDocument

RIGHT_MARGIN_MM = 196.5
_WORKING = re.compile(
    r"= ((?:[\d.,;()+−×/^π√ ]|log|max)+?) ?= (?:R\$ )?(−?\d+(?:[.,]\d+)?)(?![\d.,])"
)
_MONEY = re.compile(r"R\$ \d{1,3}([.,]\d{3})+(?![\d.,])")
_AS_PYTHON = str.maketrans({"−": "-", "×": "*", "^": "**", "√": "sqrt", "π": "pi", ";": ","})
_CALCULATOR = {"sqrt": math.sqrt, "log": math.log10, "max": max, "pi": math.pi}


@lru_cache(maxsize=4)
def pages(pdf):
    with PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    return [" ".join(text.replace("\N{ZERO WIDTH SPACE}", "").split()) for text in texts]


def right_edge_mm(pdf):
    """Of the text that reaches furthest across any page."""
    with PdfDocument(pdf) as document:
        texts = [page.get_textpage() for page in document]
        edges = [each.get_rect(i)[2] for each in texts for i in range(each.count_rects())]
    return max(edges) * 25.4 / 72


def text(pdf):
    return " ".join(pages(pdf))


def printed_steps(pdf):
    """Each step's numbers and result, as printed."""
    return _WORKING.findall(_MONEY.sub(lambda sum: re.sub(r"[.,]", "", sum[0]), text(pdf)))


def calculate(numbers, decimal_mark):
    assert {".": ",", ",": "."}[decimal_mark] not in numbers
    expression = numbers.replace(decimal_mark, ".").translate(_AS_PYTHON)
    return eval(expression, {"__builtins__": {}}, _CALCULATOR)


def docx_paragraphs(part):
    return ["".join(each.xpath(".//w:t/text()")) for each in part.xpath(".//w:p")]


def docx_text(content):
    """Of its body, tables included, without the formulas."""
    return " ".join(docx_paragraphs(docx.Document(io.BytesIO(content)).element))
