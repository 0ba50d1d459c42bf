import pytest
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.admin import importing
from catalog.maintainers import MAINTAINERS
from catalog.models import FamilyRevision, ImportJob
from service.jobs.runner import execute
from service.spreadsheets import sheet
from tests.catalog.importing.samples import (
    FAMILIES,
    ONE_PUMP,
    TABLE,
    as_text,
    as_xlsx,
    attempt,
    catalogue,
    changed,
    imported,
)

pytestmark = pytest.mark.django_db

IMPORTS = "/admin/catalog/importjob/"
CLEAN = as_text(TABLE)


def staff(user, *groups):
    user.is_staff = True
    user.save()
    user.groups.set(Group.objects.filter(name__in=groups))
    return user


@pytest.fixture
def client(client, owner):
    client.force_login(staff(owner, MAINTAINERS))
    return client


def preview(client, **fields):
    return client.post(f"{IMPORTS}add/", fields, follow=True)


def confirm(client, page):
    return client.post(f"{IMPORTS}{page.context['job'].pk}/confirm/", follow=True)


def test_an_upload_is_previewed_and_changes_nothing_until_confirmed(client):
    page = preview(client, file=SimpleUploadedFile("linha.xlsx", as_xlsx(TABLE)))
    assert "New family; impellers: 2." in page.text
    assert len(page.context["charts"]) == 2
    assert catalogue() == []

    assert "The file was imported." in confirm(client, page).text
    assert catalogue() == FAMILIES
    assert FamilyRevision.objects.first().user_name == "owner"
    assert "imported" in client.get(IMPORTS).text


def test_confirming_twice_imports_once(client):
    page = preview(client, cells=CLEAN)
    confirm(client, page)
    assert confirm(client, page).context["report"].unchanged == 2
    assert FamilyRevision.objects.count() == 2


def test_a_preview_that_no_longer_holds_is_not_applied_and_can_be_made_again(client):
    page = preview(client, cells=CLEAN)
    theirs = imported(as_text(changed(3, "head_m", 65)))
    page = confirm(client, page)
    assert "Someone changed these families" in page.text
    assert catalogue() == theirs
    again = client.post(page.request["PATH_INFO"], {"family": ""}, follow=True)
    assert again.context["report"].updated == 1


def test_a_refused_file_shows_its_problems_as_text_and_cannot_be_confirmed(client):
    page = preview(client, cells=as_text(changed(3, "head_m", "<b>tall</b>")))
    assert "row 3, column F:</b> “&lt;b&gt;tall&lt;/b&gt;”" in page.text
    assert "Confirm the import" not in page.text
    confirm(client, page)
    assert (ImportJob.objects.count(), catalogue()) == (1, [])


def test_every_meaning_on_offer_can_be_chosen_and_a_choice_is_kept(client):
    page = preview(client, cells="Débit\tHauteur\tP\n0\t84\t1\n20\t70\t2", **ONE_PUMP)
    form = page.context["form"]
    for group, offered in form.fields["column_0"].choices:
        for value, _label in offered if isinstance(offered, list) else [(group, offered)]:
            assert type(form)({"column_0": value}, columns=[*form.columns.values()]).is_valid()

    mapping = {"column_0": "flow (L/s)", "column_1": "head (m)", "column_2": "-"}
    page = client.post(page.request["PATH_INFO"], ONE_PUMP | mapping, follow=True)
    assert {name: page.context["form"][name].value() for name in mapping} == mapping
    confirm(client, page)
    assert catalogue()[0].impellers[0].head_m == [[0, 84], [72, 70]]


@pytest.mark.parametrize(
    ("fields", "blamed"),
    [
        ({"cells": " \n"}, "file"),
        ({"cells": CLEAN, "speed_rpm": "0"}, "speed_rpm"),
        ({"cells": CLEAN, "diameter_mm": "wide"}, "diameter_mm"),
        ({"cells": CLEAN, "family": "x" * 101}, "family"),
    ],
)
def test_a_mistake_in_the_form_is_shown_at_its_field(client, fields, blamed):
    form = preview(client, **fields).context["form"]
    assert list(form.errors) == [blamed]
    assert form["cells"].value() == fields["cells"]


def test_a_file_past_the_limit_is_not_stored(client, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_FILE_BYTES", 10)
    page = preview(client, file=SimpleUploadedFile("big.csv", CLEAN.encode()))
    assert "larger than the limit" in page.text
    assert not ImportJob.objects.exists()


def test_a_large_file_waits_for_a_worker_on_a_page_that_refreshes(client, monkeypatch):
    monkeypatch.setattr(importing, "AT_ONCE_BYTES", 10)
    page = preview(client, cells=CLEAN)
    assert "<progress" in page.text
    assert page.headers["Refresh"] == "1"
    execute(ImportJob, str(page.context["job"].pk), watched=False)
    page = client.get(page.request["PATH_INFO"])
    assert "Confirm the import" in page.text
    assert "Refresh" not in page.headers


def test_an_import_needs_the_maintainers_rights(client, stranger):
    job = f"{IMPORTS}{preview(client, cells=CLEAN).context['job'].pk}/"
    client.force_login(staff(stranger))
    assert client.get(f"{job}change/").status_code == 403
    assert client.post(f"{job}confirm/").status_code == 403
    assert preview(client, cells=CLEAN).status_code == 403
    assert client.get(f"{IMPORTS}export/").status_code == 403
    assert catalogue() == []


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_export_and_the_template_download(client, file_format):
    imported(CLEAN)
    export = client.get(f"{IMPORTS}export/?format={file_format}")
    assert export["Content-Disposition"] == f'attachment; filename="catalogue.{file_format}"'
    assert attempt(export.content).unchanged == 2
    assert attempt(client.get(f"{IMPORTS}template/?format={file_format}").content).created == 1


def test_a_format_that_is_not_offered_is_a_bad_request(client):
    assert client.get(f"{IMPORTS}export/?format=pdf").status_code == 400
