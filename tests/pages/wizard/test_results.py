import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from catalog.models import Family, Manufacturer
from catalog.store import save_families
from tests.factories import family
from tests.pages.wizard.pages import PORTUGUESE, address, select, selection_at, text_of


def listed(client, selection, **query):
    return [pump.family.name for pump in client.get(address(selection), query).context["pumps"]]


def csv_rows(response, delimiter=","):
    text = response.content.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text), delimiter=delimiter))


def test_each_pump_says_why_it_ranks_where_it_does(as_owner, selection):
    shown = text_of(as_owner.get(address(selection)))
    assert "The highest score: 75.0 % of the shaft power does useful work." in shown
    assert "points behind" not in shown


def test_a_list_ranked_by_price_says_so(as_owner):
    made = select(as_owner, rank_by="price")
    assert listed(as_owner, made)[:2] == ["Wide", "Exact"]
    assert "Ranked by price, not by its score." in text_of(as_owner.get(address(made)))


def test_a_near_miss_says_by_how_much(as_owner, selection):
    """Weak gives 43.75 − 35 × 0.25 × 0.9² = 36.66 m."""
    shown = text_of(as_owner.get(address(selection)))
    assert "it gives 36.66 m, 3.84 m (9.5 %) short." in shown


def test_near_misses_past_the_first_few_link_to_their_own_pages(client):
    save_families([family(f"Weak {head}", head=head) for head in range(28, 35)])
    made = select(client)
    page = client.get(address(made)).text
    for place, miss in enumerate(made.snapshot.rejected, start=1):
        assert f'near-misses/{place}/">Test Pumps {miss.family.name}</a>' in page
    assert "4 more near misses" in page


def test_what_was_not_given_is_said_to_be_assumed_or_unchecked(client):
    shown = text_of(client.get(address(select(client))))
    assert "Static head 0.0 m (assumed)" in shown
    assert "unknown, so cavitation is not checked" in shown


def test_demonstration_pumps_are_labelled_on_every_page_and_export(client):
    save_families([family("Made up", manufacturer="Demo", is_demo=True)])
    made = select(client)
    last = len(made.snapshot.candidates)
    for rest in (f"pumps/{last}/", f"compare/?rank=1&rank={last}", "pumps.csv"):
        assert "Demonstration data" in client.get(address(made, rest)).text
    assert "Demo Made up fictional" in text_of(client.get(address(made)))


@pytest.mark.parametrize(
    ("order", "names"),
    [
        ("name", ["Wide", "Exact", "Narrow", "Wider", "Widest"]),
        ("-bep", ["Narrow", "Exact", "Wide", "Wider", "Widest"]),
        ("-efficiency", ["Exact", "Wide", "Wider", "Narrow", "Widest"]),
    ],
)
def test_the_list_sorts_by_a_column(as_owner, selection, order, names):
    assert listed(as_owner, selection, sort=order) == names


def test_unknown_figures_sort_last_either_way(as_owner, selection):
    assert listed(as_owner, selection, sort="price")[:2] == ["Wide", "Exact"]
    assert listed(as_owner, selection, sort="-price")[:2] == ["Exact", "Wide"]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ({"manufacturer": "Other Pumps"}, {"Wide"}),
        ({"min_efficiency": "72,5"}, {"Exact", "Wide"}),
        ({"poles": "4"}, set()),
        ({"max_motor": "11", "max_motor_unit": "kW"}, {"Exact", "Wide", "Wider", "Narrow"}),
        ({"preferred": "on"}, {"Exact", "Wide", "Wider"}),
    ],
)
def test_the_list_is_filtered(as_owner, selection, query, names):
    assert set(listed(as_owner, selection, **query)) == names


def test_a_filter_that_cannot_be_read_is_reported(as_owner, selection):
    response = as_owner.get(address(selection), {"min_efficiency": "high", "sort": "nonsense"})
    assert "“high” is not a number." in text_of(response)


def test_results_are_shown_in_the_units_chosen(as_owner, selection):
    wanted = {"flow": "gpm", "head": "ft", "power": "kW", "next": address(selection)}
    shown = text_of(as_owner.post("/units/", wanted, follow=True))
    assert "Pumps for 237.8 gpm at 132.9 ft" in shown
    assert "75.0 7.94 11 " in shown


def test_choosing_units_returns_only_to_this_site(client):
    assert client.post("/units/", {"flow": "pints", "next": "//example.org/"}).url == "/"


def test_the_csv_holds_the_list_as_filtered(as_owner, selection):
    response = as_owner.get(address(selection, "pumps.csv"), {"min_efficiency": "74"})
    [row] = csv_rows(response)
    assert (row["Family"], float(row["Price (R$)"])) == ("Exact", 7777)
    assert float(row["Shaft power (kW)"]) == pytest.approx(7.943, abs=0.005)


def test_the_portuguese_csv_suits_a_brazilian_spreadsheet(as_owner, selection):
    row = csv_rows(as_owner.get(address(selection, "pumps.csv"), headers=PORTUGUESE), ";")[0]
    assert row["Potência no eixo (kW)"].startswith("7,94")


def test_the_workbook_holds_the_pumps_the_duty_and_the_near_misses(as_owner):
    made = select(as_owner, reference="=1+1")
    content = as_owner.get(address(made, "pumps.xlsx")).content
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    pumps, duty, misses = (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
    assert dict(zip(*pumps[:2], strict=True))["Motor (cv)"] == 15
    assert dict(duty)["Flow (m³/h)"] == 54
    assert dict(duty)["Tag or reference"].endswith("=1+1")
    assert misses[1][0] == "Test Pumps Weak"


def test_four_pumps_are_compared_on_one_chart(as_owner, selection):
    response = as_owner.get(address(selection, "compare/"), {"rank": [1, 2, 3, 5]})
    assert [pump.rank for pump in response.context["pumps"]] == [1, 2, 3, 5]
    assert "Efficiency 75.0 % 72." in text_of(response)
    assert response.text.count('<figure class="chart') == 1


@pytest.mark.parametrize("ranks", [[], [1], [1, 2, 3, 4, 5], [1, 99]])
def test_too_few_or_too_many_to_compare_is_explained(as_owner, selection, ranks):
    response = as_owner.get(address(selection, "compare/"), {"rank": ranks}, follow=True)
    assert "Tick 2 to 4 pumps to compare." in text_of(response)


def test_a_count_that_the_search_cut_short_is_shown_as_a_least_number(client):
    made = select(client)
    made.snapshot_json = made.snapshot.model_copy(update={"all_examined": False}).stored_json()
    made.save()
    assert "5+ pumps meet the duty" in text_of(client.get(address(made)))


def test_a_short_list_can_be_lengthened(client):
    made = select(client, limit="2")
    assert "The best 2 of 5 are listed." in text_of(client.get(address(made)))
    longer = selection_at(client.post(address(made, "rerun/"), {"widen": "list"}).url)
    assert len(longer.snapshot.candidates) == 5


@pytest.mark.parametrize(
    ("duty", "how"), [({"flow_m3h": "250"}, "parallel"), ({"head_m": "120"}, "series")]
)
def test_a_duty_that_no_pump_meets_is_one_click_from_several_pumps(client, duty, how):
    made = select(client, **duty)
    assert "No pump meets the duty" in text_of(client.get(address(made)))
    widened = selection_at(client.post(address(made, "rerun/"), {"widen": how}).url)
    assert widened.snapshot.candidates[0].group.arrangement == how


def test_a_head_too_low_for_any_trim_is_one_click_from_a_drive(client):
    made = select(client, flow_m3h="36", head_m="18")
    widened = selection_at(client.post(address(made, "rerun/"), {"widen": "speed"}).url)
    assert widened.snapshot.candidates[0].uses_drive


def test_an_empty_catalogue_says_what_to_do(client):
    Family.objects.all().delete()
    Manufacturer.objects.all().delete()
    assert "import a manufacturer's curves first" in text_of(client.get(address(select(client))))


def test_a_longer_list_takes_no_more_queries(as_owner, django_assert_max_num_queries):
    save_families([family(f"Copy {number}") for number in range(30)])
    made = select(as_owner, limit="30")
    with django_assert_max_num_queries(8):
        assert len(listed(as_owner, made)) == 30


def test_models_with_the_same_curves_share_a_row(client):
    save_families([family(name, manufacturer="Twins", flow=54, head=41) for name in ("CR", "CRN")])
    made = select(client)
    response = client.get(address(made))
    rows = {pump.family.name: twins for pump, twins in response.context["rows"]}
    assert ([twin.family.name for twin in rows["CR"]], "CRN" in rows) == (["CRN"], False)
    assert f"Same curves: CRN (#{rows['CR'][0].rank})" in text_of(response)


def test_a_row_says_why_it_ranks_later(client):
    save_families([family("Deep", flow=54, head=41, pump_type="borehole")])
    assert "Deep Only under water" in text_of(client.get(address(select(client))))


def test_advice_is_a_button_that_finds_the_pump_that_it_names(client):
    made = select(client, head_m="150")
    assert "3 pumps in series would meet the duty" in text_of(client.get(address(made)))
    again = client.post(address(made, "rerun/"), {"widen": "series"}, follow=True)
    assert {pump.group.count for pump in again.context["pumps"]} == {3}
