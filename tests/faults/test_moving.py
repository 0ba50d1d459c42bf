"""Backups carried between live services."""

from concurrent.futures import ThreadPoolExecutor

import requests

from tests.faults.conftest import HASTY
from tests.faults.harness import Client
from tests.faults.servers import wait_for


def test_a_busy_sqlite_service_moves_to_a_live_postgresql_one_and_back(
    new_machine, stocked_machine, gate, tmp_path
):
    old = new_machine()
    source = old.serve()
    cookies, client = source.sign_in(source.password), Client(source, old.token())
    selection, report = client.select(reference="B-101 ação"), client.order_report()
    pdf = client.pdf(report)
    start = gate("report.start").close()
    unfinished = client.order_report()
    wait_for(lambda: client.status(unfinished) == "running", "the second report to start")

    with ThreadPoolExecutor() as pool:
        backing_up = pool.submit(old.run, "backup", tmp_path / "sqlite.gz")
        while not backing_up.done():
            client.select()
        backing_up.result()
    source.kill()
    start.open()
    new = stocked_machine("redis", **HASTY)
    target = new.serve()
    assert "not empty" in new.refusal("restore", tmp_path / "sqlite.gz")
    new.run("restore", tmp_path / "sqlite.gz", "--replace")

    def assert_all_is_there(service):
        moved = Client(service, client.token)
        assert moved.get(f"selections/{selection['id']}/").json() == selection
        assert moved.pdf(report) == pdf
        assert moved.pdf(unfinished)
        assert moved.select()["candidates"] == selection["candidates"]

    assert_all_is_there(target)
    new.token("a-user-made-after-the-move")
    new.run("backup", tmp_path / "postgresql.gz")
    last = new_machine()
    last.run("restore", tmp_path / "postgresql.gz")
    returned = last.serve("--only=web")
    assert_all_is_there(returned)
    for service in (target, returned):
        page = requests.get(f"{service.url}admin/", cookies=cookies, allow_redirects=False)
        assert page.status_code == 200
