"""With no pump, only what was tried and works is advised. The pump is best at 60 m³/h, 50 m."""

import pytest

from selection.search import search
from selection.search.advice import advised_request
from tests.factories import family
from tests.selection.search.helpers import codes


def advice(snapshot):
    assert not snapshot.candidates
    return {each.code: each.params for each in snapshot.advice}


@pytest.mark.parametrize(
    ("flow", "head", "fields", "expected"),
    [
        (120, 50, {"static_head_m": 48}, {"try_parallel": 2}),
        (60, 140, {}, {"try_series": 3}),
        (42, 23, {}, {"try_speed": None}),
        (60, 50, {"poles": 4}, {"try_without": None}),
    ],
)
def test_each_piece_of_advice_finds_a_pump(select, flow, head, fields, expected):
    found = select(flow, head, family(), **fields)
    counts = {code: params.get("count") for code, params in advice(found).items()}
    assert counts == expected
    for each in found.advice:
        assert search(advised_request(found.request, each)).candidates[0].is_sound


def test_too_little_npsh_is_not_answered_with_more_pumps_that_fail_too(select):
    """At the duty it needs 3 m and a margin of 0.6; at no flow still 1.5 and that margin."""
    found = advice(select(60, 50, family(), npsha_m=1.2))
    assert found == {
        "needs_more_npsh": {"gap_m": pytest.approx(2.4, abs=0.011), "pump": "Test Pumps A"}
    }


def test_where_nothing_works_it_says_the_most_head_at_this_flow(select):
    found = advice(select(60, 900, family()))
    assert found["catalogue_reach"]["head_m"] == pytest.approx(50)
    assert list(found) == ["catalogue_reach"]


def test_or_the_most_flow_at_this_head(select):
    reach = advice(select(5000, 50, family()))["catalogue_reach"]
    assert (reach["case"], reach["flow_m3h"]) == ("flow", pytest.approx(60))


def test_or_the_least_flow(select):
    reach = advice(select(0.5, 50, family()))["catalogue_reach"]
    assert (reach["case"], reach["flow_m3h"]) == ("least", pytest.approx(18, rel=1e-3))


def test_or_that_no_pump_is_of_the_kind(select):
    assert codes(select(60, 50, family(), well={"casing_mm": 150}).advice) == ["no_pump_allowed"]


def test_a_list_with_a_pump_has_no_advice(select):
    assert select(60, 50, family()).advice == []


def test_two_filters_that_together_keep_a_pump_out_are_lifted_together(select):
    found = select(60, 50, family(close_coupled=True), phases=3, voltage_v=380)
    assert advice(found)["try_without"]["field"] == "voltage_v phases"
    assert search(advised_request(found.request, found.advice[0])).candidates
