"""Two people at the same project, and things that move between projects."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connections
from django.utils import timezone

from recalque.housekeeping import apply_retention
from reports.models import Report
from selection import teams
from selection.models import Batch, Project, Selection
from tests.api.conftest import DUTY
from tests.pages.wizard.pages import address, text_of
from tests.reports.reading import text


@pytest.fixture
def other(team, owner):
    """A second project of the same two."""
    project = Project.objects.create(owner=owner, name="Dam", client="Farm B")
    project.memberships.create(user=team.colleague.user)
    return project


def move(who, kept, project, **more):
    folder = "batches" if isinstance(kept, Batch) else "selections"
    return who.post(
        f"{folder}/{kept.pk}/project/", {"project_id": project and str(project.pk)} | more
    )


def test_the_second_of_two_edits_is_refused(team):
    def put(who, **body):
        return who.send(
            "put", f"projects/{team.project.pk}/", body, content_type="application/json"
        )

    assert put(team.owner, name="Tower", client="Town B", revision=1).json()["revision"] == 2
    late = put(team.colleague, name="Tank", client="Town A", revision=1)
    assert (late.status_code, late.json()["code"]) == (409, "conflict")
    assert Project.objects.get().client == "Town B"


def test_the_page_keeps_what_the_second_editor_typed_and_shows_the_firsts(team):
    page = f"/projects/{team.project.pk}/"
    team.owner.send("post", page, {"name": "Tower", "client": "Town B", "seen": 1})
    late = team.colleague.send("post", page, {"name": "Tank", "client": "Town A", "seen": 1})
    assert late.status_code == 409
    assert "It is now: Tower · Town B." in text_of(late)
    assert 'value="Tank"' in late.text
    assert 'name="seen" value="2"' in late.text
    assert Project.objects.get().name == "Tower"


def test_of_simultaneous_edits_one_is_saved(transactional_db, owner):
    project = Project.objects.create(owner=owner, name="Tower")

    def edit(name):
        try:
            teams.edit_project(Project(pk=project.pk), 1, name, "")
        except teams.ChangedMeanwhile:
            return None
        finally:
            connections.close_all()
        return name

    with ThreadPoolExecutor(4) as pool:
        saved = list(filter(None, pool.map(edit, "ABCD")))
    assert saved == [Project.objects.get().name]


def test_a_move_from_an_outdated_page_is_refused(team, other):
    seen = str(team.project.pk)
    assert move(team.owner, team.selection, other, from_project_id=seen).status_code == 200
    assert move(team.colleague, team.selection, None, from_project_id=seen).status_code == 409
    stale = {"project": "", "seen_in": seen}
    page = team.colleague.send("post", address(team.selection, "file/"), stale, follow=True)
    assert "Someone moved it meanwhile" in text_of(page)
    assert Selection.objects.get().project == other


def test_a_move_to_a_project_that_is_gone_leaves_it_where_it_is(team, other):
    asked = {"project": other.pk}
    other.delete()
    page = team.owner.send("post", address(team.selection, "file/"), asked, follow=True)
    assert "That project no longer exists" in text_of(page)
    assert Selection.objects.get().project == team.project


def test_a_copy_and_what_leaves_the_team_are_the_movers(team, owner):
    team.owner.send("post", address(team.selection, "file/"), {"project": "", "copy": ""})
    move(team.owner, team.selection, None)
    assert [selection.owner for selection in Selection.objects.all()] == [owner, owner]


def test_a_bills_opened_line_is_the_teams_and_moves_with_it(team, other):
    line = f"batches/{team.batch.pk}/lines/1/selection/"
    opened = team.owner.post(line).json()["id"]
    assert team.colleague.post(line).json()["id"] == opened
    team.owner.send("post", f"/batches/{team.batch.pk}/file/", {"project": other.pk})
    assert Selection.objects.get(pk=opened).project == Batch.objects.get().project == other
    move(team.owner, Selection(pk=opened), None)
    again = team.colleague.post(line).json()["id"]
    assert again != opened
    assert team.colleague.get(f"selections/{again}/").status_code == 200


def test_a_bill_moved_while_it_runs_stays_moved(team, other):
    Batch.objects.update(status="running")
    running = Batch.objects.get()
    move(team.owner, team.batch, other)
    with running.finishing():
        pass
    assert Batch.objects.get().project == other


def test_a_bill_expires_only_outside_a_project_and_counts_from_when_it_left(team, settings):
    long_ago = timezone.now() - timedelta(days=settings.RECALQUE_KEEP_FILES_DAYS + 1)
    team.owner.post("batches/", {"duties": [DUTY]})
    Batch.objects.update(finished_at=long_ago)
    apply_retention()
    assert Batch.objects.get().expires_at is None
    team.owner.send("delete", f"projects/{team.project.pk}/")
    apply_retention()
    left = Batch.objects.get().expires_at - timezone.now()
    assert left.days == settings.RECALQUE_KEEP_FILES_DAYS - 1
    Batch.objects.update(moved_at=long_ago, changed_at=long_ago)
    apply_retention()
    assert not Batch.objects.exists()


def one_click_datasheet(team):
    team.owner.send("post", address(team.selection, "reports/datasheet/"), {"rank": 1})
    return text(bytes(Report.objects.first().pdf))


def test_a_report_names_the_project_where_the_selection_now_is(team, other):
    first = {"engineer": "R. Engineer", "art": "ART-123"}
    team.owner.post(f"selections/{team.selection.pk}/reports/", first)
    assert all(words in one_click_datasheet(team) for words in ("Town A", "ART-123"))
    move(team.owner, team.selection, other)
    printed = one_click_datasheet(team)
    assert all(words in printed for words in ("Dam", "Farm B", "R. Engineer"))
    assert not any(words in printed for words in ("Water tower", "Town A", "ART-123"))
    teams.edit_project(other, 1, "Dam", "Farm C")
    assert "Farm C" in one_click_datasheet(team)
    move(team.owner, team.selection, None)
    assert "Farm" not in one_click_datasheet(team)


def test_an_order_takes_the_project_and_client_unless_it_states_them(team, other):
    for path, kept in (("selections", team.selection), ("batches", team.batch)):
        move(team.owner, kept, other)
        for stated, client in (({}, "Farm B"), ({"client": ""}, ""), ({"client": "C"}, "C")):
            options = team.owner.post(f"{path}/{kept.pk}/reports/", stated).json()["options"]
            assert (options["project"], options["client"]) == ("Dam", client)
    assert 'value="Farm B"' in team.owner.get(f"/batches/{team.batch.pk}/").text
