"""Joining, leaving, and what becomes of a project when its owner goes."""

import pytest
from django.contrib.auth.models import User

from recalque.housekeeping import apply_retention
from reports.models import BatchReport, Report
from selection.models import Batch, Project, Selection
from tests.api.conftest import DUTY, faulty_fields
from tests.pages.wizard.pages import address, text_of
from tests.teams.conftest import person


def members(team, who=None):
    listed = (who or team.owner).get(f"projects/{team.project.pk}/members/").json()["results"]
    return [member["username"] for member in listed]


def add(team, username):
    return team.owner.post(f"projects/{team.project.pk}/members/", {"username": username})


def remove(team, who, username):
    return who.send("delete", f"projects/{team.project.pk}/members/{username}/")


def counts():
    return [model.objects.count() for model in (Project, Selection, Batch, Report, BatchReport)]


def test_a_member_is_listed_once_and_must_be_an_active_user(team):
    User.objects.create_user("gone", is_active=False)
    assert [add(team, name).status_code for name in ("colleague", "owner")] == [201, 201]
    for name in ("nobody", "gone", ""):
        assert faulty_fields(add(team, name)) == ["username"]
    assert members(team) == ["owner", "colleague"]
    page = team.owner.send("post", f"/projects/{team.project.pk}/members/", {"username": "gone"})
    assert "No active user has this username." in page.text


def test_nothing_is_made_under_another_teams_project(team):
    there = f"?project={team.project.pk}"
    assert team.outsider.post(f"selections/{there}", DUTY).status_code == 404
    assert team.outsider.post(f"batches/{there}", {"duties": [DUTY]}).status_code == 404
    assert faulty_fields(team.owner.post("selections/?project=tower", DUTY)) == ["project"]
    assert counts() == [1, 1, 1, 1, 1]


def test_a_colleague_sees_prices_and_issues_reports_with_them(team):
    selection = team.owner.post(f"selections/?project={team.project.pk}", DUTY).json()["id"]
    assert team.colleague.get(f"/selections/{selection}/pumps/1/").context["pump"].price == 1000
    report = team.colleague.post(f"selections/{selection}/reports/").json()["id"]
    assert Report.objects.get(pk=report).has_prices
    assert team.owner.get(f"/reports/{report}/pdf/").status_code == 200


def test_what_is_under_no_project_stays_personal(team):
    own = team.colleague.post("selections/", DUTY).json()["id"]
    assert team.owner.get(f"selections/{own}/").status_code == 404
    there = {"project": team.project.pk}
    assert team.colleague.get("selections/", there).json()["count"] == 1


def test_a_removed_member_keeps_no_way_in_by_a_link_or_by_the_projects_end(team):
    team.colleague.send("post", address(team.selection, "share/"))
    link = f"/shared/{Selection.objects.get().share_token}/"
    assert team.colleague.get(link).status_code == 302
    remove(team, team.owner, "colleague")
    assert team.colleague.get(link).status_code == 404
    assert team.colleague.get(address(team.selection)).status_code == 404
    team.owner.send("delete", f"projects/{team.project.pk}/")
    for path in (f"selections/{team.selection.pk}/", f"batches/{team.batch.pk}/"):
        assert [who.get(path).status_code for who in (team.owner, team.colleague)] == [200, 404]


def test_a_form_sent_after_removal_is_kept_outside_the_project_and_says_so(team):
    remove(team, team.owner, "colleague")
    page = team.colleague.send("post", "/", DUTY | {"project": team.project.pk}, follow=True)
    assert "no longer open to you" in text_of(page)
    assert team.project.selections.count() == 1


def test_the_owner_leaves_only_after_passing_the_project_on_to_a_member(team):
    passing = f"projects/{team.project.pk}/owner/"
    assert faulty_fields(remove(team, team.owner, "owner")) == ["username"]
    assert faulty_fields(team.owner.post(passing, {"username": "stranger"})) == ["username"]
    assert team.owner.post(passing, {"username": "colleague"}).json()["owner"] == "colleague"
    assert members(team) == ["colleague", "owner"]
    assert add(team, "stranger").status_code == 403
    assert remove(team, team.owner, "owner").status_code == 204
    assert members(team, team.colleague) == ["colleague"]


@pytest.mark.parametrize("in_bulk", [False, True])
def test_a_deactivated_owners_project_goes_to_the_first_active_member(team, owner, in_bulk):
    add(team, "stranger")
    add(team, User.objects.create_user("last").username)
    User.objects.filter(username="colleague").update(is_active=False)
    if in_bulk:
        User.objects.filter(pk=owner.pk).update(is_active=False)
        apply_retention()
    else:
        owner.is_active = False
        owner.save()
    assert members(team, team.outsider) == ["stranger", "colleague", "last", "owner"]


def test_a_deleted_members_work_stays_in_the_project_and_their_own_goes(team, owner):
    team.colleague.post("selections/", DUTY)
    team.colleague.post("batches/", {"duties": [DUTY]})
    team.colleague.user.delete()
    assert counts() == [1, 1, 1, 1, 1]
    assert Selection.objects.get().owner == Batch.objects.get().owner == owner


def test_the_admin_deletes_an_owner_and_a_member_at_once_and_the_next_inherits(team, stranger):
    add(team, "stranger")
    admin = person(User.objects.create_superuser("admin"))
    chosen = [team.owner.user.pk, team.colleague.user.pk]
    asked = {"action": "delete_selected", "_selected_action": chosen}
    assert admin.send("post", "/admin/auth/user/", asked).status_code == 200
    assert members(team) == ["owner", "colleague", "stranger"]
    assert admin.send("post", "/admin/auth/user/", asked | {"post": "yes"}).status_code == 302
    assert counts() == [1, 1, 1, 1, 1]
    assert members(team, team.outsider) == ["stranger"]
    assert Selection.objects.get().owner == Batch.objects.get().owner == stranger


def test_a_project_ends_with_the_last_of_its_team(team):
    User.objects.exclude(username="stranger").delete()
    assert counts() == [0, 0, 0, 0, 0]
