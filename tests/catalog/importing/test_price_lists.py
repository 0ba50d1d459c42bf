"""Price lists: what is read, which pump and item each row finds, and what is left out."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from catalog.export import export_catalog
from catalog.items import Item, items_of, set_items
from catalog.models import Family
from catalog.store import save_families
from catalog.upkeep import round_figures
from tests.catalog.importing.samples import as_xlsx, attempt, catalogue, imported, refused
from tests.factories import family

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def pumps(db):
    """`MULTI 35 3` has one impeller; `N 50` has 180 and 200 mm, each at two speeds."""
    both = family("N 50", diameters=(180, 200))
    both.impellers[:0] = family(diameters=(180, 200), speed=1750, flow=30, head=12.5).impellers
    records = [family("MULTI 35 3", diameters=(200,)), both]
    for record in records:
        round_figures(record)
    save_families(records)


def items():
    return items_of(catalogue()[0].impellers[0])


def prices():
    return [each.price for record in catalogue() for each in record.impellers]


@pytest.mark.parametrize(
    ("text", "other", "expected"),
    [
        ("R$ 4.250", "", "4250"),
        ("R$ 4.250", "R$ 980", "4250"),
        ("4.250", "980,50", "4250"),
        ("4,250", "980.50", "4250"),
        ("US$ 4,250.5", "", "4250.50"),
        ("R$ 1.234.567", "", "1234567"),
        ("4 250,00 €", "", "4250"),
        ("R$4250,00/un", "", "4250"),
        ("4.250", "", None),
        ("4.250", "980.50", None),
        ("R$ 4.250", "R$ 980.50", None),
        ("R$ 4,250", "", None),
        ("R$ 4,2 mil", "", None),
        ("4.2k", "", None),
        ("-10", "", None),
    ],
)
def test_a_factor_of_a_thousand_is_never_guessed(text, other, expected):
    report = attempt(f'Modelo,Rotor,Preço\nMULTI 35 3,200,"{text}"\nN 50,200,"{other or 7}"\n')
    assert prices()[0] == (expected and Decimal(expected))
    assert [each.row for each in report.skipped] == ([] if expected else [2])
    assert report.applied


def test_the_decimal_mark_settles_it():
    [problem] = refused("Model,Price\nMULTI 35 3,4.250\n")
    assert problem.option == "decimal_mark"
    imported("Model,Price\nMULTI 35 3,4.250\n", decimal_mark=",")
    assert prices()[0] == 4250


def test_what_can_be_matched_is_applied_and_the_rest_is_shown_with_the_likeliest_pump():
    report = attempt(
        "Modelo;Rotor;Preço\nmulti35-3;;900\nN 50;180;1000\nN 50;200;sob consulta\n"
        "MULTI 35 4;;5\nN 50;195;6\nN 50;180;7\n"
    )
    assert prices() == [900, 1000, None, 1000, None]
    assert [(each.row, each.code, each.likeliest) for each in report.skipped] == [
        (5, "pump_unknown", "Test Pumps MULTI 35 3"),
        (6, "impeller_unknown", "Test Pumps N 50, 200 mm at 1750 rpm"),
        (7, "attribute_conflict", None),
    ]


def test_a_row_that_may_be_several_pumps_prices_none_unless_it_says_all():
    assert [each.code for each in refused("Model,Price\nN 50,10\n")] == ["impeller_ambiguous"]
    imported("Model,Speed,Diameter,Price\nN 50,3450,all,10\n")
    assert prices() == [None, None, None, 10, 10]


def test_a_set_is_not_priced_at_another_speed_or_with_another_motor():
    imported("Model,Speed,Diameter,Motor (cv)\nN 50,3500,200,20\nN 50,1750,200,3\n")
    for motor, code in (("", "impeller_ambiguous"), (30, "motor_differs")):
        assert refused(f"Model,Diameter,Motor (cv),Price\nN 50,200,{motor},9\n")[0].code == code
    imported("Model,Diameter,Motor (cv),Price\nN 50,200,3,9\n")
    assert prices() == [None, None, 9, None, None]


def test_a_model_that_two_makers_have_needs_its_maker():
    save_families([family("MULTI 35 3", manufacturer="Zeta", diameters=(200,))])
    assert refused("Model,Price\nMULTI 35 3,10\n")[0].option == "manufacturer"
    imported("Model,Price\nMULTI 35 3,10\n", manufacturer="Bombas ZETA Ltda.")
    assert (prices()[0], prices()[-1]) == (None, 10)


LIST = (
    "Código;Modelo;Tensão;Fases;Material;Preço (R$);Estoque;Prazo (dias);Data do preço\n"
    "T-1;MULTI 35 3;220/380 V;trifásico;Ferro;1.100,00;esgotado;10 dias úteis;31/03/2026\n"
    "M-1;MULTI 35 3;220 V;mono;Inox;990,00;1.200;pronta entrega;01/04/2026\n"
)
SINGLE = Item("M-1", Decimal(990), date(2026, 4, 1), "220 V", 1, "Inox", 1200, 0)
THREE = Item("T-1", Decimal(1100), date(2026, 3, 31), "220/380 V", 3, "Ferro", 0, 14)


def test_an_impeller_has_several_items_and_its_price_is_the_cheapest():
    imported(LIST)
    assert (items(), prices()[0]) == ([SINGLE, THREE], 990)
    assert attempt(LIST).unchanged == 1


@pytest.mark.parametrize(
    ("header", "cell", "days"),
    [("Lead time (weeks)", 3, 21), ("Prazo", "15 a 20 dias", 20), ("lead_time_days", 7, 7)],
)
def test_a_lead_time_is_in_calendar_days(header, cell, days):
    imported(as_xlsx([["Model", header], ["MULTI 35 3", cell]]))
    assert items()[0].lead_time_days == days


def test_a_later_list_needs_only_codes_and_flags_a_price_that_moves_by_more_than_half():
    imported(LIST)
    report = attempt("Código,Preço\nm-1,1485\nT-1,1651\nX-9,5\n")
    assert [(item.sku.upper(), item.price) for item in items()] == [("M-1", 1485), ("T-1", 1651)]
    assert {item.price_date for item in items()} == {timezone.localdate()}
    assert [each.message for each in report.price_jumps] == [
        "200 mm at 3500 rpm, T-1: the price moves by more than half, 1,100 → 1,651."
    ]
    assert [each.row for each in report.skipped] == [4]


def test_a_price_on_request_clears_the_old_one_and_a_blank_does_not():
    imported(LIST)
    imported("sku,price,stock\nM-1,on request,\nT-1,,4\n")
    assert [(i.sku, i.price, i.stock) for i in items()] == [("T-1", 1100, 4), ("M-1", None, 1200)]


def test_a_row_that_does_not_say_which_item_changes_none():
    imported(LIST)
    assert refused("Model,Price\nMULTI 35 3,5\n")[0].code == "item_ambiguous"
    imported("Model,Phases,Price\nMULTI 35 3,3,1200\n", price_date="2026-05-01")
    assert [(i.price, i.price_date.month) for i in items()] == [(990, 4), (1200, 5)]


def test_replacing_with_a_list_drops_only_its_pumps_other_items():
    imported(LIST)
    record, _other = imported("sku,price\nT-1,1100\n", replace=True)
    assert (items(), len(record.impellers[0].head_m) > 2) == ([THREE], True)


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
def test_items_are_exported_and_come_back(file_format):
    records = catalogue()
    set_items(records[0].impellers[0], [SINGLE, THREE, Item(material="Bronze", price=Decimal(5))])
    set_items(records[1].impellers[1], [Item(voltage="220 V"), Item(voltage="380 V")])
    save_families(records)
    content = export_catalog(Family.objects.all(), file_format)
    assert attempt(content).unchanged == 2
    Family.objects.all().delete()
    assert imported(content) == records


def test_a_table_sets_the_type_and_status_of_many_families():
    table = "manufacturer,family,active\nTest Pumps,N 50,no\nTest Pumps,MULTI 35 3,yes\nZeta,Z,no\n"
    assert attempt(table).skipped_count == 1
    imported("Família;Tipo de bomba\nN 50;inline\nMULTI 35 3;multistage\n")
    assert [(each.active, each.pump_type) for each in catalogue()] == [
        (True, "multistage"),
        (False, "inline"),
    ]


def test_a_sellers_layout_is_read_and_nothing_stray_becomes_an_item():
    report = attempt(
        "Tabela 2026;;;;\nCódigo;Modelo;Potência (cv);Vazão (m³/h);Preço\n"
        "A-1;Test Pumps MULTI 35 3;20;60;3.150,00\nPeças;;;;\nS-9;;;;80,00\nTotal;;;;3.230,00\n"
    )
    assert [(item.sku, item.price) for item in items()] == [("A-1", 3150)]
    assert catalogue()[0].impellers[0].factory_motor_cv == 20
    assert [each.row for each in report.skipped] == [5]


@pytest.mark.parametrize(
    "text", ["Model,Price\nMULTI 35 3,4,250.00\n", "Modelo;Preço (R$ mil)\nMULTI 35 3;4,25\n"]
)
def test_a_price_cut_by_a_comma_or_given_in_thousands_is_not_stored(text):
    assert [problem.row for problem in refused(text)] == [2]


def test_a_price_that_a_spreadsheet_may_have_shrunk_is_pointed_out():
    report = attempt(as_xlsx([["Modelo", "Preço", "Situação"], ["MULTI 35 3", 4.25, "inativo"]]))
    assert ([note.code for note in report.notes], catalogue()[0].active) == (["price_low"], False)


@pytest.mark.parametrize(
    "day", ["21/03/26", "3/21/2026", "21-Mar-26", "March 21, 2026", "21 de março de 2026", "46102"]
)
def test_a_date_is_read_as_it_is_written(day):
    imported(f"Model;Price;Phases;Price date\nMULTI 35 3;900;3.0;{day}\n")
    assert (items()[0].price_date, items()[0].phases) == (date(2026, 3, 21), 3)
