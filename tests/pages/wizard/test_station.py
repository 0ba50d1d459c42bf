"""A demand, a plan and pipe prices, from the form to the results."""

from tests.pages.wizard.pages import address, filled_in, problems, select, selection_at, text_of

TOWN = {"demand.people": "5400", "demand.litres_per_person_day": "150"}
STATION = TOWN | {
    "demand.hours_per_day": "18",
    "installation.source.level_m": "2",
    "installation.discharge.0": "1",
    "installation.discharge.0.material": "pvc-defofo:100",
    "installation.discharge.0.length_m": "400",
    "installation.reservoirs.0": "1",
    "installation.reservoirs.0.level_m": "35",
    "energy.hours_per_year": "6000",
    "energy.tariff_per_kwh": "0,7",
    "plan.0": "1",
    "plan.0.year": "2026",
    "plan.0.flow_m3h": "10",
    "plan.0.flow_m3h_unit": "L/s",
    "economic_diameter.sizes.0": "1",
    "economic_diameter.sizes.0.material": "pvc-defofo:100",
    "economic_diameter.sizes.0.cost_per_m": "90",
    "economic_diameter.sizes.1": "1",
    "economic_diameter.sizes.1.material": "pvc-defofo:150",
    "economic_diameter.sizes.1.cost_per_m": "150",
}


def test_the_first_page_keeps_the_demand_folded(client):
    assert '<details id="demand" class="fold fold-small">' in client.get("/").text
    assert select(client).snapshot.request.demand is None


def test_the_application_chooses_the_kind_and_hidden_boxes_do_not_count(client):
    typed = TOWN | {"demand.hours_per_day": "15", "demand.area_ha": "much", "flow_m3h": ""}
    assert select(client, application="building", **typed).flow_m3h == 54
    assert "A building: 54.00 m³/h" in text_of(
        client.post("/demand/", typed | {"application": "building"})
    )
    lacking = client.post("/", TOWN | {"application": "building", "head_m": "40"})
    assert list(problems(lacking)) == ["Demand › Pumping per day"]


def test_an_edited_demand_changes_the_flow(client):
    typed = filled_in(client.get(address(select(client, "/installation/", **STATION), "edit/")))
    assert select(client, "/installation/", **typed | {"demand.people": "5000"}).flow_m3h == 50


def test_a_size_is_adopted_in_a_click_by_its_owner_alone(as_owner, as_stranger):
    first = select(as_owner, "/installation/", **STATION)
    assert "DN 150 · economic" in text_of(as_owner.get(address(first)))
    assert as_stranger.post(address(first, "sizes/2/adopt/")).status_code == 404
    assert as_owner.post(address(first, "sizes/3/adopt/")).status_code == 404
    second = selection_at(as_owner.post(address(first, "sizes/2/adopt/")).url)
    assert second.snapshot.line_design.discharge.pipes[0].nominal_mm == 150
    assert "DN 150 · economic · adopted" in text_of(as_owner.get(address(second)))
    page = text_of(as_owner.get(address(second, "pumps/1/")))
    assert "Needed L/s" in page
    assert "2026 Design condition 10.00 1" in page


def test_people_are_counted_in_thousands_whatever_the_mark(client):
    for people in ("5.400", "5,400"):
        typed = TOWN | {"demand.people": people, "demand.hours_per_day": "18", "flow_m3h": ""}
        assert select(client, **typed).flow_m3h == 54
