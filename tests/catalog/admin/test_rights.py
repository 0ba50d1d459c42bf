import pytest
from django.contrib.auth.models import Permission

from tests.catalog.admin.editing import FAMILIES, LARGEST, stored

WRITING = [
    "change/",
    LARGEST,
    "impellers/new/",
    "curves/new/",
    "copy/",
    "history/1/",
    "delete/",
    f"{LARGEST}items/",
]


@pytest.fixture
def staff(client, stranger):
    stranger.is_staff = True
    stranger.save()
    client.force_login(stranger)
    return client


def test_a_maintainer_sees_the_catalogue_and_nothing_else(maria):
    assert [app["app_label"] for app in maria.get("/admin/").context["app_list"]] == ["catalog"]
    for page in ("auth/user/", "auth/group/", "knox/authtoken/"):
        assert maria.get(f"/admin/{page}").status_code == 403


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_list_opens_for_an_administrator(admin_client, pump, language):
    apps = admin_client.get("/admin/").context["app_list"]
    for model in (model for app in apps for model in app["models"]):
        page = admin_client.get(
            model["admin_url"], headers={"Accept-Language": language}, follow=True
        )
        assert page.status_code == 200, model["admin_url"]


def test_staff_outside_the_group_can_neither_read_nor_write(staff, home):
    reading = [FAMILIES, f"{home}history/", "/admin/catalog/manufacturer/coverage/"]
    assert {staff.get(url).status_code for url in reading} == {403}
    assert {staff.post(home + page).status_code for page in WRITING} == {403}
    assert staff.post("/admin/catalog/manufacturer/remove-demo/").status_code == 403


def test_the_right_to_view_gives_charts_and_history_but_no_edit(staff, stranger, pump, home):
    stranger.user_permissions.add(Permission.objects.get(codename="view_family"))
    page = staff.get(f"{home}change/").text
    assert "Ø200" in page
    assert LARGEST not in page
    assert staff.get(f"{home}history/").status_code == 200
    assert {staff.post(home + page).status_code for page in WRITING} == {403}
    staff.post(FAMILIES, {"action": "retire", "_selected_action": pump.id})
    assert stored(pump).active


def test_visitors_are_sent_to_sign_in(client, home):
    assert all("login" in client.post(home + page).url for page in WRITING)
