"""Lists as sellers lay them out: a price for each supply, loose headers, descriptions."""

import json

import pytest

from catalog.items import for_supply
from tests.catalog.importing.samples import as_xlsx, attempt, catalogue, imported, refused
from tests.catalog.importing.test_price_lists import items, prices, pumps  # noqa: F401

pytestmark = pytest.mark.django_db
PUMP = "MULTI 35 3"


def offered():
    return {(item.phases, item.price) for item in items()}


def codes(messages):
    return [each.code for each in messages]


@pytest.mark.parametrize(
    "content",
    [
        f"Modelo;Preço monofásico;Preço trifásico\n{PUMP};R$ 1.250;R$ 1.190",
        f"Model,Single-phase price,Price (3 ph)\n{PUMP},1250,1190",
        f"Modelo;Valor trif. c/ IPI;Valor mono c/ IPI\n{PUMP};1190;1250",
        f"Modelo;Monofásica;Trifásica\n{PUMP};R$ 1.250,00;R$ 1.190,00",
        f"Modelo;Precio;\n;Monofásico;Trifásico\n{PUMP};1250;1190",
        f"Modelo;Monofásico;;Trifásico;\n;Código;Preço;Código;Preço\n{PUMP};A;1250;B;1190",
        f";Preço (R$);\nModelo;1~ 220 V;3~ 380 V\n{PUMP};1250;1190",
        f"Modelo;Vazão;Altura;Preço mono;Preço trif\n{PUMP};10;30;1250;1190",
        f"Modelo;Preço\nMONOFÁSICAS 127/220 V;\n{PUMP};1250\nLinha trifásica;\n{PUMP};1190",
        f"Bombas monofásicas\nModelo;Valor\n{PUMP};1250\n\nTrifásicas\nModelo;Valor\n{PUMP};1190",
        f"Modelo;Tipo;Valor (R$)\n{PUMP};Monofásica;1250\n{PUMP};Trifásica;1190",
        f"Modelo;Motor;Preço\n{PUMP};mono 220V;1250\n{PUMP};3x380V;1190",
        f"Modelo;Tensão;Preço\n{PUMP};Mono 127/220V;1250\n{PUMP};Trif. 220/380V;1190",
        f"Código;Descrição;Valor\n87;MOTOBOMBA {PUMP} MONO 60HZ;1250\n88;{PUMP} - Trifásica;1190",
        json.dumps([{"modelo": PUMP, "preco_monofasico": 1250, "preco_trifasico": 1190}]),
        as_xlsx(
            Monofásicas=[["Modelo", "Preço"], [PUMP, 1250]],
            Trifásicas=[["Modelo", "Preço"], [PUMP, 1190]],
        ),
    ],
    ids=range(16),
)
def test_each_supply_gets_its_own_price(content):
    for _time in range(2):
        report = attempt(content)
        assert (report.problems, report.skipped) == ([], [])
        assert (offered(), len(items())) == ({(1, 1250), (3, 1190)}, 2)


def test_voltages_head_prices_and_a_dash_is_no_item():
    imported(f"Modelo;127 V;220 V;380 V\n{PUMP};R$ 1.250,00;-;R$ 1.190,00")
    assert len(items()) == 2
    assert [for_supply(items(), volts, None)[0].price for volts in (127, 380)] == [1250, 1190]


def test_one_code_and_stock_are_not_given_to_two_items():
    report = attempt(f"Código;Modelo;Estoque;Preço mono;Preço trif\nA1;{PUMP};4;1250;1190")
    assert {(item.sku, item.stock) for item in items()} == {("", None)}
    assert codes(report.notes).count("column_left_out") == 2


@pytest.mark.parametrize("heading", ["Linha mono-estágio", "Mono e trifásicas", "Monobloco"])
def test_a_heading_that_names_no_one_supply_ends_the_last(heading):
    imported(f"Modelo;Rotor;Preço\nTrifásicas;;\nN 50;180;\n{heading};;\n{PUMP};;900")
    assert offered() == {(None, 900)}


@pytest.mark.parametrize("header", ["Valor", "Valor (R$)", "Preço 2026", "Precio sin IVA", "R$"])
def test_a_loose_header_is_the_price(header):
    imported(f"Modelo;{header}\n{PUMP};R$ 1.250,00")
    assert prices()[0] == 1250


@pytest.mark.parametrize(
    "content",
    [
        f"Modelo;Preço do selo\n{PUMP};R$ 90,00",
        f"Modelo;Valor total\n{PUMP};900",
        f"Modelo;Grandeza;Valor\n{PUMP};Altura;90",
        f"Modelo;Monofásico;Trifásico\n{PUMP};12,5;7,2",
        f"Modelo;Preço s/ IPI;Preço c/ IPI\n{PUMP};900;945",
    ],
)
def test_a_price_in_doubt_is_asked_for_with_its_columns(content):
    [problem] = refused(content)
    assert problem.option == "columns"
    assert "price" in problem.message
    last = attempt(content).columns[-1].header
    imported(content, columns={last: "price"})
    assert prices()[0]


def test_a_bare_type_or_status_is_read_by_its_cells():
    imported(f"Modelo;Tipo;Status\n{PUMP};Multiestágio;Inativo")
    assert (catalogue()[0].pump_type, catalogue()[0].active) == ("multistage", False)


def test_a_description_prices_only_the_pump_that_it_is():
    report = attempt(
        "Código;Descrição;Preço\n1;Bomba centrífuga Test Pumps N 50 200MM 4 polos 60Hz;800\n"
        f"2;Selo mecânico p/ {PUMP};85\n3;Motor {PUMP};500\n4;{PUMP} 50 Hz;700\n5;{PUMP} X;600"
    )
    assert [each.row for each in report.skipped if each.row != 5] == [3, 4, 6]
    priced = [i for record in catalogue() for i in record.impellers if i.price]
    assert [(i.speed_rpm, i.diameter_mm, i.sku, i.price) for i in priced] == [(1750, 200, "1", 800)]


def test_a_code_may_be_the_model_beside_a_description():
    imported(f"Código;Descrição;Preço\n{PUMP};Bomba para irrigação;800")
    assert [(item.sku, item.price) for item in items()] == [("", 800)]


@pytest.mark.parametrize(
    "content",
    [
        f"Modelo;Rotor;Preço\n{PUMP};;US$ 250\nN 50;180;R$ 900",
        f"Modelo;Rotor;Preço (R$)\n{PUMP};;250 €\nN 50;180;900",
        f"Modelo;Rotor;Precio;Moneda\n{PUMP};;250;USD\nN 50;180;900;BRL",
    ],
)
def test_of_several_currencies_only_the_sites_is_applied(content):
    assert codes(attempt(content).skipped) == ["currency_differs"]
    assert prices()[:2] == [None, 900]


@pytest.mark.parametrize(("own", "is_noted"), [("R$", True), ("USD", False), ("$", False)])
def test_a_list_in_another_currency_is_noted(settings, own, is_noted):
    settings.RECALQUE_CURRENCY = own
    report = attempt(f"Model,Price (US$)\n{PUMP},250")
    assert ("currency_differs" in codes(report.notes)) is is_noted


def test_each_type_that_is_not_known_is_listed():
    report = attempt(f"Modelo;Tipo de bomba;Ativo\n{PUMP};Monobloco;sim\nN 50;Centrífuga;sim")
    assert [note.row for note in report.notes if note.code == "cell_left_out"] == [2, 3]


def test_a_title_with_a_price_heads_no_list():
    content = "Modelo;Z 1;Preço;4250\nRotação;3500\nVazão (m³/h);Altura (m)\n0;30\n5;27\n10;20"
    assert "Z 1" in [record.name for record in imported(content, manufacturer="M")]
