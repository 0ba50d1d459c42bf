"""Starting, stopping, and the mistakes that an operator makes."""

import os
import re
import signal
import socket
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.faults.harness import Client, Machine, is_alive
from tests.faults.servers import PATIENCE_SECONDS, free_port, wait_for


def test_serve_makes_an_empty_folder_ready_and_shows_the_password_once(new_machine):
    machine = new_machine()

    service = machine.serve().wait_until_healthy()

    assert service.url.startswith("http://127.0.0.1:")
    assert service.sign_in(service.password)
    assert requests.get(f"{service.url}static/admin/css/base.css").ok
    assert "DEBUG" not in requests.get(f"{service.url}nowhere/").text
    client = Client(service, machine.token("buyer"))
    assert client.select()["candidates"][0]["family"]["is_demo"]
    assert client.pdf(client.order_report())
    for name in (".", "secret_key", "recalque.sqlite3"):
        assert not (machine.data / name).stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO)

    service.stop()
    assert not any(map(is_alive, service.workers))
    machine.run("remove_demo")
    assert "Password" not in machine.serve("--only=web").log
    assert machine.count("catalog_family") == 0


def test_serve_speaks_the_locales_language_and_does_not_promote_a_user_called_admin(new_machine):
    machine = new_machine(LANGUAGE="", LC_ALL="pt_BR.UTF-8")
    machine.token("admin")

    service = machine.serve("--only=web", "--no-demo")

    assert "Administrador: admin2\nSenha: " in service.log
    assert machine.sql("SELECT username FROM auth_user WHERE is_superuser") == [("admin2",)]
    assert machine.count("catalog_family") == 0


def test_ctrl_c_ends_everything_quietly_and_puts_a_running_job_back(stocked_machine, token, gate):
    machine = stocked_machine("sqlite")
    service, start = machine.serve(), gate("report.start").close()
    Client(service, token).order_report()
    start.wait_for_worker()

    os.killpg(service.process.pid, signal.SIGINT)

    assert service.process.wait(PATIENCE_SECONDS) == 0
    assert [is_alive(worker) for worker in service.workers] == [False, False]
    assert machine.sql("SELECT status FROM reports_report") == [("queued",)]
    assert machine.count("service_workerpresence") == 0
    assert "Traceback" not in service.log
    assert "shutdown" not in service.log


def test_idle_and_busy_workers_end_when_serve_is_killed(stocked_machine, token, gate):
    service, start = stocked_machine("sqlite").serve(), gate("report.start").close()
    Client(service, token).order_report()
    start.wait_for_worker()

    service.process.kill()

    assert len(service.workers) == 2
    wait_for(lambda: not any(map(is_alive, service.workers)), "the workers to end")


def test_commands_racing_on_an_empty_folder_all_succeed(new_machine):
    machine = new_machine()

    with ThreadPoolExecutor() as pool:
        tokens = list(pool.map(machine.token, ["ana", "bia", "caio"]))

    assert [len(token.split()) for token in tokens] == [1, 1, 1]
    assert machine.count("auth_user") == 3
    assert machine.count("catalog_motor WHERE rating_cv = 10") == 1
    stored = machine.sql("SELECT secret_key FROM service_deployment")
    assert stored == [((machine.data / "secret_key").read_text(),)]


def test_help_leads_with_the_products_commands_and_touches_no_folder(new_machine):
    machine = new_machine()

    listed = [line.split()[0] for line in machine.run("--help").splitlines() if line[:2] == "  "]

    assert listed[:3] == ["serve", "select", "import_catalog"]
    assert not machine.data.exists()
    assert set(listed) <= set(machine.run("help", "--commands").split())


def test_a_port_in_use_is_named_and_no_administrator_is_made(new_machine):
    machine = new_machine()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]

        assert f"port {port}" in machine.refusal("serve", "--port", port)

    assert machine.count("auth_user") == 0


def test_a_data_folder_that_cannot_be_written_is_named(new_machine, tmp_path):
    (tmp_path / "file").touch()
    machine = new_machine(RECALQUE_DATA_DIR=str(tmp_path / "file" / "data"))

    assert "RECALQUE_DATA_DIR" in machine.refusal("create_token", "ana")


@pytest.mark.parametrize("url", ["nonsense", "postgresql://ana:hunter2@127.0.0.1:{port}/pumps"])
def test_a_database_url_that_leads_nowhere_is_named_without_its_password(url, new_machine):
    machine = new_machine(DATABASE_URL=url.format(port=free_port()))

    message = machine.refusal("serve")

    assert "DATABASE_URL" in message
    assert "hunter2" not in message


def test_a_file_that_is_no_database_is_reported_and_left_alone(new_machine):
    machine = new_machine()
    machine.data.mkdir()
    (machine.data / "recalque.sqlite3").write_text("not a database, but somebody's notes")

    assert str(machine.data) in machine.refusal("create_token", "ana")
    assert "notes" in (machine.data / "recalque.sqlite3").read_text()


def test_data_from_a_newer_version_is_refused(stocked_machine):
    machine = stocked_machine("sqlite")
    machine.sql("INSERT INTO django_migrations VALUES (999, 'catalog', '0999_later', '2030-01-01')")

    assert "newer version" in machine.refusal("create_token", "ana")


def test_a_start_cut_short_before_seeding_is_completed_by_the_next(stocked_machine):
    machine = stocked_machine("sqlite")
    motors = machine.count("catalog_motor")
    machine.sql("DELETE FROM service_deployment")
    machine.sql("DELETE FROM catalog_motor")

    machine.token("ana")

    assert machine.count("catalog_motor") == motors > 0


def test_select_migrates_once_and_then_starts_without_the_site(tmp_path):
    (tmp_path / "fixtures").mkdir()
    (tmp_path / "fixtures" / "__init__.py").touch()  # Not ours, though it is in the working folder.
    machine = Machine(tmp_path, PYTHONPROFILEIMPORTTIME="1")
    duty = ("select", "--flow=50", "--head=58")

    assert "Families searched: 0." in machine.run(*duty)
    machine.run("load_demo")
    quick = machine.attempt(*duty)
    machine.run(*duty, "--pdf=pump.pdf", "--epanet=pump.inp", "--analysis=pump.csv")

    assert " 1  Demo " in quick.stdout
    assert (
        re.findall(r"\| +(celery|rest_framework|typst|xlsxwriter|fluids)$", quick.stderr, re.M)
        == []
    )
    assert (tmp_path / "pump.pdf").read_bytes().startswith(b"%PDF")
    assert "--flow (flow_m3h)" in machine.refusal("select", "--flow=-1", "--head=58")
