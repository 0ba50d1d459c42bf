import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.models import ImportJob, ImportPage
from hydraulics.findings import Finding
from service.jobs.runner import execute
from service.models import Holding
from service.quotas import SMALLEST_BYTES
from tests.catalog.importing.charts.sheets import (
    A_PDF,
    at,
    chart,
    curve,
    head,
    impellers,
    page,
    pixel,
    power,
    read_as,
    table,
)
from tests.catalog.importing.samples import catalogue

IMPORTS = "/admin/catalog/importjob/"
UNSURE = ("line_unsure",)


class Review:
    def __init__(self, client):
        self.client, self.job = client, ImportJob.objects.get()
        self.home = f"{IMPORTS}{self.job.pk}/pages/"

    def send(self, action, **fields):
        sent = {name: json.dumps(v) if isinstance(v, list) else v for name, v in fields.items()}
        return self.client.post(f"{self.home}1/correct/", {"action": action, **sent})

    def correct(self, action, **fields):
        answer = self.send(action, **fields)
        assert answer.status_code == 200, answer.json()
        return answer.json()

    def states(self):
        return [mark["state"] for mark in self.client.get(f"{self.home}1/").context["marks"]]

    def accept(self, manufacturer="Sul", **fields):
        address = self.home if self.job.page_count > 1 else f"{self.home}1/"
        fields |= {"import": "", "manufacturer": manufacturer}
        return self.client.post(address, fields, follow=True)


@pytest.fixture
def upload(maria, monkeypatch):
    def send(*pages):
        read_as(monkeypatch, *pages)
        sent = {"file": SimpleUploadedFile("linha.pdf", A_PDF)}
        assert "Waiting for a worker" in maria.post(f"{IMPORTS}add/", sent, follow=True).text
        execute(ImportJob, str(ImportJob.objects.get().pk), watched=False)
        return Review(maria)

    return send


def test_a_booklet_shows_doubtful_pages_first_and_is_accepted_in_one_step(upload, maria):
    review = upload(
        page(chart(*impellers(200))),
        page(number=2, notes=[Finding("needs_ocr")]),
        page(chart(curve("head", doubt=UNSURE), family="BS 65"), number=3),
        page(chart(curve("head"), family="BS 80", speed_rpm=None), number=4),
    )
    shown = maria.get(f"{IMPORTS}{review.job.pk}/change/", follow=True)
    assert [card.page.number for card in shown.context["cards"]] == [3, 4, 1]
    assert ([card.page.number for card in shown.context["empty"]], catalogue()) == ([2], [])
    assert "python run.py --install ocr" in shown.context["troubles"][0].message
    outcome = review.accept(speed_rpm="3.450")
    assert [(f.name, f.impellers[0].speed_rpm) for f in catalogue()] == [
        ("BS 50", 3500),
        ("BS 80", 3450),
    ]
    assert "The line was hard to follow" in outcome.text

    ImportJob.objects.all().delete()
    family = catalogue()[0]
    address = f"/admin/catalog/family/{family.id}/pages/{family.source_pages[0]['key']}/"
    assert address in maria.get(f"/admin/catalog/family/{family.id}/change/").text
    assert maria.get(address).content.startswith(b"\x89PNG")


def test_decisions_survive_a_reload_and_can_be_undone(upload):
    review = upload(page(chart(curve("head", "Ø200", doubt=UNSURE), curve("head", "Ø180", 180))))
    review.correct("decide", ids="0-0-0", decision="accepted")
    review.correct("decide", ids="0-0-1", decision="dropped")
    assert review.states() == ["ready", "dropped"]
    review.correct("reset")
    assert review.states() == ["held", "ready"]
    review.correct("undo")
    review.accept()
    assert [each.diameter_mm for each in catalogue()[0].impellers] == [200]


def test_a_finding_that_was_accepted_follows_the_family(upload):
    review = upload(page(chart(curve("head", "Ø400"))))
    assert "No curve is ready yet" in review.accept().text
    review.correct("decide", ids="0-0-0", decision="accepted")
    review.accept()
    assert [finding["code"] for finding in catalogue()[0].findings] == ["head_implausible"]


def test_a_label_a_speed_and_a_unit_are_corrected(upload):
    misread = [curve(quantity, "Ø700") for quantity in ("head", "efficiency")]
    review = upload(page(chart(*misread, speed_rpm=None)))
    review.correct("label", id="0-0-0", label="200")
    review.correct("chart", chart=0, family="BS 50-200", speed_rpm="3.500")
    review.correct("axis", chart=0, panel=0, measure="flow L/s", first="0", last="100")
    review.accept()
    [family] = catalogue()
    [impeller] = family.impellers
    assert (family.name, impeller.speed_rpm, impeller.diameter_mm) == ("BS 50-200", 3500, 200)
    assert at(impeller.head_m, 180) == pytest.approx(62, abs=0.02)
    assert at(impeller.efficiency_pct, 216) == pytest.approx(75, abs=0.05)


def test_a_correction_of_an_accepted_curve_is_audited_again(upload):
    review = upload(page(chart(curve("head", "Ø200", doubt=UNSURE))))
    review.correct("decide", ids="0-0-0", decision="accepted")
    review.correct("axis", chart=0, panel=0, measure="head ft", first="0", last="80")
    assert review.states() == ["held"]


def test_a_chart_that_was_not_found_is_entered_by_clicks(upload):
    review = upload(page(drawn=[curve("head"), curve("npshr")], notes=[Finding("needs_ocr")]))
    flow = {"flow_first": "0", "flow_last": "100", "flow_unit": "m3/h"}
    ticks = [[100, 400], [600, 400], [100, 400], [100, 80]]
    review.correct("calibrate", clicks=ticks, measure="head m", first="0", last="80", **flow)
    near = [[x, y + 3] for x, y in (pixel("head", q, head(q)) for q in (0, 40, 80))]
    assert (
        review.correct("trace", chart=0, panel=0, clicks=near, snap="on")["focus"] == "label-0-0-0"
    )
    ticks = [[100, 860], [100, 740]]
    review.correct("calibrate", chart=0, clicks=ticks, measure="npshr m", first="0", last="10")
    review.correct("trace", chart=0, panel=1, clicks=[[200, 834.08], [350, 824], [500, 805.28]])
    review.correct("chart", chart=0, family="BS 50", speed_rpm="3500")
    review.accept()
    [impeller] = catalogue()[0].impellers
    assert at(impeller.head_m, 50) == pytest.approx(62, abs=0.25)
    assert at(impeller.npshr_m, 70) == pytest.approx(3.96, abs=0.01)


def test_a_curve_is_retraced_dragged_and_moved_to_another_axis(upload):
    review = upload(page(chart(curve("head", doubt=UNSURE), curve("power"), curve("npshr"))))
    review.correct("points", id="0-0-0", points=[[100, 112], [300, 137.6], [500, 214.4]])
    assert review.states()[0] == "held"
    review.correct(
        "trace", id="0-0-0", chart=0, panel=0, clicks=[[100, 112], [300, 137.6], [500, 214.4]]
    )
    assert review.states() == ["ready"] * 3
    review.correct("move", id="0-2-0", to="1")
    assert review.states() == ["ready", "held", "held", "dropped"]


def test_a_tables_figure_is_retyped(upload):
    review = upload(page(table(("table_unsure",), XA10=1)))
    rows = "Model; Flow (m3/h); Head (m)\nXA10; 0; 72\nXA10; 40; 65.5\nXA10; 80; 46"
    review.correct("table", table=0, rows=rows, speed_rpm="3500")
    review.correct("decide", ids="t0", decision="accepted")
    review.accept()
    assert catalogue()[0].impellers[0].head_m == [[0, 72], [40, 65.5], [80, 46]]


def test_a_bad_correction_is_refused_and_changes_nothing(upload):
    review = upload(page(chart(*impellers(200))))
    axis, before = {"chart": 0, "panel": 0, "measure": "head m"}, ImportPage.objects.get().reading
    for action, fields, words in [
        ("chart", {"chart": 0, "speed_rpm": "fast"}, "not a number"),
        ("chart", {"chart": 0, "speed_rpm": "5"}, "from 50 to 50,000"),
        ("chart", {"chart": 3}, "no longer on this page"),
        ("decide", {"ids": "0-0-0 9-9-9", "decision": "dropped"}, "no longer on this page"),
        ("axis", axis | {"first": "5", "last": "5"}, "a different value"),
        ("axis", axis | {"first": "0", "last": "5", "log": "on"}, "above zero"),
        ("axis", axis | {"first": "0", "last": "5", "measure": "head kW"}, "Choose a unit"),
        ("axis", axis | {"first": "0", "last": "5", "measure": "power kW"}, "first panel"),
        (
            "calibrate",
            {"clicks": [[0, 0], [9, 9]], "measure": "head m", "first": 0, "last": 1},
            "each axis",
        ),
        ("trace", axis | {"clicks": [[5, 5], [5, 9]], "snap": "on"}, "well apart"),
        ("trace", axis | {"clicks": [[5, 5], [5, 9]]}, "well apart"),
        ("points", {"id": "0-0-0", "points": [[1, float("nan")], [2, 2]]}, "points on the picture"),
        ("points", {"id": "0-0-0", "points": [1, 2]}, "points on the picture"),
    ]:
        assert words in review.send(action, **fields).json()["error"]
    assert ImportPage.objects.get().reading == before


def test_a_pages_text_stays_text(upload):
    review = upload(page(chart(curve("head", "<b>X1</b>"), family="<i>F1</i>")))
    shown = review.client.get(f"{review.home}1/").text
    assert "&lt;b&gt;X1" in shown
    assert "<b>X1" not in shown
    assert "<i>F1" not in shown


def test_a_colleague_can_take_over_a_review_and_a_visitor_cannot(upload, paulo, client):
    home = upload(page(chart(curve("head", doubt=UNSURE)))).home
    parts = ("1/", "1/picture/", "questions/")
    assert {paulo.get(home + part).status_code for part in parts} == {200}
    assert all("/login/" in client.get(home + part).url for part in parts)
    assert "/login/" in client.post(f"{home}1/correct/", {"action": "undo"}).url


def test_pages_and_their_undo_history_count_as_storage(upload, settings):
    def is_counted():
        [row] = ImportPage.objects.all()
        stored = len(row.picture) + len(json.dumps([row.reading, row.earlier]))
        counted = Holding.objects.get(item=review.job.pk).size - SMALLEST_BYTES
        return counted == pytest.approx(stored, rel=0.1)

    review = upload(page(chart(*impellers(200))))
    assert is_counted()
    for decision in ("accepted", "dropped") * 3:
        review.correct("decide", ids="0-0-0", decision=decision)
    assert is_counted()

    settings.RECALQUE_STORAGE_MB = {"user": 0.001}
    refused = review.send("reset")
    assert "MB of storage" in refused.json()["error"]
    review.correct("undo")
    assert (is_counted(), len(ImportPage.objects.get().earlier)) == (True, 5)


def asked(review, skip=0):
    return review.client.get(f"{review.home}questions/?skip={skip}").context


def answer(review, shown=None, **fields):
    """With what the boxes hold already, unless `fields` says otherwise."""
    shown = shown or asked(review)
    filled = {field.name: field.value() for field in shown["form"]}
    sent = filled | {"key": shown["question"].key, "version": shown["version"]} | fields
    return review.client.post(f"{review.home}questions/", sent, follow=True)


def test_an_answer_serves_the_booklets_other_pages_but_not_what_they_state(upload):
    guessed = ("unit_guessed", {"quantity": "flow", "unit": "m3/h"})
    silent = [
        page(chart(curve("head", doubt=guessed), family=f"BS {n}", speed_rpm=None), number=n)
        for n in (1, 2)
    ]
    review = upload(*silent, page(chart(curve("head"), family="BS 3", speed_rpm=1750), number=3))
    assert (asked(review)["count"], asked(review)["form"]["answer"].value()) == (2, "m3/h")
    answer(review, answer="L/s")
    assert "rpm" in answer(review, answer="3").text
    assert answer(review, answer="3.450").context["question_count"] == 0
    review.accept()
    found = [(f.impellers[0].speed_rpm, f.impellers[0].head_m[-1][0]) for f in catalogue()]
    assert found == [(3450, 288), (3450, 288), (1750, 80)]


def own_power(size):
    return curve("power", f"Ø{size}", size, is_labelled=True)


def test_labels_are_typed_once_in_order_and_a_labelled_power_keeps_its_pump(upload):
    unsure = ("label_unsure", {"label": "Ø180"})
    stray = curve("head", "", 120, doubt=("no_label",))
    heads = curve("head", "Ø180", 200, doubt=unsure), curve("head", "Ø200", 180), stray
    review = upload(page(chart(*heads, own_power(200), own_power(180))))
    assert asked(review)["form"]["answer"].value() == "Ø180; Ø200; "
    assert "Give 3 labels" in answer(review, answer="200; 180").text
    assert "the same label" in answer(review, answer="200; Ø200; -").text
    answer(review, answer="200; 180; -")
    review.accept()
    for impeller in catalogue()[0].impellers:
        size = impeller.diameter_mm
        assert at(impeller.head_m, 40) == pytest.approx(head(40, size), rel=0.002)
        assert at(impeller.power_kw, 40) == pytest.approx(power(40, size), rel=0.002)


def test_relabelling_one_head_moves_no_other_pumps_power(upload):
    heads = curve("head", "Ø180", 200), curve("head", "", 180)
    review = upload(page(chart(*heads, own_power(200), own_power(180))))
    review.correct("label", id="0-0-0", label="Ø200")
    review.correct("label", id="0-0-1", label="Ø180")
    review.accept()
    powers = [at(each.power_kw, 40) for each in catalogue()[0].impellers]
    assert powers == pytest.approx([power(40, 180), power(40, 200)], rel=0.002)


def test_the_best_answers_are_accepted_as_they_stand_or_left_out(upload):
    whose = ("label_unsure", {"label": "Ø200"})
    curves = curve("head", "Ø200", doubt=UNSURE), curve("power", "Ø200", doubt=whose)
    review = upload(page(chart(*curves, curve("npshr", doubt=("odd_shape",)))))
    assert [asked(review, n)["question"].kind for n in range(3)] == ["owner", "curves", "curves"]
    answer(review)
    answer(review)
    answer(review, leave_out="")
    assert review.states() == ["ready", "ready", "dropped"]
    review.correct("undo")
    assert review.states() == ["ready", "ready", "held"]


def test_a_tables_doubtful_row_is_left_out_alone(upload):
    review = upload(page(table(("table_unsure", {"row": "B2"}), A1=1, B2=0.8), speed_rpm=3500))
    assert [name for name, _ in asked(review)["rows"]] == ["B2"]
    answer(review, leave_out="")
    review.accept()
    assert [family.name for family in catalogue()] == ["A1"]


def test_a_tab_with_stale_data_changes_nothing(upload):
    review = upload(page(chart(curve("head", "Ø200", doubt=UNSURE))))
    stale = asked(review)
    version = review.correct("label", id="0-0-0", label="Ø201", version=stale["version"])["version"]
    refused = review.send("label", id="0-0-0", label="Ø200", version=stale["version"])
    assert "another tab" in refused.json()["error"]
    assert "another tab" in answer(review, stale).text
    review.correct("decide", ids="0-0-0", decision="accepted", version=version)
    review.accept()
    assert catalogue()[0].impellers[0].diameter_mm == 201
