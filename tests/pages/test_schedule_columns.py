"""A schedule's columns on their page and in the API, and an exported bill sent back."""

import io
import json
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import TestCase
from django.utils import timezone
from knox.models import AuthToken

from catalog.store import save_families
from recalque.housekeeping import apply_retention
from selection.batches.files import bill_file, examples_file
from selection.models import Batch
from service.models import KeptFile
from service.models.uploads import KEPT_FILES
from tests.catalog.importing.samples import saved
from tests.factories import family
from tests.pages.test_batches import upload as upload

FRENCH = "Repère;Débit;Hauteur\nP-1;16;50".encode()
MEANINGS = {"Repère": "tag", "Débit": "flow_m3h (L/s)", "Hauteur": "head_m (m)"}
VARIED = """Tag;Serviço;Q (m3/h);H (m);Qtde;Reserva;Fluido;Densidade;Viscosidade (cSt);Material
P-1;Poço;60;50;2;1;;;;AISI 316
P-2;;60;50;3;2+1;;;;
P-3A/B;;50;45;;;Óleo;0,9;5;
P-4;Óleo BPF;55;48;;;;;;
P-5;;60;50;;;Melaço;;;
P-6;;5000;900;;;;;;""".encode()


def answer(client, page, meanings, button):
    fields = {choice.name: meanings.get(c.header, "") for c, choice in page.context["form"].rows}
    with TestCase.captureOnCommitCallbacks(execute=True):
        return client.post(f"/batches/columns/{page.context['kept'].pk}/", fields | {button: ""})


def bill_at(client, response):
    return client.get(response.url).context["bill"]


def test_a_refused_file_is_mended_on_the_page_and_remembered(client, upload):
    page = upload(FRENCH)
    assert "Say what each column means" in page.text
    assert not Batch.objects.exists()
    page = client.get(answer(client, page, MEANINGS, "preview").url)
    assert "57.60" in page.text
    assert bill_at(client, answer(client, page, MEANINGS, "select")).lines[0].flow_m3h == 57.6

    bill = client.get(upload(FRENCH.replace(b"16", b"15")).url)
    assert bill.context["bill"].lines[0].flow_m3h == 54
    assert "as you last set them" in bill.text
    page = client.get(f"/batches/columns/{bill.context['kept_file'].pk}/")
    answer(client, page, {}, "preview")
    assert upload(FRENCH).status_code == 200


def test_a_file_and_its_mapping_are_their_owner_s_alone(client, upload, stranger):
    page = upload(FRENCH)
    answer(client, page, MEANINGS, "preview")
    client.force_login(stranger)
    assert client.get(f"/batches/columns/{page.context['kept'].pk}/").status_code == 404
    assert answer(client, page, MEANINGS, "select").status_code == 404
    assert "Say what each column means" in upload(FRENCH).text


def test_only_the_latest_files_are_kept(owner):
    for number in range(KEPT_FILES + 1):
        KeptFile(owner=owner, name=str(number), content=b"").keep()
    assert KeptFile.objects.count() == KEPT_FILES
    assert not KeptFile.objects.filter(name="0").exists()
    KeptFile.objects.exclude(name="1").update(saved_at=timezone.now() - timedelta(days=3650))
    apply_retention()
    assert [kept.name for kept in KeptFile.objects.all()] == ["1"]


def test_the_api_takes_the_same_mapping(client, upload, owner):
    client.defaults["HTTP_AUTHORIZATION"] = f"Token {AuthToken.objects.create(owner)[1]}"

    def send(columns):
        fields = {"file": SimpleUploadedFile("a.csv", FRENCH), "columns": json.dumps(columns)}
        with TestCase.captureOnCommitCallbacks(execute=True):
            return client.post("/api/v1/batches/", fields)

    assert "colour" in send({"Débit": "colour"}).text
    bill = client.get(f"/api/v1/batches/{send(MEANINGS).json()['id']}/bill/").json()
    assert bill["lines"][0]["flow_m3h"] == 57.6
    assert bill["columns"][1] == {
        "header": "Débit",
        "field": "flow_m3h",
        "unit": "L/s",
        "samples": ["16"],
    }


def test_each_line_shows_its_liquid_and_its_count(client, upload):
    rows = client.get(upload(VARIED).url).context["rows"]
    assert [row["counted"] for row in rows[:3]] == [
        "4 = 2 duties × (1 running + 1 standby)",
        "3 = 1 duty × (2 running + 1 standby); the schedule's quantity counts these same pumps",
        "2 = 2 duties × 1 running; one for each pump that the tag names",
    ]
    assert rows[0]["liquid"] == "water, no solids"
    assert rows[2]["liquid"] == "Óleo, 900\xa0kg/m³, 5\xa0cSt, no solids"
    assert rows[3]["warnings"][0].code == "liquid_in_doubt"


def test_a_remark_may_put_the_liquid_in_doubt_but_a_lubricant_does_not(client, upload):
    content = "Q (m3/h);H (m);Obs.;Lubrificação\n60;50;salmoura;\n60;50;;óleo".encode()
    assert bill_at(client, upload(content)).critical_lines == [1]


@pytest.mark.parametrize(("language", "file_format"), [("en", "xlsx"), ("pt-br", "csv")])
def test_an_exported_bill_gives_the_same_bill(client, upload, language, file_format):
    save_families([family("B", is_demo=True)])
    first = upload(VARIED)
    client.post(first.url + "choice/", {"choice": "1:2"})
    exported = client.get(f"{first.url}bill.{file_format}", HTTP_ACCEPT_LANGUAGE=language).content
    bills = [bill_at(client, each) for each in (first, upload(exported))]
    assert bills[0].lines[0].pump.rank == 2
    old, new = ([line.model_dump(exclude={"place"}) for line in bill.lines] for bill in bills)
    assert new == old
    assert bills[1].totals == bills[0].totals


def test_a_bill_of_every_application_goes_back_whole(client, upload):
    first = upload(examples_file().content)
    again = upload(client.get(first.url + "bill.xlsx").content)
    old, new = (
        [line.model_dump(exclude={"place"}) for line in bill_at(client, each).lines]
        for each in (first, again)
    )
    assert old[-1]["installed"]
    assert new == old


def test_what_is_edited_in_an_exported_bill_counts(client, upload):
    workbook = openpyxl.load_workbook(
        io.BytesIO(client.get(upload(VARIED).url + "bill.xlsx").content)
    )
    sheet = workbook.worksheets[0]
    column = {cell.value: cell.column for cell in sheet[1]}
    for row, header, value in ((2, "Quantity", 6), (3, "Quantity", 4), (4, "Flow (m³/h)", 52)):
        sheet.cell(row, column[header], value)
    sheet.cell(5, column["Duty, to upload again"], "{oops")
    sheet.column_dimensions[sheet.cell(1, sheet.max_column).column_letter].hidden = True
    lines = bill_at(client, upload(saved(workbook))).lines
    assert (lines[0].quantity, list(lines[1].errors)) == (6, ["quantity"])
    assert (lines[2].flow_m3h, lines[2].liquid_name, lines[3].status) == (52, "Óleo", "invalid")


def test_a_bill_exported_without_its_duties_keeps_its_quantities(client, upload):
    first = bill_at(client, upload(VARIED))
    again = bill_at(client, upload(bill_file(first, "csv").content))
    assert [line.quantity for line in again.lines[:3]] == [4, 3, 2]
    assert "for cold water" in again.notes[0]
