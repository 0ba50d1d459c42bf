"""To a visitor, a family that is not active is one that does not exist."""

import pytest

from catalog.store import save_families
from tests.api.conftest import Api
from tests.factories import family

NAME = "Prototype-X9"
PAGES = [
    "/catalogue/{id}/",
    "/catalogue/{id}/analysis.csv",
    "/equivalents/?pump.family_id={id}",
    "/equivalents/?pump.family_id={id}&pump.diameter_mm=999",
    "/?pump.family_id={id}",
    "/system/?pump.family_id={id}",
    "/installation/?pump.family_id={id}",
]
DUTY = {"flow_m3h": 60, "head_m": 50}


@pytest.fixture
def draft(db):
    save_families([record := family(NAME, active=False), family(manufacturer="Other")])
    return record.id


def reveals(response):
    return NAME.lower() in (response.text + response.get("Content-Disposition", "")).lower()


@pytest.mark.parametrize("page", PAGES)
def test_only_the_signed_in_read_it(client, owner, draft, page):
    hidden = client.get(page.format(id=draft))
    assert not reveals(hidden)
    assert hidden.status_code == client.get(page.format(id=draft + 100)).status_code
    client.force_login(owner)
    assert reveals(client.get(page.format(id=draft)))


@pytest.mark.parametrize("button", [{}, {"add": "energy.load_profile"}])
@pytest.mark.parametrize("page", ["/", "/system/", "/installation/"])
def test_a_visitor_cannot_post_for_it(client, draft, page, button):
    typed = DUTY | {"flow_m3h_unit": "m3/h", "head_m_unit": "m", "pump.family_id": draft}
    response = client.post(page, typed | button)
    assert response.status_code == 200
    assert not reveals(response)


def test_no_list_shows_it(client, draft):
    assert not reveals(client.get("/catalogue/"))
    assert "Test Pumps" not in client.get("/").text


def test_the_api_gives_it_only_for_a_token(owner, draft):
    named = {"pump": {"family_id": draft}}
    for api, status in ((Api(), 401), (Api(owner), 200)):
        answers = [api.get(f"families/{draft}/{part}") for part in ("", "curve/", "analysis/")]
        answers += [api.get("families/", {"active": "false"}), api.post("equivalents/", named)]
        assert {(each.status_code, reveals(each)) for each in answers} == {(status, status == 200)}
    assert Api().post("selections/", DUTY | named).status_code == 401
    assert Api(owner).post("selections/", DUTY | named).status_code == 400
