"""Data written by each released version, opened by this one. `write.py` makes a version's set."""

import gzip
import hashlib
import io
import json
from pathlib import Path
from uuid import UUID

import pytest
import requests
from pypdf import PdfReader

from tests.faults.conftest import machines, running
from tests.faults.harness import Client
from tests.faults.servers import PostgreSQL

SETS = sorted(file.parent for file in Path(__file__).parent.glob("*/expected.json.gz"))
KEEP_EVERYTHING = {"RECALQUE_KEEP_ANONYMOUS_DAYS": "100000", "RECALQUE_KEEP_FILES_DAYS": "100000"}
JOB_TABLES = {
    "reports": "reports_report",
    "batches": "selection_batch",
    "imports": "catalog_importjob",
}
# Blanks of the 1/4 and 1/3 cv motors that the catalogue's migration 0006 fills in.
FILLED_IN = {
    f"motors/?page_size=1000.results[{row}].efficiency_{poles}_poles_pct: was None, is {value}"
    for row, poles, value in ((3, 2, 65.6), (3, 4, 69.5), (4, 2, 69.5), (4, 4, 73.4))
}


def losses(then, now, place=""):
    """Where `now` lacks or changes something of `then`. Fields may be added, and wording mended."""
    if isinstance(then, dict) and isinstance(now, dict):
        for name in then.keys() - {"message"}:
            yield from losses(then[name], now.get(name, "(missing)"), f"{place}.{name}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from losses(*pair, f"{place}[{index}]")
    elif then != now:
        yield f"{place}: was {then!r:.80}, is {now!r:.80}"


@pytest.fixture(params=SETS, ids=lambda folder: folder.name)
def frozen(request):
    return request.param


@pytest.fixture(params=["database", "backup", "backup-into-postgresql"])
def machine(request, frozen, tmp_path):
    with machines(tmp_path) as new_machine:
        machine = new_machine(**KEEP_EVERYTHING)
        if request.param == "database":
            machine.data.mkdir()
            database = gzip.decompress((frozen / "recalque.sqlite3.gz").read_bytes())
            (machine.data / "recalque.sqlite3").write_bytes(database)
        else:
            if request.param == "backup-into-postgresql":
                server = request.getfixturevalue("postgresql")
                machine.variables["DATABASE_URL"] = server.new_database()
            machine.run("restore", frozen / "backup.jsonl.gz")
        yield machine


@pytest.fixture(scope="module")
def postgresql():
    with running(PostgreSQL()) as server:
        yield server


def test_some_version_has_left_its_data():
    assert SETS, "run `python -m tests.frozen.write`"


@pytest.mark.slow
def test_frozen_data_migrates_opens_whole_and_still_renders(machine, frozen):
    expected = json.loads(gzip.decompress((frozen / "expected.json.gz").read_bytes()))
    token = machine.token("engineer")
    assert [table for table, rows in expected["rows"].items() if machine.count(table) < rows] == []

    service = machine.serve()
    client = Client(service, token)

    for route, answer in expected["answers"].items():
        assert set(losses(answer, client.get(route).json(), route)) - FILLED_IN == set()
    for route, digest in expected["pdfs"].items():
        assert hashlib.sha256(client.pdf(route)).hexdigest() == digest
    cookies = service.sign_in(expected["password"], "engineer")
    for page, text in expected["pages"].items():
        assert text in requests.get(service.url + page, cookies=cookies).text
    for route in expected["selections"]:
        assert requests.get(service.url + route, cookies=cookies).status_code == 200
        for kind in ("datasheet", "calculation", "comparison"):
            pdf = PdfReader(io.BytesIO(client.pdf(client.order_report(route, kind=kind))))
            assert "Engenharia Exemplo" in pdf.pages[0].extract_text()
    assert client.select()["candidates"][0]["family"]["manufacturer"] == "Bombas Fictícias"


@pytest.mark.slow
def test_jobs_that_a_release_queued_are_run_from_its_own_messages(frozen, tmp_path):
    with machines(tmp_path) as new_machine:
        machine = new_machine(**KEEP_EVERYTHING, RECALQUE_JOB_STALE_SECONDS="100000")
        machine.data.mkdir()
        for file in (frozen / "queued").iterdir():
            (machine.data / file.stem).write_bytes(gzip.decompress(file.read_bytes()))
        for table in JOB_TABLES.values():  # As if just queued: neither expired nor sent again.
            machine.sql(f"UPDATE {table} SET queued_at = datetime(), touched_at = datetime()")
        report, batch, upload = (
            f"{route}/{UUID(key)}/"
            for route, table in JOB_TABLES.items()
            for (key,) in machine.sql(f"SELECT id FROM {table} WHERE status = 'queued'")
        )

        client = Client(machine.serve(), machine.token("engineer"))

        assert "Queued" in PdfReader(io.BytesIO(client.pdf(report))).pages[0].extract_text()
        assert [client.outcome(job)["status"] for job in (batch, upload)] == ["done", "done"]
        assert client.get(f"{batch}bill/").json()["totals"]["selected"] == 1
        assert client.get("families/?search=Queued").json()["count"] == 1
