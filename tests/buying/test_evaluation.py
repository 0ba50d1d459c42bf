"""Offers held to their line, costed, and awarded."""

import pytest

from catalog.models import Family
from tests.api.conftest import faulty_fields
from tests.buying.conftest import DUTY, ENERGY, QUOTED, codes
from tests.buying.forms import cells_of
from tests.reports.reading import RIGHT_MARGIN_MM, right_edge_mm, text
from tests.tracing import pages

CHEAP = {"unit_price": 14000, "efficiency_pct": 70}
# Alfa's best point: 75 %, and an NPSHr of 3 m.
ALFA = {
    "model": "Test Pumps alfa",
    "flow_m3h": 60,
    "head_m": 50,
    "efficiency_pct": 75,
    "npshr_m": 3,
}


def judged(buyer, duty=None, **quoted):
    buyer.start(DUTY | (duty or {})).offer(**quoted)
    return buyer.offers()[0]


def test_the_dearer_pump_wins_on_its_energy(buyer):
    """10.896 kW ÷ η ÷ 0.93 × 4,000 h × R$ 0.80 × 8.5595, plus the price."""
    buyer.start(DUTY).offer("B", **CHEAP)
    buyer.offer("A")
    found = [
        (o["supplier"], round(o["evaluated_cost"], -1), o["deviations"]) for o in buyer.offers()
    ]
    assert found == [("A", 431_430, []), ("B", 472_450, [])]


@pytest.mark.parametrize(("flow", "found"), [(100, []), (200, ["read_as_group"])])
def test_all_the_pumps_are_priced_and_only_the_running_ones_draw(buyer, flow, found):
    duty = {"flow_m3h": 200, "quantity": 2, "pumps": {"min_count": 2, "standby": 1}}
    offer = judged(buyer, duty, flow_m3h=flow)
    assert (offer["price"], codes(offer["deviations"])) == (6 * 20000, found)
    assert offer["energy_cost"] == pytest.approx(4 * 411_430, rel=1e-4)


@pytest.mark.parametrize(("head", "share"), [(44, 1.1), (36, 1)])
def test_excess_head_is_paid_for_and_too_little_saves_nothing(buyer, head, share):
    assert judged(buyer, head_m=head)["energy_cost"] == pytest.approx(share * 411_430, rel=1e-4)


def test_without_hours_and_a_tariff_the_price_ranks_until_the_bill_is_given_them(buyer):
    buyer.start(DUTY | {"energy": None}).offer("A")
    buyer.offer("B", **CHEAP)
    assert [(o["supplier"], o["evaluated_cost"]) for o in buyer.offers()] == [
        ("B", None),
        ("A", None),
    ]
    buyer.put(buyer.at("cost-basis/"), ENERGY)
    assert round(buyer.offers()[0]["evaluated_cost"], -1) == 431_430


@pytest.mark.parametrize(
    ("duty", "quoted", "found", "acceptable"),
    [
        ({}, {"head_m": 39.5}, ["head_out_of_reach"], False),
        ({"head_m": 40.04}, {}, [], True),
        ({}, {"head_m": 52, "motor_cv": 30}, ["excess_head"], True),
        ({}, {"flow_m3h": 90, "head_m": 43}, ["flow_below_duty"], False),
        ({}, {"flow_m3h": 105}, ["flow_above_duty"], True),
        ({}, {"flow_m3h": 130, "motor_cv": 30}, ["flow_above_duty"], False),
        ({}, {"npshr_m": 5.4}, [], True),
        ({}, {"npshr_m": 5.5}, ["npsh_margin"], False),
        ({"npsha_m": 10}, {"npshr_m": 9.2}, ["npsh_margin"], False),
        # It draws 19.0 cv with water.
        ({}, {"motor_cv": 15}, ["factory_motor_overloaded"], False),
        ({}, {"motor_cv": 20}, ["factory_motor_small_reserve"], True),
        ({}, {"motor_cv": 18, "service_factor": 1.15}, ["factory_motor_small_reserve"], True),
        (
            {"liquid": {"density_kg_m3": 1400, "viscosity_cst": 1}},
            {},
            ["factory_motor_overloaded"],
            False,
        ),
        ({"motor_derating": 0.7}, {}, ["factory_motor_overloaded"], False),
        ({}, {"shaft_power_kw": 14}, [], True),
        ({}, {"shaft_power_kw": 12}, ["power_contradicts_efficiency"], False),
        ({}, {"efficiency_pct": 95}, ["efficiency_too_good"], False),
        ({}, {"lead_time_days": None}, ["detail_missing"], True),
        ({"voltage_v": 380}, {}, ["conditions_not_met"], False),
        ({"voltage_v": 380}, {"meets_conditions": True}, [], True),
        (
            {"exclude_manufacturers": ["Rival"]},
            {"manufacturer": "RIVAL"},
            ["excluded_manufacturer"],
            False,
        ),
        ({"manufacturers": ["Elsewhere"]}, {}, ["other_manufacturer"], True),
    ],
)
def test_an_offer_is_held_to_its_line(buyer, duty, quoted, found, acceptable):
    offer = judged(buyer, duty, **quoted)
    assert (codes(offer["deviations"]), offer["acceptable"]) == (found, acceptable)


def test_a_figure_that_is_omitted_is_never_a_pass(buyer):
    buyer.start(DUTY).offer("Whole", unit_price=10**6)
    omitted = QUOTED.keys() - {"tag", "model", "lead_time_days"}
    for name in omitted:
        buyer.offer(name, **{name: None})
    first, *others = buyer.offers()
    assert first["supplier"] == "Whole"
    found = {
        o["supplier"]: (o["acceptable"], o["deviations"][0]["params"]["field"]) for o in others
    }
    assert found == {name: (False, name) for name in omitted}


@pytest.mark.parametrize(
    ("answer", "found"),
    [
        ("Sim", []),
        ("aisi-316", []),
        ("yes, AISI 316", []),
        ("", ["requirement_unanswered"]),
        ("AISI 316L", ["requirement_differs"]),
        ("não AISI 316", ["requirement_differs"]),
        ("sim, AISI 304", ["requirement_differs"]),
    ],
)
def test_a_requirement_is_met_only_by_yes_or_its_own_words(buyer, answer, found):
    duty = {"requirements": {"Material": "AISI 316", "Budget": "R$ 9000"}}
    assert codes(judged(buyer, duty, requirements={"material": answer})["deviations"]) == found


@pytest.mark.parametrize(
    ("quoted", "case"),
    [
        ({}, None),
        ({"head_m": 51}, None),
        ({"head_m": 55}, "head"),
        ({"efficiency_pct": 80}, "efficiency"),
        ({"npshr_m": 2}, "npshr"),
        ({"diameter_mm": 180}, "head"),
        ({"flow_m3h": 120, "head_m": 30}, "flow"),
    ],
)
def test_a_model_of_the_catalogue_is_held_to_its_curve(buyer, quoted, case):
    offer = judged(buyer, {"flow_m3h": 60, "head_m": 50}, **ALFA | quoted)
    found = [each["params"]["case"] for each in offer["deviations"] if "curve" in each["code"]]
    assert found[:1] == ([case] if case else [])
    assert ("checked_against_curve" in codes(offer["notes"])) == (case != "flow")


def test_a_curve_sheet_is_read_and_stays_out_of_the_catalogue(buyer):
    """At 20 m³/h its impellers of 200, 180 and 160 mm give 44, 34.5 and 26 m."""
    point = {"flow_m3h": 20, "head_m": 39}
    line = QUOTED | point | {"model": "DMX 40-200", "efficiency_pct": 60}
    offer = buyer.start(DUTY | point).offer("A", line)["id"]
    sheet = f"offers/{offer}/lines/1/curve-sheet/"
    assert faulty_fields(buyer.upload(sheet, b"no chart")) == ["file"]
    assert buyer.upload(sheet, pages.pdf(pages.chart()), "curve.pdf").status_code == 202

    def with_(**changes):
        buyer.put(f"offers/{offer}/lines/1/", line | changes)
        [found] = buyer.offers()
        return [d["params"]["curve"] for d in found["deviations"]], codes(found["notes"])

    assert with_() == with_(diameter_mm=190) == ([], ["checked_against_curve"])
    assert with_(diameter_mm=180)[0] == [pytest.approx(34.5, abs=0.2)]
    assert with_(head_m=47)[0] == [pytest.approx(44, abs=0.2)]
    assert with_(diameter_mm=220) == ([], ["curve_not_checked"])
    assert Family.objects.count() == 2
    buyer.upload(sheet, b"%PDF-1.4 damaged", "curve.pdf")
    assert buyer.offers()[0]["curve_sheet"]["status"] == "failed"


@pytest.fixture
def quoted(buyer):
    """A is best on P-101, and short of head on P-102; no one quotes P-103."""
    buyer.start(*(DUTY | {"tag": f"P-10{n}"} for n in (1, 2, 3)))
    buyer.offer("A", QUOTED, QUOTED | {"tag": "P-102", "head_m": 30})
    buyer.offer("B", QUOTED | CHEAP, QUOTED | CHEAP | {"tag": "P-102"})
    return buyer


def awards(buyer):
    lines = buyer.read("evaluation/")["lines"]
    return [next((o["supplier"] for o in line["offers"] if o["award"]), None) for line in lines]


def test_all_lines_go_to_their_best_acceptable_offer_or_to_one_supplier(quoted):
    quoted.post(quoted.at("awards/"), {"supplier": "a"})
    assert awards(quoted) == ["A", None, None]
    assert quoted.post(quoted.at("awards/")).json()["awarded_price"] == 34000
    assert awards(quoted) == ["A", "B", None]
    assert quoted.post(quoted.at("awards/")).status_code == 400


def test_an_offer_that_is_not_acceptable_needs_a_reason(quoted):
    asked = {"tag": "P-102", "supplier": "A"}
    assert faulty_fields(quoted.post(quoted.at("awards/"), asked)) == ["reason"]
    quoted.post(quoted.at("awards/"), asked | {"reason": "The head was overstated."})
    assert quoted.offers(2)[1]["award"]["reason"] == "The head was overstated."


def test_no_one_overwrites_an_award_or_an_awarded_offer_unseen(quoted):
    def award(supplier, query=""):
        body = {"tag": "P-101", "supplier": supplier}
        return quoted.post(quoted.at(f"awards/{query}"), body).status_code

    stale, offer = f"?version={quoted.read()['version']}", quoted.offers()[0]["offer_id"]
    assert [award("A", stale), award("B", stale), award("B")] == [200, 409, 409]
    assert quoted.put(f"offers/{offer}/lines/1/", QUOTED).status_code == 409
    assert quoted.send("delete", f"offers/{offer}/").status_code == 409
    assert quoted.send("delete", quoted.at(f"lines/1/award/{stale}")).status_code == 409
    assert award("B", f"?version={quoted.read()['version']}") == 200
    assert quoted.send("delete", quoted.at("lines/1/award/")).status_code == 204
    assert awards(quoted) == [None] * 3


def test_an_offer_is_not_awarded_or_mended_on_figures_that_have_since_changed(quoted):
    stale, offer = f"?version={quoted.read()['version']}", quoted.offers()[0]["offer_id"]
    line = f"offers/{offer}/lines/1/{stale}"
    assert quoted.put(line, QUOTED | {"unit_price": 21000}).status_code == 200
    assert quoted.put(line, QUOTED).status_code == 409
    assert quoted.post(quoted.at(f"awards/{stale}")).status_code == 409
    assert awards(quoted) == [None] * 3


def test_a_later_offer_supersedes_but_leaves_an_award_where_it_is(quoted):
    quoted.post(quoted.at("awards/"), {"tag": "P-101"})
    quoted.offer("A", QUOTED | {"unit_price": 19000}, QUOTED | {"tag": "P-102"})
    found = [(o["price"], bool(o["award"]), codes(o["deviations"])) for o in quoted.offers()[:2]]
    assert found == [(19000, False, []), (20000, True, ["offer_superseded"])]
    assert [(o["supplier"], o["acceptable"]) for o in quoted.offers(2)] == [
        ("A", True),
        ("B", True),
    ]


def test_the_evaluation_is_issued_as_a_pdf_and_a_spreadsheet(quoted):
    for n in range(4):
        quoted.offer(f"=Other {n} " + "long " * 20, unit_price=30000)
    quoted.post(quoted.at("awards/"), {"tag": "P-101"})
    pdf = quoted.pdf("evaluation")
    for part in (
        "P-101 A X 65-200 awarded 1 20,000.00 431,43",
        "short of 40.00 m",
        "P-103 no offer",
    ):
        assert part in text(pdf)
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM
    assert "Parecer técnico" in text(quoted.pdf("evaluation", language="pt-br"))
    sheets = cells_of(quoted.get(quoted.at("evaluation/?format=xlsx")).content)
    first = dict(zip(*sheets["Offers"][:2], strict=True))
    assert (first["Awarded"], round(first["Evaluated cost (R$)"], -1)) == ("yes", 431_430)
    assert sheets["Awards"][-1][:6] == ("Total", None, None, None, None, 20000)


def test_there_is_no_evaluation_without_an_offer(buyer):
    order = buyer.start(DUTY).post(buyer.at("reports/"), {"kind": "evaluation"})
    assert faulty_fields(order) == ["kind"]


def test_an_offer_guarantees_one_pumps_figures(buyer):
    duty = {"flow_m3h": 200, "pumps": {"min_count": 2}, "test_tolerance": "2B"}
    offer = judged(buyer, duty, flow_m3h=200)["offer_id"]
    known = buyer.get(f"offers/{offer}/lines/1/guarantee/").json()
    assert known["guarantee"] == {"flow_m3h": 100, "head_m": 40, "efficiency_pct": 78}
    assert (known["grade"], known["supplier"], known["reference"]) == ("2B", "A", "P-101")


def test_a_model_is_held_to_its_build_and_to_its_curve_at_the_quoted_speed(buyer):
    duty = {"flow_m3h": 60, "head_m": 50}
    at_half_speed = judged(buyer, duty, **ALFA, speed_rpm=1750)
    assert codes(at_half_speed["deviations"]) == ["contradicts_curve"]  # Its curve ends at 45 m³/h.
    as_on_its_nameplate = judged(buyer, duty, **ALFA, speed_rpm=3520)
    assert codes(as_on_its_nameplate["deviations"] + as_on_its_nameplate["notes"]) == [
        "checked_against_curve"
    ]
    in_a_well = judged(buyer, duty | {"well": {"casing_mm": 200}}, **ALFA, meets_conditions=True)
    assert codes(in_a_well["deviations"]) == ["filter_pump_type"]
