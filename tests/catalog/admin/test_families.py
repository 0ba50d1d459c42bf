from dataclasses import replace

import pytest

from catalog.models import Family, FamilyRevision, Manufacturer
from catalog.store import load_families, save_families
from catalog.upkeep import save_family
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from tests.catalog.admin.editing import FAMILIES, LARGEST, errors, offered, said, stored, submit
from tests.factories import family, similar_impeller


def doubtful(name):
    """Its power is in cv but stored as kW: 10.9 kW is right at the best point."""
    powers = [[0, 8], [45, 13.5], [90, 16.3]]
    return family(name, impellers=[similar_impeller(200, power_kw=powers)])


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", ["Slow", "A", "Doubtful", "Old"]),
        ("q=acme+slo", ["Slow"]),
        ("active__exact=0", ["Old"]),
        ("findings=some", ["Doubtful"]),
        ("findings=none&active__exact=1", ["Slow", "A"]),
        ("speed=1750.0", ["Slow"]),
        ("impeller_type__exact=open", ["Slow"]),
    ],
)
def test_the_list_is_searched_and_filtered(maria, pump, query, names):
    slow = family("Slow", speed=1750, manufacturer="Acme", impeller_type="open")
    save_families([slow, family("Old", active=False)])
    save_family(doubtful("Doubtful"))
    assert [row.name for row in maria.get(f"{FAMILIES}?{query}").context["cl"].result_list] == names


def test_the_list_takes_no_more_queries_for_more_families(maria, django_assert_max_num_queries):
    save_families([family(f"F{number}") for number in range(40)])
    with django_assert_max_num_queries(14):
        assert "160–200" in maria.get(FAMILIES).text


def test_a_familys_page_shows_its_chart_and_findings(maria):
    record = doubtful("<b>B</b>")
    save_family(record)
    page = maria.get(f"{FAMILIES}{record.id}/change/").text
    assert "ρgQH/η" in page
    assert "Ø200" in page
    assert "<b>B" not in page


def test_a_family_made_from_nothing_is_selected(maria):
    maker = Manufacturer.objects.create(name="Acme")
    added = submit(maria, f"{FAMILIES}add/", manufacturer=maker.pk, name="X", _save="")
    assert offered() == []
    points = "0\t62,5\n45\t55,47\t70,3\n60\t50\t75\n90\t34,38\t56,3"
    first = added.redirect_chain[-1][0]
    assert errors(submit(maria, first, diameter_mm="200", speed_rpm="3500", points=points)) == {}
    (found,) = offered()
    assert (found.family.name, found.efficiency_pct) == ("X", pytest.approx(75, abs=0.1))


def test_attributes_take_decimal_commas_and_leave_the_curves_alone(maria, pump, home):
    submit(maria, f"{home}change/", name="B", max_pressure_bar="12,5", max_temperature_c="-10")
    assert stored(pump) == replace(pump, name="B", max_pressure_bar=12.5, max_temperature_c=-10)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"max_speed_rpm": "3.600"}, "max_speed_rpm"),
        ({"max_pressure_bar": "nan"}, "max_pressure_bar"),
        ({"min_diameter_mm": "-1"}, "min_diameter_mm"),
        ({"min_diameter_mm": "250"}, "__all__"),
        ({"min_speed_rpm": "3000", "max_speed_rpm": "2000"}, "__all__"),
        ({"name": "Other"}, "__all__"),
        ({"name": " "}, "name"),
    ],
)
def test_a_wrong_attribute_is_refused(maria, pump, home, change, field):
    save_families([family("Other")])
    assert field in errors(submit(maria, f"{home}change/", **change))
    assert stored(pump) == pump


def test_saving_without_a_change_makes_no_revision(maria, home):
    for page in ("change/", LARGEST, "curves/3500_1_0_1/"):
        assert errors(submit(maria, home + page)) == {}
    assert not FamilyRevision.objects.exists()


def test_invented_curves_cannot_be_put_under_a_real_name(maria, pump):
    demo = family("D", manufacturer="Demo X", is_demo=True)
    save_families([demo])
    real = Manufacturer.objects.get(is_demo=False).pk
    for page in ("change/", "copy/"):
        moved = submit(maria, f"{FAMILIES}{demo.id}/{page}", manufacturer=real, name="E")
        assert list(errors(moved)) == ["manufacturer"]


def test_a_copy_has_everything_and_waits_to_be_activated(maria, pump, home):
    submit(maria, f"{home}copy/", name="B")
    copies = load_families(Family.objects.filter(name="B"))
    assert copies == [replace(pump, name="B", active=False)]
    assert [found.family.name for found in offered()] == ["A"]


def test_a_copy_never_replaces_a_namesake(maria, home):
    other = family("B", head=30)
    save_families([other])
    assert "already" in errors(submit(maria, f"{home}copy/", name="B"))["__all__"]
    assert stored(other) == other


def test_a_retired_family_leaves_new_selections_but_not_stored_ones(maria, pump):
    def act(action):
        return maria.post(FAMILIES, {"action": action, "_selected_action": pump.id}, follow=True)

    kept = create_selection(SelectionRequest.parse({"flow_m3h": 60, "head_m": 50}))
    before = kept.snapshot_json
    assert said(act("retire")) == "Families retired: 1."
    assert offered() == []
    kept.refresh_from_db()
    assert kept.snapshot_json == before
    act("reactivate")
    assert len(offered()) == 1


def test_only_the_chosen_families_are_exported(maria, pump):
    save_families([family("Other")])
    exported = maria.post(FAMILIES, {"action": "export_csv", "_selected_action": pump.id}).text
    assert "Test Pumps,A," in exported
    assert "Other" not in exported
