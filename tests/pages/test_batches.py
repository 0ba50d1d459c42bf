import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import TestCase

from catalog.store import save_families
from selection.models import Batch
from tests.factories import family

SCHEDULE = b"Tag;Flow (m3/h);Head (m)\n<b>P-1;60;50\nP-2;abc;50\nP-3;5000;900\n"


@pytest.fixture
def upload(client, owner):
    save_families([family("A", is_demo=True)])
    client.force_login(owner)

    def send(content=SCHEDULE, run_jobs=True, **fields):
        with TestCase.captureOnCommitCallbacks(execute=run_jobs):
            file = SimpleUploadedFile("plant.csv", content)
            return client.post("/batches/", {"file": file, **fields})

    return send


def test_an_upload_leads_to_its_bill_with_users_text_kept_as_text(client, upload):
    page = client.get(upload().url).text
    for shown in ("plant.csv", "&lt;b&gt;P-1", "<strong>A</strong>", "fictional", "Nearest miss"):
        assert shown in page
    assert "row 3: Flow (m³/h): “abc” is not a number." in page


def test_the_lines_without_a_pump_can_be_shown_alone(client, upload):
    rows = client.get(upload().url + "?problems").context["rows"]
    assert [row["line"].tag for row in rows] == ["P-2", "P-3"]


def test_a_long_bill_is_paged(client, upload):
    address = upload(b"Flow;Head\n" + b"0;0\n" * 101).url
    assert [row["line"].line for row in client.get(address + "?page=2").context["rows"]] == [101]


def test_a_refused_file_keeps_the_name_typed_and_starts_nothing(upload):
    page = upload(b"nothing here", reference="Plant 2").text
    assert "No row has headers" in page
    assert 'value="Plant 2"' in page
    assert not Batch.objects.exists()


def test_progress_is_shown_until_the_page_can_be_refreshed(client, upload):
    address = upload(run_jobs=False).url
    Batch.objects.update(status="running", progress=40)
    assert 'value="40"' in client.get(address).text
    assert 'value="40"' in client.get(address + "progress/").text
    assert client.get(address + "bill.csv").status_code == 404
    Batch.objects.update(status="failed", error="No power.")
    assert client.get(address + "progress/")["HX-Refresh"] == "true"
    assert "No power." in client.get(address).text
    with TestCase.captureOnCommitCallbacks(execute=True):
        client.post(address + "retry/")
    assert Batch.objects.get().status == "done"


def test_only_its_owner_reaches_a_batch(client, upload, stranger):
    address = upload().url

    def answers():
        pages = [client.get(address + page) for page in ("", "progress/", "bill.csv", "bill.xlsx")]
        return [page.status_code for page in (*pages, client.post(address + "retry/"))]

    assert answers() == [200, 200, 200, 200, 302]
    assert address in client.get("/batches/").text
    client.force_login(stranger)
    assert answers() == [404] * 5
    assert address not in client.get("/batches/").text
    client.logout()
    assert answers() == [302] * 5
    assert upload().url.startswith("/accounts/login/")


def test_uploads_count_against_the_bulk_limit(settings, upload):
    settings.RECALQUE_RATE_LIMITS = {"bulk": (1, 60)}
    assert [upload().status_code for _ in range(2)] == [302, 429]


def test_a_column_left_out_shows_beside_its_line(client, upload):
    address = upload("Serviço;Q (m3/h);H (m);pH\nPoço;60;50;2,5\nTorre;60;50;\n".encode()).url
    acid, plain = client.get(address).context["rows"]
    assert acid["warnings"][0].message == "The selection takes no account of this: pH = 2,5."
    assert (acid["line"].reference, plain["warnings"]) == ("Poço", acid["warnings"][1:])
