import re

import pytest
from django.template.loader import render_to_string

from tests.pages.wizard.pages import PORTUGUESE, text_of


def test_the_browsers_language_is_followed_until_the_reader_picks_one(client):
    assert "Selecione uma bomba centrífuga" in text_of(client.get("/", headers=PORTUGUESE))
    client.post("/language/", {"language": "en"})
    assert "Select a centrifugal pump" in text_of(client.get("/", headers=PORTUGUESE))


def test_every_link_of_the_frame_leads_somewhere(as_owner):
    links = set(re.findall(r'<a [^>]*href="(/[^"]*)"', as_owner.get("/").text))
    assert {"/catalogue/", "/calculators/", "/projects/", "/batches/", "/tokens/"} <= links
    assert {as_owner.get(link).status_code for link in links} == {200}


def test_the_typeface_is_served_from_here(client):
    style = b"".join(client.get("/static/recalque/base.css").streaming_content).decode()
    fonts = re.findall(r'url\("\.\./(fonts/.*?)"\)', style)
    assert [client.head(f"/static/{font}").status_code for font in fonts] == [200, 200]


def test_a_missing_page_offers_a_way_on(client):
    response = client.get("/nowhere/", headers=PORTUGUESE)
    assert response.status_code == 404
    assert "Página não encontrada" in text_of(response)


@pytest.mark.parametrize("name", ["400.html", "500.html"])
def test_an_error_page_needs_no_request(name):
    assert "Select a pump" in render_to_string(name)


def test_a_user_changes_their_password(as_owner, owner):
    new = dict.fromkeys(("new_password1", "new_password2"), "a longer phrase")
    page = as_owner.post(
        "/accounts/password/", new | {"old_password": "owner-password"}, follow=True
    )
    assert "Your password has been changed." in text_of(page)
    owner.refresh_from_db()
    assert owner.check_password("a longer phrase")
