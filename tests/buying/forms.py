"""Fill in a reply form as a supplier would."""

import io

import openpyxl
from django.utils import translation

from selection.quotations.columns import COLUMNS, OFFERED, header_of


def filled(form, offer, language="en", headers=None):
    """`offer` is as in the API, but a figure may be any text. `written` retypes a line's tag."""
    book = openpyxl.load_workbook(io.BytesIO(form))
    sheet = book.active
    sheet["B2"] = offer["supplier"]
    rows = {row[0].value: row for row in sheet.iter_rows()}
    columns = {cell.value: at for at, cell in enumerate(rows["Tag"])}
    with translation.override(language):
        for line in offer["lines"]:
            row = rows[line["tag"]]
            row[0].value = line.get("written", line["tag"])
            for name in line.keys() & COLUMNS.keys():
                row[columns[header_of(name, "R$")]].value = line[name]
            for name, answer in line.get("requirements", {}).items():
                row[columns[f"{OFFERED}: {name}"]].value = answer
    for old, new in (headers or {}).items():
        rows["Tag"][columns[old]].value = new
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def cells_of(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return {sheet.title: list(sheet.values) for sheet in book}
