"""What suppliers are sent."""

import pytest

from catalog.models import Manufacturer
from catalog.store import save_families
from tests.buying.conftest import DUTY
from tests.buying.forms import cells_of
from tests.factories import family
from tests.reports.reading import RIGHT_MARGIN_MM, right_edge_mm, text

ASKED = {"Material": "AISI 316", "Tensão": "220/380 V", "Seal": "=SUM(A1) #mechanical *x*"}


def form_text(buyer, query=""):
    return str(cells_of(buyer.get(buyer.at(f"reply-form/{query}")).content))


def test_it_has_the_requirements_as_written_and_a_line_whose_maker_is_unknown(buyer):
    unknown = DUTY | {"tag": "P-102", "manufacturers": ["Elsewhere"]}
    buyer.start(DUTY | {"requirements": ASKED}, unknown, {"tag": "P-103"})
    printed, form = text(buyer.pdf("enquiry")), form_text(buyer)
    for part in (*ASKED, *ASKED.values(), "P-102"):
        assert part in printed
        assert part in form
    assert [word for word in ("Elsewhere", "P-103") if word in printed + form] == []
    assert buyer.read("enquiry-check/") == {"warnings": [], "left_out": [3]}


def test_it_has_none_of_the_selections_own_wording(buyer):
    Manufacturer.objects.all().update(is_demo=True)
    save_families([family("Made up", is_demo=True, manufacturer="Demo")])
    plain = {"flow_m3h": 60, "head_m": 50}
    sewage = plain | {"liquid_name": "Raw sewage", "liquid": {"solids": True}}
    buyer.start(plain, sewage, plain | {"liquid": {"density_kg_m3": 900, "viscosity_cst": 2}})
    printed = text(buyer.pdf("enquiry")).lower()
    ours = (
        "taken as",
        "not given",
        "other than",
        "demonstration",
        "selection",
        "catalogue",
        "valid d",
    )
    assert [words for words in ours if words in printed] == []
    assert printed.count("density") == 1


def test_long_requirements_stay_on_the_page_and_whole(buyer):
    asked = {f"Clause {n}": f"{'word ' * 190}end{n}" for n in range(40)}
    pdf = buyer.start(DUTY | {"requirements": asked}).pdf("enquiry")
    assert text(pdf).count(" end") == 40
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM


@pytest.mark.parametrize(
    ("name", "written", "named"),
    [
        ("Obs", "igual à KSB Meganorm existente", "maker"),
        ("Obs", "like the rival one", "maker"),
        ("Marca do selo", "Fulano", "maker"),
        ("Obs", "até R$ 12.000", "price"),
        ("Obs", "orçado em 12 mil", "price"),
        ("Valor unitário", "12000", "price"),
        ("Material", "ABS ou AISI 316", None),
        ("Tensão", "220/380 V", None),
        ("Obs", "baixo custo de manutenção", None),
    ],
)
def test_text_that_names_a_maker_or_a_price_is_found(buyer, name, written, named):
    found = buyer.start(DUTY | {"requirements": {name: written}}).read("enquiry-check/")["warnings"]
    assert [each["names"] for each in found] == ([named] if named else [])


def test_such_text_is_warned_of_and_may_be_left_out(buyer):
    asked = {"Obs": "até R$ 12.000", "Material": "AISI 316"}
    buyer.start(DUTY | {"reference": "Replaces the KSB", "requirements": asked})
    ordered = buyer.post(buyer.at("reports/"), {"kind": "enquiry"}).json()
    assert [each["field"] for each in ordered["warnings"]] == ["reference", "requirements.Obs"]
    sent = text(buyer.pdf("enquiry", flagged_text="omit")) + form_text(buyer, "?flagged_text=omit")
    assert [part for part in ("KSB", "12.000", "AISI 316") if part in sent] == ["AISI 316"]


def test_the_page_prints_no_such_text_until_the_buyer_has_decided(buyer):
    buyer.start(DUTY | {"reference": "Replaces the KSB"})
    order = {"kind": "enquiry", "language": "en"}
    for route in ("reports/", "reply-form.xlsx"):
        assert "names a maker" in buyer.client.post(f"/{buyer.at(route)}", order, follow=True).text
    assert buyer.get("reports/").json()["count"] == 0
    buyer.client.post(f"/{buyer.at('reports/')}", order | {"flagged_text": "print"})
    assert buyer.get("reports/").json()["count"] == 1
