import unicodedata

import pytest

from selection.batches.files import template_file
from selection.batches.sheets import MAX_FILE_MB, read_schedule
from service.schemas import InputError
from tests.catalog.importing.samples import as_xls, as_xlsx

CLEAN = "Tag,Vazão (m³/h),Altura (m),Fabricante\nP-1,27.5,32,São João\nP-2,1250,45,\n"
BRAZILIAN = "Tag;Vazão (m³/h);Altura (m);Fabricante\r\nP-1;27,5;32;São João\r\nP-2;1.250;45;-\r\n"
ROWS = [
    ["Tag", "Vazão (m³/h)", "Altura (m)", "Fabricante"],
    ["P-1", 27.5, 32, "São João"],
    ["P-2", 1250, 45],
]
DUTIES = [
    {"tag": "P-1", "flow_m3h": 27.5, "head_m": 32, "manufacturers": ["São João"]},
    {"tag": "P-2", "flow_m3h": 1250, "head_m": 45},
]


def read(content):
    return read_schedule(content.encode() if isinstance(content, str) else content)


def duties(content):
    lines = read(content).lines
    return [
        line.errors or line.duty.model_dump(exclude_unset=True, exclude={"requirements"})
        for line in lines
    ]


def refusal(content):
    with pytest.raises(InputError) as refused:
        read(content)
    [message] = refused.value.fields["file"]
    return message


SAME_SCHEDULE = {
    "clean": CLEAN,
    "Excel in Brazil": BRAZILIAN.encode("cp1252"),
    "Unicode text": BRAZILIAN.replace(";", "\t").encode("utf-16"),
    "macOS accents": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "a title and empty rows": "Lista de bombas\n\n" + CLEAN.replace("\nP-2", "\n,,,\nP-2"),
    "a row of totals": CLEAN + "TOTAL:,1277.5,77,\n",
    "headers repeated": CLEAN.replace("P-2", CLEAN.splitlines()[0] + "\nP-2"),
    "units in a row": "Tag,Q,H,Marca\n,m3/h,m,\n" + CLEAN.split("\n", 1)[1],
    "units in the cells": CLEAN.replace(",32,", ",32 m,").replace("1250", "1250 m³/h"),
    "xlsx": as_xlsx(Notes=[["Read me"]], Pumps=ROWS),
    "xlsx in two sheets": as_xlsx(North=ROWS[:2], South=[ROWS[0], ROWS[2]]),
    "xls": as_xls(ROWS),
}


@pytest.mark.parametrize("form", SAME_SCHEDULE)
def test_a_schedule_reads_the_same_however_it_was_saved(form):
    assert duties(SAME_SCHEDULE[form]) == DUTIES


@pytest.mark.parametrize(
    ("table", "flow", "head"),
    [
        ("Vazão (L/s);Altura (m.c.a.)\n10;30", 36, 30),
        ("Q [gpm];TDH [ft]\n100;100", 22.7125, 30.48),
        ("Flow (L/min);Pressão (bar)\n500;3", 30, 30.5915),
        ("Flow (m3/h);Head (m)\n10 L/s;1 kgf/cm2", 36, 10),
        # 300 kPa / (800 kg/m³ × g), and 30 m of water / 0.8.
        ("Q (m3/h);H (bar);Density;Viscosity\n10;3;800;2", 10, 38.2394),
        ("Q (m3/h);H (mca);Density;Viscosity\n10;30;800;2", 10, 37.5),
    ],
)
def test_units_are_converted_for_the_lines_liquid(table, flow, head):
    [duty] = duties(table)
    assert (duty["flow_m3h"], duty["head_m"]) == pytest.approx((flow, head), rel=1e-5)


def test_every_optional_column_reaches_its_field():
    columns = {
        "Item": 7,
        "Serviço": "Poço",
        "Vazão": 50,
        "AMT": 58,
        "Desnível (m)": 40,
        "NPSHd (m)": 6,
        "Qtde.": 2,
        "Frequência (Hz)": 50,
        "Polos": 4,
        "Tipo de rotor": "Semiaberto",
        "Temperatura (°C)": 60,
        "Sólidos": "sim",
        "Bombas em operação": 2,
        "Reserva": 1,
        "Associação": "em série",
    }
    assert duties(as_xlsx(Pumps=[list(columns), list(columns.values())])) == [
        {
            "tag": "7",
            "reference": "Poço",
            "flow_m3h": 50,
            "head_m": 58,
            "static_head_m": 40,
            "npsha_m": 6,
            "quantity": 2,
            "frequency_hz": 50,
            "poles": 4,
            "impeller_type": "semi-open",
            "liquid": {"temperature_c": 60, "solids": True},
            "pumps": {"min_count": 2, "standby": 1, "arrangement": "series"},
        }
    ]


@pytest.mark.parametrize("cell", ["0", "-5", "NaN", "inf", "1e300", "", "#DIV/0!", "1.750", "5 kW"])
def test_a_bad_cell_fails_its_line_alone(cell):
    bad, good = read(f"Tag;Flow (m3/h);Head (m)\nP-1;{cell};30\nP-2;50;30").lines
    assert (bad.tag, bad.place, list(bad.errors)) == ("P-1", "row 2", ["flow_m3h"])
    assert good.duty.flow_m3h == 50


@pytest.mark.parametrize(("other", "flow"), [("32,5", 1750), ("32.5", 1.75)])
def test_the_tables_other_numbers_settle_an_ambiguous_one(other, flow):
    assert duties(f"Flow;Head\n1.750;{other}")[0]["flow_m3h"] == flow


def test_an_unquoted_decimal_comma_is_not_read_as_two_numbers():
    slipped, sound = duties("Flow,Head\n27,5,32\n50,58")
    assert "more cells" in slipped["non_field_errors"][0]
    assert sound == {"flow_m3h": 50, "head_m": 58}


def test_what_is_assumed_or_left_out_is_noted():
    rows = [["Tag", "Flow", "Head (m)", "Colour"], ["P-1", 50, 58, "blue"], ["Total", 50, 58]]
    assert read(as_xlsx(Cover=[["Plant 2"]], Pumps=rows)).notes == [
        "The sheet “Cover” has no flow and head columns, and was left out.",
        "A row of totals was left out (Pumps, row 3).",
        "“Flow” states no unit, and was read in m³/h.",
        "The column “Colour” plays no part in the selection. It goes to the request for "
        "quotation as a requirement.",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "No row has headers"),
        ("Tag,Flow\nP-1,50", "No row has headers"),
        (b"%PDF-1.7\x00\x01", "This is a PDF file"),
        ("Flow,Head", "0 duties"),
        ("Flow (buckets),Head\n1,2", "row 1, column A: The unit"),
        ("Flow,Pressure\n1,2", "row 1, column B: The unit"),
        ("Flow,Head,Vazão\n1,2,3", "repeats another column"),
        pytest.param("Flow,Head\n" + "50,58\n" * 1001, "1001 duties", id="one too many"),
        pytest.param("Flow,Head\n" + "50,58\n" * 9000, "9000 duties", id="far too many"),
        pytest.param(" " * (MAX_FILE_MB * 2**20 + 1), "5 MB", id="too large"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_a_thousand_duties_are_taken():
    assert len(read("Flow,Head\n" + "50,58\n" * 1000).lines) == 1000


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_template_reads_back_whole(settings, language, file_format):
    settings.LANGUAGE_CODE = language
    content = template_file(file_format).content
    assert read(content).notes == []
    assert duties(content)[1] == {
        "tag": "P-102",
        "flow_m3h": 27.5,
        "head_m": 32,
        "npsha_m": 4.5,
        "quantity": 2,
        "liquid": {"temperature_c": 60},
    }
