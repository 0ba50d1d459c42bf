"""Who may read and change a selection, and who sees prices."""

import io
import re

import pytest
from django.test import Client
from python_calamine import CalamineWorkbook

from pages.wizard import urls
from selection.models import Selection
from tests.pages.wizard.pages import DUTY, address, problems, select, selection_at, text_of

PAGES = ["", "pumps.csv", "pumps.xlsx", "compare/?rank=1&rank=2", "edit/"] + [
    f"{folder}/1/{name}"
    for folder in ("pumps", "near-misses")
    for name in ("", "analysis.csv", "epanet.inp")
]
PAGES.append("pumps/1/trip/")
CHANGES = ["rerun/", "file/", "share/", "sizes/1/adopt/", "delete/"]
PRICED_PAGES = ["", "pumps.csv", "pumps.xlsx", "compare/?rank=1&rank=2", "pumps/1/"]
PRICED_PAGES += ["pumps/1/?diameter_mm=190"]
PRICE = re.compile(r"(?<![\d.])7,?777(?!\d)|Life-cycle cost")


def shows_prices(response):
    assert response.status_code == 200
    if "spreadsheetml" in response["Content-Type"]:
        book = CalamineWorkbook.from_filelike(io.BytesIO(response.content))
        return bool(PRICE.search(str(book.get_sheet_by_index(0).to_python())))
    return bool(PRICE.search(text_of(response)))


def statuses(client, selection):
    return {client.get(address(selection, rest)).status_code for rest in PAGES}


@pytest.fixture
def link(as_owner, selection):
    return as_owner.post(address(selection, "share/"), follow=True).context["share_link"]


def test_these_tests_cover_every_route_of_a_selection():
    routes = {re.sub("<int:.*?>", "1", str(route.pattern)) for route in urls._selection}
    assert routes == {rest.partition("?")[0] for rest in PAGES + CHANGES}


def test_only_its_owner_reads_a_selection(client, as_owner, as_stranger, selection):
    assert statuses(as_owner, selection) == {200}
    assert statuses(as_stranger, selection) == {404}
    assert statuses(client, selection) == {404}


def test_a_visitors_selection_is_that_browsers_alone(client, as_stranger):
    made, other_visitor = select(client), Client()
    select(other_visitor)
    assert statuses(client, made) == {200}
    for other in (other_visitor, Client(), as_stranger):
        assert statuses(other, made) == {404}
        assert str(made.pk) not in other.get("/").text


def test_an_administrator_is_a_stranger_too(admin_client, selection):
    assert statuses(admin_client, selection) == {404}


@pytest.mark.parametrize("rest", CHANGES)
def test_nobody_else_changes_a_selection_even_with_its_link(
    client, as_stranger, selection, link, rest
):
    before = list(Selection.objects.values())
    for other in (client, as_stranger):
        other.get(link)
        response = other.post(address(selection, rest), {"revoke": "", "copy": ""})
        assert response.status_code == 404 or response.url.startswith("/accounts/login/")
    assert list(Selection.objects.values()) == before


@pytest.mark.parametrize("rest", CHANGES)
def test_a_change_needs_a_post_with_its_token(as_owner, owner, selection, rest):
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(owner)
    assert as_owner.get(address(selection, rest)).status_code == 405
    assert strict.post(address(selection, rest)).status_code == 403


def test_a_link_opens_every_page_until_it_is_revoked(client, as_owner, selection, link):
    assert "Shared with you" in text_of(client.get(link, follow=True))
    assert statuses(client, selection) == {200}
    assert link not in client.get(address(selection)).text
    as_owner.post(address(selection, "share/"), {"revoke": ""})
    assert statuses(client, selection) == {404}
    assert client.get(link).status_code == 404


def test_a_new_link_does_not_bring_back_holders_of_the_old(client, as_owner, selection, link):
    client.get(link)
    as_owner.post(address(selection, "share/"), {"revoke": ""})
    as_owner.post(address(selection, "share/"))
    assert client.get(address(selection)).status_code == 404


def test_a_link_opens_no_other_selection(client, as_owner, link):
    client.get(link)
    assert client.get(address(select(as_owner))).status_code == 404


@pytest.mark.parametrize("rest", PRICED_PAGES)
def test_prices_are_for_the_signed_in_owner_alone(
    client, as_owner, as_stranger, selection, link, rest
):
    assert shows_prices(as_owner.get(address(selection, rest)))
    for other in (client, as_stranger):
        other.get(link)
        assert not shows_prices(other.get(address(selection, rest)))
    assert not shows_prices(client.get(address(select(client), rest)))


def test_sorting_by_price_tells_a_visitor_nothing(client, selection, link):
    client.get(link)
    pumps = client.get(address(selection), {"sort": "price"}).context["pumps"]
    assert [pump.rank for pump in pumps] == [1, 2, 3, 4, 5]


def test_a_visitor_cannot_rank_by_price(client, as_owner):
    assert 'value="price"' in as_owner.get("/").text
    assert 'value="price"' not in client.get("/").text
    refused = client.post("/", DUTY | {"rank_by": "price"})
    assert problems(refused)["Rank by"].startswith("Sign in to rank by price")


def test_signing_in_keeps_a_visitors_selections_and_offers_their_prices(client, owner):
    made = select(client)
    client.post("/accounts/login/", {"username": "owner", "password": "owner-password"})
    assert list(owner.selections.all()) == [made]
    assert "made before you signed in" in text_of(client.get(address(made)))
    again = client.post(address(made, "rerun/"), follow=True)
    assert shows_prices(again)
    assert "made before you signed in" not in text_of(again)
    client.post("/accounts/logout/")
    assert statuses(client, made) == {404}


def test_a_what_if_kept_by_a_links_holder_is_theirs_and_has_no_prices(client, selection, link):
    client.get(link)
    kept = selection_at(client.post(address(selection, "pumps/1/?diameter_mm=190")).url)
    assert (kept.owner, kept.project, kept.snapshot.candidates[0].price) == (None, None, None)


def test_no_cache_may_keep_a_selection_for_others(as_owner, selection):
    for rest in PAGES:
        assert "private" in as_owner.get(address(selection, rest))["Cache-Control"]


def test_the_login_setting_closes_every_page(client, as_owner, selection, link, settings):
    settings.RECALQUE_REQUIRE_LOGIN = True
    forms = ["/", "/installation/", "/system/"]
    reads = [*forms, "/equivalents/", link, *(address(selection, rest) for rest in PAGES)]
    writes = [*forms, "/installation/totals/", "/system/totals/", "/units/"]
    writes += [address(selection, rest) for rest in CHANGES]
    answers = [*map(client.get, reads), *(client.post(path, DUTY) for path in writes)]
    assert all(answer.url.startswith("/accounts/login/?next=") for answer in answers)
    assert statuses(as_owner, selection) == {200}


def test_an_update_after_the_session_ends_reloads_the_whole_page(client, settings):
    settings.RECALQUE_REQUIRE_LOGIN = True
    response = client.post("/installation/totals/", headers={"HX-Request": "true"})
    assert response["HX-Refresh"] == "true"
