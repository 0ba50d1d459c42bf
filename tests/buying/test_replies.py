"""Reading suppliers' replies."""

import pytest

from tests.api.conftest import faulty_fields
from tests.buying.conftest import DUTY, QUOTED
from tests.buying.forms import filled
from tests.reports.reading import text

TAGS = ["P-101", "P-102", "P-103", "P-104"]


@pytest.fixture
def asked(buyer):
    return buyer.start(
        *(DUTY | {"tag": tag, "requirements": {"Seal": "mechanical"}} for tag in TAGS)
    )


def reply(buyer, *lines, language="en", **options):
    form = buyer.get(buyer.at("reply-form/"), headers={"Accept-Language": language}).content
    content = filled(form, {"supplier": "Supplier A", "lines": lines}, language, **options)
    return buyer.upload(buyer.at("offers/"), content, "reply.xlsx")


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_a_filled_form_is_read_as_its_json_would_be(asked, language):
    line = QUOTED | {"requirements": {"Seal": "sim"}, "speed_rpm": 3500, "remarks": "With base"}
    read = reply(asked, line, language=language).json()
    assert (read["supplier"], read["errors"], read["notes"]) == ("Supplier A", [], [])
    assert [each["quoted"] for each in read["lines"]] == [
        asked.offer("B", line)["lines"][0]["quoted"]
    ]


@pytest.mark.parametrize(
    ("field", "written", "value"),
    [
        ("unit_price", "R$ 20.000,50", 20000.5),
        ("unit_price", "20.000", 20000),
        ("unit_price", "20,000.50 BRL", 20000.5),
        ("flow_m3h", "27,5 L/s", 99),
        ("head_m", "40 mca", 40),
        ("head_m", "4 bar", 40.7886),
        ("efficiency_pct", 0.78, 78),
        ("efficiency_pct", "78,5%", 78.5),
        ("motor_cv", "18,5 kW", 25.1530),
        ("speed_rpm", "3.500", 3500),
        ("lead_time_days", "6 semanas", 42),
        ("lead_time_days", "10 dias úteis", 14),
        ("lead_time_days", "pronta entrega", 0),
        ("lead_time_days", "4 a 6 semanas", 42),
        ("lead_time_days", "30-45", 45),
        ("lead_time_days", "30/45 dias", 45),
        ("lead_time_days", "até 10 dias úteis após o pedido", 14),
        ("npshr_m", "n/a", None),
    ],
)
def test_figures_are_read_as_suppliers_write_them(asked, field, written, value):
    [line] = reply(asked, QUOTED | {field: written}).json()["lines"]
    assert (line["errors"], line["quoted"][field]) == ({}, value and pytest.approx(value, abs=1e-3))


def test_a_headers_unit_is_converted_or_refused_and_a_pressure_is_of_the_lines_liquid(buyer):
    buyer.start(DUTY | {"liquid": {"density_kg_m3": 800, "viscosity_cst": 2}})
    headers = {"Flow per pump (m³/h)": "Vazão (L/s)", "Head per pump (m)": "Head (bar)"}
    [line] = reply(buyer, QUOTED | {"head_m": 4}, headers=headers).json()["lines"]
    assert (line["quoted"]["flow_m3h"], round(line["quoted"]["head_m"], 2)) == (360, 50.99)
    [error] = reply(buyer, QUOTED, headers={"Unit price (R$)": "Unit price (US$)"}).json()["errors"]
    assert "“20000”: The price is in “US$”" in error


@pytest.mark.parametrize(
    ("field", "written"),
    [
        ("head_m", "40 kg"),
        ("head_m", "38-42"),
        ("head_m", "forty"),
        ("head_m", "40 a 45 m"),
        ("efficiency_pct", 178),
        ("lead_time_days", "10/12"),
        ("lead_time_days", "05-06-2027"),
        ("lead_time_days", "2 quinzenas"),
        ("unit_price", -5),
        ("unit_price", "20 mil"),
        ("flow_m3h", "1.250"),
    ],
)
def test_a_wrong_figure_is_quoted_with_its_row(asked, field, written):
    answer = reply(asked, QUOTED | {field: written}).json()
    assert answer["errors"][0].startswith("Offer, row 13 (P-101): ")
    assert f"“{written}”" in answer["errors"][0]
    assert (answer["lines"][0]["quoted"][field], asked.offers()) == (None, [])


def test_faulty_rows_lose_nothing_and_are_mended_in_place(asked):
    asked.offer("supplier a", tag="P-103", unit_price=111)
    lines = [QUOTED | {"tag": tag} for tag in TAGS[:3]]
    read = reply(asked, lines[0], lines[1] | {"written": "P-120"}, lines[2] | {"head_m": "40 kg"})
    offer = read.json()
    assert (read.status_code, len(offer["errors"])) == (201, 2)
    assert offer["errors"][0] == "Offer, row 14: The bill has no line with the tag “P-120”."
    assert [[each["price"] for each in asked.offers(n)] for n in (1, 2, 3)] == [[20000], [], [111]]
    for n, mended in ((2, {"tag": "P-102"}), (3, {"head_m": 40})):
        asked.put(f"offers/{offer['id']}/lines/{n}/", offer["lines"][n - 1]["quoted"] | mended)
    assert [[each["price"] for each in asked.offers(n)] for n in (1, 2, 3)] == [[20000]] * 3
    assert asked.read("evaluation/")["errors"] == []


def test_a_suppliers_own_table_keeps_its_other_columns_and_alternatives(asked):
    table = (
        "Fornecedor: Bombas Sul\nTag;Modelo;Preço;Vazão m³/h;Garantia\n"
        "p101;X;1.500,00;100;12 meses\nP-101;Y;900;100;\nP-102;;;;não cotamos\nTotal;;2400;;"
    )
    offer = asked.upload(asked.at("offers/"), table.encode("cp1252")).json()
    assert (offer["supplier"], len(offer["notes"]), offer["errors"]) == ("Bombas Sul", 2, [])
    found = [(each["quoted"]["remarks"], each["price"]) for each in asked.offers()]
    assert found == [("", 900), ("Garantia: 12 meses", 1500)]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"PK\x03\x04",
        b"a;b\n1;2",
        b"Tag;Price\nP-101;",
        b"Tag;Price\nQ-1;5",
        b"Tag;Price;Price\nP-101;1;2",
    ],
)
def test_a_file_with_nothing_for_this_bill_is_refused(asked, content):
    assert faulty_fields(asked.upload(asked.at("offers/"), content)) == ["file"]
    assert asked.read("offers/") == {"offers": []}


def test_json_with_a_wrong_tag_or_number_is_refused_by_line(asked):
    for wrong, field in (({"tag": "P-9"}, "tag"), ({"head_m": "40"}, "head_m")):
        body = {"supplier": "A", "lines": [QUOTED, QUOTED | wrong]}
        assert faulty_fields(asked.post(asked.at("offers/"), body)) == [f"lines.1.{field}"]


def test_units_may_stand_under_the_headers_and_figures_be_in_any_notation(asked):
    table = "Tag;Price（R$）;Flow;Lead time\n;;L/s;weeks\nP-101;2.5E+04;２５;2"
    [line] = asked.upload(asked.at("offers/"), table.encode()).json()["lines"]
    read = [line["quoted"][name] for name in ("unit_price", "flow_m3h", "lead_time_days")]
    assert read == [25000, 90, 14]


@pytest.mark.parametrize("declined", [{"unit_price": "Não cotado"}, {"model": "no bid"}])
def test_a_line_declined_in_words_is_no_offer_and_no_fault(asked, declined):
    read = reply(asked, QUOTED, {"tag": "P-102", "manufacturer": "X"} | declined).json()
    assert (len(read["lines"]), read["errors"]) == (1, [])
    assert "quotes no pump" in read["notes"][0]


def test_a_line_with_a_row_to_mend_says_so_and_is_not_awarded_with_the_rest(asked):
    reply(asked, *(QUOTED | {"tag": tag, "unit_price": "9 mil"} for tag in ("P-101", "P-103")))
    good = QUOTED | {"requirements": {"Seal": "yes"}}
    asked.offer("B", good, good | {"tag": "P-102"})
    lines = asked.post(asked.at("awards/")).json()["lines"]
    found = [(line["to_mend"], bool(line["offers"][0]["award"])) for line in lines[:2]]
    assert found == [(["Supplier A"], False), ([], True)]
    page = asked.client.get(f"/batches/{asked.batch}/offers/", headers={"Accept-Language": "en"})
    assert "is to be mended: P-101." in page.text
    assert page.text.count("Not compared until its row is mended: Supplier A.") == 2
    assert "P-103 offer to mend" in text(asked.pdf("evaluation"))
    assert asked.post(asked.at("awards/"), {"supplier": "B"}).json()["awarded_price"] == 40000
