"""However the same table is saved, it gives the same catalogue or names the cell at fault."""

import csv
import io
import json
import unicodedata
from itertools import pairwise
from random import Random

import openpyxl
import pytest

from tests.catalog.importing.samples import (
    FAMILIES,
    HEADER,
    MAKER,
    ONE_PUMP,
    ROWS,
    SMALL,
    TABLE,
    as_ods,
    as_text,
    as_xls,
    as_xlsx,
    attempt,
    catalogue,
    changed,
    imported,
    places,
    refused,
    saved,
)

pytestmark = pytest.mark.django_db

CLEAN = as_text(TABLE)
PORTUGUESE = [
    *("Fabricante", "Modelo", "Rotação (rpm)", "Rotor", "Vazão (m³/h)"),
    *("Altura manométrica (m.c.a.)", "Rendimento (%)", "NPSHr (m)"),
]
SPANISH = [
    *("Marca", "Modelo", "Velocidad de giro", "Diámetro del impulsor (mm)", "Caudal m3/h"),
    *("Altura (m)", "Rendimiento", "NPSH requerido [m]"),
]
ENGLISH = ["Make", "Model", "RPM", "Impeller dia", "Q [m³/h]", "TDH (m)", "η %", "NPSH3 (m)"]


def brazilian(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def with_column(name, convert):
    at = HEADER.index(name)
    return [HEADER, *([*row[:at], convert(row[at]), *row[at + 1 :]] for row in ROWS)]


def in_blocks():
    rows = [HEADER, ROWS[0]]
    for above, row in pairwise(ROWS):
        rows.append([None if i < 4 and cell == above[i] else cell for i, cell in enumerate(row)])
    return rows


TEXTS = {
    "UTF-8": CLEAN.encode(),
    "UTF-8 with BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": as_text(TABLE, "\t", lineterminator="\r\n").encode("utf-16"),
    "UTF-16 without BOM": CLEAN.encode("utf-16-le"),
    "UTF-16 big-endian": CLEAN.encode("utf-16-be"),
    "Windows-1252": as_text([PORTUGUESE, *ROWS], ";", brazilian).encode("cp1252"),
    "decomposed accents": unicodedata.normalize("NFD", as_text([PORTUGUESE, *ROWS])).encode(),
    "carriage returns": CLEAN.replace("\n", "\r").encode(),
    "declared delimiter": ("sep=;\n" + as_text(TABLE, ";")).encode(),
    "semicolons and decimal points": as_text(TABLE, ";").encode(),
    "quoted decimal commas": as_text(TABLE, ",", brazilian).encode(),
    "thousands with commas": as_text(TABLE, ",", "{:,}".format).encode(),
    "thousands with spaces": as_text(TABLE, ";", lambda n: brazilian(n).replace(".", "\xa0")),
    "three decimals everywhere": as_text(TABLE, ",", "{:.3f}".format).encode(),
    "exponents": as_text(TABLE, ",", "{:e}".format).encode(),
    "everything quoted": as_text(TABLE, quoting=csv.QUOTE_ALL).encode(),
    "spaces after commas": CLEAN.replace(",", ", ").encode(),
    "a delimiter after each row": as_text([HEADER, *([*row, None] for row in ROWS)]).encode(),
    "comments": as_text([["# traced in May"], *TABLE[:3], ["# 200 next"], *TABLE[3:]]).encode(),
    "pasted cells": as_text([PORTUGUESE, *ROWS], "\t", brazilian, lineterminator="\r\n"),
}
LAYOUTS = {
    "clean": TABLE,
    "Portuguese headers": [PORTUGUESE, *ROWS],
    "Spanish headers": [SPANISH, *ROWS],
    "English headers": [ENGLISH, *ROWS],
    "capitals": [[f" {header.upper()} " for header in PORTUGUESE], *ROWS],
    "columns reversed": [row[::-1] for row in TABLE],
    "a row of units": [
        ["Fabricante", "Modelo", "Rotação", "Rotor", "Vazão", "Altura", "Rendimento", "NPSHr"],
        [None, None, "rpm", "mm", "m³/h", "m.c.a.", "%", "m"],
        *ROWS,
    ],
    "title rows": [["Curvas 2024"], ["Emitido por", "Vendas"], [], *TABLE],
    "away from the corner": [[], [], *([None, None, *row] for row in TABLE)],
    "empty rows": [row for filled in TABLE for row in (filled, [None] * 8)],
    "a repeated header": [*TABLE[:4], HEADER, *TABLE[4:]],
    "notes below": [*TABLE, [], ["Água a 20 °C"]],
    "a total below": [*TABLE, ["Total", None, None, None, 2587.5, 693.4, 434, 23.9]],
    "another column": [[*HEADER, "Obs."], *([*row, "ok"] for row in ROWS)],
    "names on a block's first row": in_blocks(),
    "dashes for no value": with_column("npshr_m", lambda value: value or "–"),
    "zero for no NPSHr": with_column("npshr_m", lambda value: value or 0),
    "unsorted points": [HEADER, *Random(1).sample(ROWS, len(ROWS))],
    "repeated points": [*TABLE, *ROWS[2:5]],
    "text around diameters": with_column("diameter_mm", "Rotor Ø{} mm".format),
    "units in cells": with_column("speed_rpm", "{} rpm".format),
    "efficiency as a fraction": with_column("efficiency_pct", lambda value: value / 100),
    "efficiency with its sign": with_column("efficiency_pct", "{} %".format),
    "a name in another case": changed(3, "family", " AÇÃO  50"),
}
WRITERS = {
    "csv": lambda rows: as_text(rows).encode(),
    "brazilian csv": lambda rows: as_text(rows, ";", brazilian).encode(),
    "xlsx": as_xlsx,
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_gives_the_same_catalogue_in_any_encoding_and_notation(form):
    assert imported(TEXTS[form]) == FAMILIES


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.slow
def test_a_table_gives_the_same_catalogue_in_any_layout(layout, writer):
    assert imported(WRITERS[writer](LAYOUTS[layout])) == FAMILIES


@pytest.mark.parametrize("write", [as_xls, as_ods])
@pytest.mark.parametrize("layout", ["clean", "title rows", "names on a block's first row"])
def test_older_and_open_workbooks_are_read(layout, write):
    assert imported(write(LAYOUTS[layout])) == FAMILIES


def test_json_rows_are_read_as_objects_lines_or_lists():
    objects = [dict(zip(PORTUGUESE, row, strict=True)) for row in ROWS]
    lines = "\n".join(map(json.dumps, objects))
    assert imported(json.dumps(objects).encode("utf-16")) == FAMILIES
    for same in (lines, json.dumps({"curvas": objects}), json.dumps(TABLE)):
        assert attempt(same).unchanged == 2


def test_a_workbook_s_sheets_make_one_catalogue_and_its_cover_is_noted():
    workbook = as_xlsx(Capa=[["Catálogo"]], A=TABLE[:7], B=[PORTUGUESE, *ROWS[6:]])
    assert [note.code for note in attempt(workbook).notes] == ["sheet_left_out"]
    assert imported(workbook) == FAMILIES


def test_sheets_without_a_model_column_are_named_after_their_families():
    sheets = {
        name: [row[2:] for row in [HEADER, *ROWS] if row[1] in (name, "family")]
        for name in ("Ação 50", "Grande 300")
    }
    assert imported(as_xlsx(**sheets), manufacturer=MAKER) == FAMILIES


def test_sheets_named_after_speeds_give_those_speeds():
    sheets = {
        "3500 rpm": [row[:2] + row[3:] for row in TABLE[:7]],
        "1.750 RPM": [row[:2] + row[3:] for row in [HEADER, *ROWS[6:]]],
    }
    assert imported(as_xlsx(**sheets)) == FAMILIES


def test_a_hidden_sheet_is_not_read():
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx(A=TABLE, Old=changed(2, "head_m", 99))))
    workbook["Old"].sheet_state = "hidden"
    assert imported(saved(workbook)) == FAMILIES


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("repeats_header", [False, True])
def test_titles_state_what_has_no_column(writer, repeats_header):
    header = [PORTUGUESE[4:]] if repeats_header else []
    points = [row[4:] for row in ROWS]
    rows = [
        [f"Fabricante: {MAKER}"],
        ["Modelo", "Ação 50", "Rotação", 3500],
        ["Rotor 180 mm"],
        PORTUGUESE[4:],
        *points[:3],
        ["Ø200"],
        *header,
        *points[3:6],
        [],
        ["Modelo: Grande 300 - 1750 rpm"],
        ["Diâmetro do rotor (mm):", 450],
        *header,
        *points[6:],
    ]
    assert imported(WRITERS[writer](rows)) == FAMILIES


def test_a_title_wins_over_an_option_and_says_so():
    report = attempt("Rotação: 1750 rpm\nQ (m3/h),H (m)\n0,21\n30,17\n", **ONE_PUMP)
    assert [note.message for note in report.notes] == [
        "Taken from a title or a header, speed (rpm): 1,750."
    ]
    assert catalogue()[0].impellers[0].speed_rpm == 1750


def test_a_title_that_is_no_plain_statement_is_not_read():
    text = "Rotação máxima: 3600 rpm\nCurvas até 3600 rpm\nD 150\nQ,H\n0,84\n60,70\n"
    impeller = imported(text, **ONE_PUMP)[0].impellers[0]
    assert (impeller.speed_rpm, impeller.diameter_mm) == (3500, 200)


def test_a_new_model_does_not_inherit_the_last_one_s_diameter():
    text = "Modelo: A\nRotor: 200\nQ,H\n0,84\n60,70\nModelo: B\n0,50\n40,40\n"
    families = imported(text, manufacturer="M", speed_rpm=3500)
    assert [family.impellers[0].diameter_mm for family in families] == [200, None]


def test_each_diameter_may_have_columns_of_its_own():
    text = (
        "Vazão (m³/h);H 180 mm (m);Rendimento Ø180 (%);H 200 mm (m);Rendimento Ø200 (%);NPSHr (m)\n"
        "0;68;0;84;0\n27,5;65,2;57,5;;;1,8\n30;;;80,5;58,5\n54;56,7;76\n60,5;-;-;70;78;3,5\n"
    )
    [family] = imported(text, manufacturer="M", family="F", speed_rpm=3500)
    assert [(i.diameter_mm, i.head_m, i.efficiency_pct) for i in family.impellers] == [
        (i.diameter_mm, i.head_m, i.efficiency_pct) for i in SMALL.impellers
    ]
    assert [curve.points for curve in family.family_curves] == [[[27.5, 1.8], [60.5, 3.5]]]


def test_a_bad_cell_that_diameters_share_is_reported_once():
    text = "Q,H 180 mm,H 200 mm\n0,68,84\nx,65,80\n54,56,72\n"
    assert places(refused(text, **ONE_PUMP)) == [("cell_unreadable", "row 3, column A")]


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("cell", ["abc", "inf", "#DIV/0!", "65-70", "~65", "65 kW", "6 5"])
def test_a_cell_that_is_no_number_is_named(cell, writer):
    [problem] = refused(WRITERS[writer](changed(3, "head_m", cell)))
    assert problem.place.endswith("row 3, column F")
    assert cell in problem.message


def test_a_formula_that_was_never_calculated_is_not_taken_for_a_blank():
    [problem] = refused(as_xlsx(changed(3, "npshr_m", "=1+1")))
    assert problem.place == "Sheet, row 3, column H"


def test_a_number_that_reads_two_ways_is_refused_until_an_option_settles_it():
    text = "Q\tH\n0\t84\n1.050\t70\n"
    [problem] = refused(text, **ONE_PUMP)
    assert (problem.place, problem.option) == ("row 3, column A", "decimal_mark")
    for mark, flow in ((",", 1050), (".", 1.05)):
        assert imported(text, **ONE_PUMP, decimal_mark=mark)[0].impellers[0].head_m[1][0] == flow


def test_a_decimal_comma_among_commas_is_refused():
    assert places(refused("Q,H\n0,84\n27,5,80\n60,70\n", **ONE_PUMP)) == [("row_too_long", "row 3")]


def test_rows_that_may_be_the_last_block_s_or_every_diameter_s_are_refused():
    text = "D,Q,H,NPSHr\n180,0,68,\n,54,56,\n200,0,84,\n,60,70,\n,20,,2\n,60,,4\n"
    assert places(refused(text, **ONE_PUMP)) == [("block_ambiguous", "row 6")]
    [family] = imported(text.replace(",20,,2", "todos,20,,2"), **ONE_PUMP)
    assert family.family_curves[0].points == [[20, 2], [60, 4]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "No curves"),
        (as_text([HEADER]).encode(), "No curves"),
        (b"%PDF-1.7\n" + bytes(range(256)), "damaged"),
        (b"\x7fELF" + bytes(range(256)), "neither a spreadsheet nor text"),
        (as_xlsx(TABLE)[:900], "damaged"),
        (CLEAN.encode() + b"caf\xe9\n", "line 11 is not"),
        (CLEAN.replace("Grande", "Gra\x00nde").encode(), "Line 8 holds a control character"),
        (CLEAN.replace("Grande", '"Grande', 1).encode(), "never closed"),
        (b'[{"flow": 1,}]', "line 1, column 13"),
        (b'// curves\n[{"flow": 1}]', "not valid JSON"),
        (b'{"flow": 1, "flow": 2}', "given twice"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(data, cause):
    assert cause in refused(data)[0].message
