"""A bill that can be worked on: edits, revisions, and two people at once."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.store import save_families
from recalque.housekeeping import apply_retention
from selection.batches import revising
from selection.batches.tags import TagFinder, unique_tags
from selection.models import Batch, Quotation
from tests.api.conftest import faulty_fields
from tests.buying.conftest import QUOTED, codes
from tests.factories import family

ONE = {"tag": "P-1", "flow_m3h": 50, "head_m": 42, "quantity": 2}
TWO = {"tag": "P-2", "flow_m3h": 36, "head_m": 45}
FAULTY = {"tag": "P-3", "flow_m3h": 50, "liquid": {"temperature_c": 60}}


@pytest.fixture
def chosen(buyer):
    """With Beta chosen on P-1, in place of Alfa."""
    buyer.start(ONE, TWO, FAULTY).post(buyer.at("lines/1/choice/"), {"rank": 2})
    return buyer


def pumps(buyer):
    lines = buyer.read("bill/")["lines"]
    return {line["tag"]: line["pump"] and line["pump"]["family"]["name"] for line in lines}


def revise(buyer, *duties, query="", **options):
    return buyer.post(buyer.at(f"revisions/{query}"), {"duties": list(duties)}, **options)


def test_a_faulty_line_is_mended_and_the_others_stay_as_they_were(chosen):
    before, line = chosen.read("bill/"), chosen.read("lines/3/")
    assert (line["duty"], list(line["errors"])) == (FAULTY, ["head_m"])
    bill = chosen.put(chosen.at("lines/3/"), FAULTY | {"head_m": 42}).json()
    assert bill["lines"][:2] == before["lines"][:2]
    assert (bill["totals"]["price"], bill["revision"]) == (2 * 7000 + 7000 + 9000, 1)
    assert chosen.read("bill/") == bill


def test_a_duty_that_cannot_be_leaves_its_line_alone(chosen):
    before = chosen.read("bill/")
    assert faulty_fields(chosen.put(chosen.at("lines/1/"), {"flow_m3h": 5})) == ["head_m"]
    levels = ONE | {"static_head_m": 10, "min_static_head_m": 20}
    assert faulty_fields(chosen.put(chosen.at("lines/1/"), levels)) == ["min_static_head_m"]
    assert chosen.put(chosen.at("lines/4/"), ONE).status_code == 404
    assert chosen.read("bill/") == before


def test_an_edit_keeps_the_tag_and_a_choice_that_holds_but_not_the_opened_selection(chosen):
    chosen.post(chosen.at("lines/1/selection/"))
    line = chosen.put(chosen.at("lines/1/"), {"flow_m3h": 48, "head_m": 42}).json()["lines"][0]
    assert (line["tag"], line["pump"]["family"]["name"], line["selection_id"]) == (
        "P-1",
        "Beta",
        None,
    )
    assert chosen.post(chosen.at("lines/1/selection/")).json()["request"]["flow_m3h"] == 48


def test_a_revision_follows_tags_and_says_what_changed(chosen):
    new = TWO | {"tag": "P-9"}
    answer = revise(chosen, new, FAULTY | {"head_m": 42}, ONE | {"tag": "p-1", "quantity": 3})
    assert (answer.status_code, answer.json()["id"]) == (202, chosen.batch)
    assert (chosen.read()["revision"], chosen.read()["line_count"]) == (2, 3)
    assert pumps(chosen) == {"P-9": "Beta", "P-3": "Alfa", "p-1": "Beta"}
    [change] = chosen.read("revisions/")["changes"]
    told = [(each["tag"], each["change"], each["choice"]) for each in change["lines"]]
    assert told == [
        ("P-9", "added", None),
        ("P-3", "changed", None),
        ("p-1", "changed", "kept"),
        ("P-2", "removed", None),
    ]
    assert {"field": "quantity", "before": 2, "after": 3} in change["lines"][2]["fields"]
    assert (change["subtotal_before"], change["subtotal_after"]) == (21000, 7000 + 9000 + 21000)


def test_a_choice_that_no_longer_serves_is_dropped_with_notice(chosen):
    revise(chosen, ONE | {"flow_m3h": 70}, TWO)  # Beta's curve ends at 54 m³/h.
    assert pumps(chosen)["P-1"] == "Alfa"
    assert chosen.read("revisions/")["changes"][0]["lines"][0]["choice"] == "lost"
    assert "undid the choice of pump on: P-1" in chosen.client.get(f"/{chosen.at()}").text


def test_a_choice_that_serves_is_kept_even_if_better_pumps_now_fill_the_list(chosen):
    save_families([family(f"New {n}", flow=50, head=43, diameters=(190, 200)) for n in range(5)])
    before = chosen.read("bill/")["lines"][1]
    revise(chosen, ONE | {"flow_m3h": 49}, TWO)
    first, second = chosen.read("bill/")["lines"]
    assert (first["pump"]["family"]["name"], first["pump"]["rank"], second) == ("Beta", 5, before)
    assert codes(chosen.post(chosen.at("lines/1/selection/")).json()["warnings"]) == []


def test_a_revision_may_be_a_file_and_an_unreadable_one_changes_nothing(chosen):
    assert faulty_fields(chosen.upload(chosen.at("revisions/"), b"nothing")) == ["file"]
    assert (chosen.read()["revision"], chosen.read()["status"]) == (1, "done")
    chosen.upload(chosen.at("revisions/"), b"Tag;Q (m3/h);H (m)\nP-2;36;45\nP-1;50;42")
    assert pumps(chosen) == {"P-2": "Beta", "P-1": "Beta"}


def test_lines_without_tags_or_with_the_same_are_matched_by_their_duties(buyer):
    one, two = ({"flow_m3h": each["flow_m3h"], "head_m": each["head_m"]} for each in (ONE, TWO))
    for tag in ("", "P"):
        buyer.start(one | {"tag": tag}, two | {"tag": tag})
        buyer.post(buyer.at("lines/1/choice/"), {"rank": 2})
        revise(buyer, two | {"tag": tag}, one | {"tag": tag})
        assert [line["pump"]["rank"] for line in buyer.read("bill/")["lines"]] == [1, 2]


def test_every_line_has_a_name_of_its_own():
    tags = ["P-1", "", "p-1", "P-1 (2)", "#2", "P-10.1", "P-101"]
    assert unique_tags(tags) == ["P-1", "#2 (2)", "p-1 (3)", *tags[3:]]
    found = map(TagFinder(tags).find, ["P101", "p 10 1", "P-1", "#3", "#9", "P-11", ""])
    assert list(found) == [7, 6, 1, 3, None, None, None]


def test_offers_and_awards_follow_their_tag(chosen):
    chosen.offer("A", *(QUOTED | each for each in (TWO, {"tag": "P-1"})))
    chosen.post(chosen.at("awards/"), {"tag": "P-2"})
    revise(chosen, TWO | {"head_m": 47})
    [offer] = chosen.offers()
    assert offer["award"]
    assert codes(offer["deviations"]) == ["head_out_of_reach", "duty_changed"]
    assert "no line with the tag “P-1”" in chosen.read("evaluation/")["errors"][0]
    revise(chosen, TWO, ONE)
    assert (len(chosen.offers(2)), chosen.read("evaluation/")["errors"]) == (1, [])


def test_the_offers_page_lists_an_award_that_a_revision_made_unacceptable(chosen, client, owner):
    def page():
        address = reverse("batches:offers", args=[chosen.read()["id"]])
        return client.get(address, headers={"Accept-Language": "en"}).text

    client.force_login(owner)
    chosen.offer("A", QUOTED | TWO)
    chosen.post(chosen.at("awards/"), {"tag": "P-2"})
    assert "Check before ordering" not in page()
    revise(chosen, TWO | {"head_m": 47})
    assert "not acceptable. Check before ordering: P-2." in page()


def test_a_change_made_on_an_older_state_is_refused_only_where_it_would_overwrite(chosen):
    seen = f"?version={chosen.read()['version']}"
    assert chosen.put(chosen.at(f"lines/1/{seen}"), ONE | {"head_m": 43}).status_code == 200
    assert chosen.put(chosen.at(f"lines/2/{seen}"), TWO | {"head_m": 44}).status_code == 200
    refused = [
        chosen.put(chosen.at(f"lines/1/{seen}"), ONE),
        chosen.post(chosen.at(f"lines/1/choice/{seen}"), {"rank": 1}),
        revise(chosen, ONE, query=seen),
    ]
    assert [each.status_code for each in refused] == [409] * 3
    assert [line["head_m"] for line in chosen.read("bill/")["lines"]] == [43, 44, None]


def test_an_edit_from_a_stale_copy_of_the_batch_keeps_the_one_made_meanwhile(chosen, owner):
    stale = Batch.objects.get()
    line = stale.schedule.lines[1].model_copy(update={"duty": stale.schedule.lines[0].duty})
    chosen.put(chosen.at("lines/1/"), ONE | {"head_m": 43})
    revising.edit_line(stale, 2, line, owner)
    assert [line["head_m"] for line in chosen.read("bill/")["lines"]] == [43, 42, None]


def test_nothing_changes_while_a_revision_runs_and_one_that_fails_loses_nothing(chosen):
    stale = Batch.objects.get()
    revise(chosen, TWO, run_jobs=False)
    assert (
        revise(chosen, ONE).status_code == chosen.put(chosen.at("lines/1/"), ONE).status_code == 409
    )
    assert Batch.objects.get().bill_json == stale.bill_json
    Batch.objects.update(status="failed")
    revise(chosen, ONE)
    assert (pumps(chosen), chosen.read()["revision"]) == ({"P-1": "Beta"}, 2)


def test_a_bill_is_renamed_and_deleted(chosen):
    chosen.offer(tag="P-1")
    assert chosen.put(chosen.at(), {"reference": "Plant 2"}).json()["reference"] == "Plant 2"
    assert chosen.read("bill/")["reference"] == "Plant 2"
    assert chosen.send("delete", chosen.at()).status_code == 204
    assert (Batch.objects.count(), Quotation.objects.count()) == (0, 0)


def test_a_bill_says_when_it_expires_and_work_on_it_puts_that_off(chosen):
    long_ago = timezone.now() - timedelta(days=91)
    Batch.objects.update(finished_at=long_ago, changed_at=long_ago)
    assert chosen.read()["expires_at"][:10] == f"{long_ago + timedelta(days=90):%Y-%m-%d}"
    chosen.offer(tag="P-1")
    apply_retention()
    assert "It will be deleted on" in chosen.client.get(f"/{chosen.at()}").text
    project = chosen.post("projects/", {"name": "Plant"}).json()["id"]
    Batch.objects.update(project=project, changed_at=long_ago)
    apply_retention()
    assert chosen.read()["expires_at"] is None


@pytest.mark.parametrize(
    ("row", "kept"),
    [
        ("P-1;muita;3;Brine;1,2;AISI 316", {"head_m": pytest.approx(25.49, abs=0.01)}),
        ("P-1;10;3;Brine;;AISI 316", {"flow_m3h": 36, "head_m": None}),
    ],
)
def test_a_faulty_row_keeps_what_could_be_read_and_nothing_that_rests_on_its_fault(
    buyer, row, kept
):
    content = f"Tag;Q (L/s);Head (bar);Fluid;SG;Casing material\n{row}".encode()
    buyer.batch = buyer.upload("batches/", content).json()["id"]
    duty = buyer.read("lines/1/")["duty"]
    assert {name: duty.get(name) for name in kept} == kept
    assert (duty["liquid_name"], duty["requirements"]) == ("Brine", {"Casing material": "AISI 316"})


def test_a_mend_outlives_revisions_that_repeat_the_fault(chosen):
    chosen.put(chosen.at("lines/3/"), FAULTY | {"head_m": 42})
    for duties in ((FAULTY, ONE), (ONE, TWO, FAULTY)):
        revise(chosen, *duties)
        assert pumps(chosen)["P-3"] == "Alfa"
        assert chosen.read("bill/")["notes"][-1].endswith("made on the bill: P-3.")
    revise(chosen, ONE, TWO, FAULTY | {"flow_m3h": 55})
    assert pumps(chosen)["P-3"] is None
    assert chosen.read("revisions/")["changes"][0]["lines"][0]["replaces_edit"]


def test_a_revision_says_which_edits_it_replaced(chosen):
    chosen.put(chosen.at("lines/2/"), TWO | {"head_m": 47})
    revise(chosen, ONE | {"head_m": 43}, TWO, FAULTY)
    page = chosen.client.get(f"/batches/{chosen.batch}/", headers={"Accept-Language": "en"})
    assert "replaced what had been edited here on: P-2." in page.text
