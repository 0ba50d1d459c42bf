import pytest

from catalog.models import Family
from selection.models import Project, Selection
from tests.pages.wizard.pages import address, filled_in, select, selection_at, text_of


@pytest.fixture
def project(owner):
    return Project.objects.create(owner=owner, name="Water tower", client="A town")


def test_a_project_is_created_and_renamed(as_owner, owner):
    page = as_owner.post("/projects/", {"name": "Dam", "client": "A farm"}).url
    assert "Weir" in text_of(as_owner.post(page, {"name": "Weir"}, follow=True))
    assert [project.name for project in owner.projects.all()] == ["Weir"]


def test_a_project_needs_a_name(as_owner):
    response = as_owner.post("/projects/", {"name": " ", "client": "A farm"})
    assert "This field is required." in response.text
    assert 'value="A farm"' in response.text


def test_a_selection_begun_from_a_project_is_kept_under_it(as_owner, project):
    typed = filled_in(as_owner.get("/", {"project": project.pk}))
    made = select(as_owner, project=typed["project"], reference="P-1")
    assert made.project == project
    assert "P-1 · 54.0 m³/h · 40.5 m" in text_of(as_owner.get(f"/projects/{project.pk}/"))
    assert filled_in(as_owner.get(address(made, "edit/")))["project"] == str(project.pk)


def test_a_selection_is_moved_in_and_out(as_owner, selection, project):
    for wanted in (project, None):
        as_owner.post(address(selection, "file/"), {"project": wanted.pk if wanted else ""})
        assert Selection.objects.get().project == wanted


def test_a_copy_has_the_same_answer_and_no_link(as_owner, selection, project):
    as_owner.post(address(selection, "share/"))
    response = as_owner.post(address(selection, "file/"), {"project": project.pk, "copy": ""})
    copy, original = selection_at(response.url), Selection.objects.get(pk=selection.pk)
    assert copy.snapshot_json == original.snapshot_json
    assert (copy.project, copy.share_token) == (project, None)
    assert original.project is None
    assert original.share_token


def test_a_rerun_sees_todays_catalogue_and_the_old_answer_stands(as_owner, project):
    old = select(as_owner, project=project.pk)
    Family.objects.get(name="Exact").delete()
    new = selection_at(as_owner.post(address(old, "rerun/")).url)
    assert (new.snapshot.candidates[0].family.name, new.project) == ("Wide", project)
    assert "Test Pumps Exact" in text_of(as_owner.get(address(old)))


def test_a_rerun_that_cannot_be_opens_the_form_and_says_why(as_owner):
    old = select(as_owner, manufacturers="Other Pumps")
    Family.objects.get(name="Wide").delete()
    response = as_owner.post(address(old, "rerun/"), follow=True)
    assert "It cannot be run again as it is." in text_of(response)
    assert filled_in(response)["manufacturers"] == "Other Pumps"


def test_deleting_a_project_keeps_its_selections(as_owner, project):
    select(as_owner, project=project.pk)
    as_owner.post(f"/projects/{project.pk}/delete/")
    assert not Project.objects.exists()
    assert Selection.objects.get().project is None


def test_a_selection_is_deleted_by_its_owner(as_owner, selection):
    assert as_owner.post(address(selection, "delete/")).url == "/projects/"
    assert not Selection.objects.exists()


def test_selections_are_found_by_tag_or_project(as_owner, selection, project):
    filed = select(as_owner, project=project.pk)
    for words, found in (("p-10", [selection]), ("tower", [filed]), ("\0none", [])):
        assert list(as_owner.get("/projects/", {"q": words}).context["page"]) == found


def test_a_project_is_its_owners_alone(client, as_stranger, selection, project):
    page = f"/projects/{project.pk}/"
    assert as_stranger.get(page).status_code == 404
    assert as_stranger.post(page, {"name": "Mine"}).status_code == 404
    assert as_stranger.post(f"{page}delete/").status_code == 404
    listing = as_stranger.get("/projects/").text
    assert "Water tower" not in listing
    assert "P-101" not in listing
    for response in (client.get("/projects/"), client.get(page), client.post(f"{page}delete/")):
        assert response.url.startswith("/accounts/login/")


def test_nothing_can_be_put_under_anothers_project(as_stranger, project):
    made = select(as_stranger, project=project.pk)
    as_stranger.post(address(made, "file/"), {"project": project.pk})
    assert not project.selections.exists()


def test_a_link_does_not_tell_the_projects_name(client, as_owner, project):
    made = select(as_owner, project=project.pk)
    link = as_owner.post(address(made, "share/"), follow=True).context["share_link"]
    assert "Water tower" not in client.get(link, follow=True).text
    assert str(project.pk) not in client.get(address(made, "edit/")).text
