"""The example is a textbook line: 51.13 m of total head, losses of 0.36 and 12.77 m."""

import pytest

from pages.wizard.forms.draft import MAX_ROWS, Draft
from pages.wizard.forms.request import InstallationForm
from pages.wizard.sketch import sketch_of_draft
from tests.pages.wizard.pages import address, filled_in, problems, select, text_of

PATH = "/installation/"


@pytest.fixture
def example(client):
    return filled_in(client.get(f"{PATH}?example"))


def totals(client, typed):
    return text_of(client.post(f"{PATH}totals/", typed))


def test_the_totals_show_the_examples_head_losses_and_npsh(client, example):
    shown = totals(client, example | {"installation.atmosphere": "textbook"})
    assert "Total head 51.13 m NPSH available 5.13 m Static head 38.00 m" in shown
    assert "Suction loss 0.36 m DN 100" in shown
    assert "Discharge loss 12.77 m DN 75" in shown


def test_npsh_is_known_as_soon_as_the_suction_is(client, example):
    later = ("installation.discharge.0.", "installation.reservoirs.0.")
    so_far = {name: text for name, text in example.items() if not name.startswith(later)}
    shown = totals(client, so_far | {"installation.atmosphere": "textbook"})
    assert "Total head — NPSH available 5.13 m" in shown
    assert "Discharge loss —" in shown
    assert "Discharge pipe 1 › Length Reservoir 1 › Liquid level" in shown


def test_a_mistake_in_the_preferences_does_not_hide_the_totals(client, example):
    mistakes = {"energy.years": "many", "npsh_margin_ratio": "0.1", "manufacturers": "Nobody"}
    assert "Total head 51.13 m" in totals(client, example | mistakes)


def test_a_number_that_cannot_be_read_gives_no_total(client, example):
    shown = totals(client, example | {"installation.discharge.0.length_m": "1.300"})
    assert "Total head —" in shown
    assert "Discharge pipe 1 › Length : “1.300” is ambiguous" in shown


@pytest.mark.parametrize(("level", "is_flooded"), [("96", False), ("103", True)])
def test_the_sketch_draws_the_source_above_or_below_the_pump(client, example, level, is_flooded):
    typed = example | {"installation.source.level_m": level}
    sketch = sketch_of_draft(InstallationForm(Draft.of(typed)).parts["installation"])
    assert (sketch.source.y < sketch.pump.y) == is_flooded
    assert sketch.reservoirs[0].y < min(sketch.source.y, sketch.pump.y)


def test_a_blank_form_has_a_pipe_on_each_side_and_a_reservoir(client):
    shown = text_of(client.get(PATH, {"flow_m3h": "30", "energy.load_profile.0": "1"}))
    assert all(row in shown for row in ("Suction pipe 1", "Discharge pipe 1", "Reservoir 1"))


def test_adding_and_removing_a_row_keeps_the_rest(client, example):
    added = filled_in(client.post(PATH, example | {"add": "installation.discharge"}))
    assert "installation.discharge.1.length_m" in added
    removed = filled_in(client.post(PATH, added | {"remove": "installation.discharge.1"}))
    assert removed == example | {"csrfmiddlewaretoken": removed["csrfmiddlewaretoken"]}


def test_an_error_finds_its_row_after_another_was_removed(client, example):
    fittings = "installation.suction.0.fittings"
    typed = filled_in(client.post(PATH, example | {"remove": f"{fittings}.0"}))
    response = client.post(PATH, typed | {f"{fittings}.2.count": "0"})
    assert problems(response) == {"Suction pipe 1 › Fitting 2 › How many": "Must be at least 1."}


def test_a_fitting_left_blank_is_ignored(client, example):
    made = select(client, PATH, **example, **{"installation.suction.0.fittings.7": "1"})
    assert made.head_m == pytest.approx(51.13, abs=0.01)


def test_errors_name_boxes_by_their_labels(client, example):
    response = client.post(PATH, example | {"installation.suction.0.fittings.0.k": "2"})
    assert list(problems(response).values()) == [
        "Give exactly one of: “Equivalent length”, “or K”."
    ]


def test_the_results_show_the_lines_working(client, example):
    shown = text_of(client.get(address(select(client, PATH, **example))))
    assert "Suction head 4.36 m Discharge head 46.77 m Total head 51.13 m" in shown
    assert "DN 75 (suggested)" in shown


def test_system_points_are_pasted_in_any_unit(client):
    """H = 20 + 0.1Q², with Q in L/s."""
    typed = {"system.points": "0\t20\n10; 30\n20,0 60,0", "system.points_flow_unit": "L/s"}
    made = select(client, "/system/", flow_m3h="54", **typed)
    assert made.head_m == pytest.approx(42.5, abs=0.01)


def test_a_system_curve_is_drawn_as_it_is_typed(client):
    typed = {"flow_m3h": "50", "system.static_head_m": "30", "system.k": "0,01"}
    response = client.post("/system/totals/", typed)
    assert "Total head 55.00 m" in text_of(response)
    assert "Q (m³/h)" in response.text


def test_a_bad_point_is_named_by_its_line(client):
    response = client.post("/system/", {"flow_m3h": "54", "system.points": "0 20\n10"})
    [message] = problems(response).values()
    assert message.startswith("Line 2: Write two numbers")


def test_too_many_rows_are_refused(client):
    rows = {f"installation.suction.{index}": "1" for index in range(MAX_ROWS + 1)}
    assert client.post(PATH, rows).status_code == 400


@pytest.mark.parametrize(("lists", "rows"), [(1, 22), (6, 20)])
def test_far_more_pipes_than_a_request_takes_are_refused_before_they_are_drawn(client, lists, rows):
    form = {f"system.branches.{one}": "1" for one in range(lists)}
    form |= {f"{path}.pipes.{row}": "1" for path in form for row in range(rows)}
    assert client.post("/system/", form).status_code == 400


@pytest.mark.parametrize(("depth", "status"), [(32, 200), (33, 400)])
def test_resistances_nested_to_any_depth_give_a_page_or_a_refusal(client, depth, status):
    rows = {"system" + ".series.0" * level: "1" for level in range(1, depth + 1)}
    assert client.post("/system/", rows).status_code == status
