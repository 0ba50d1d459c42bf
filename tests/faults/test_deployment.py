"""Several machines that share no disk, and the TLS proxy before them."""

import re
from concurrent.futures import ThreadPoolExecutor

import requests

from tests.faults.harness import Client, Machine, catalogue_table

PUBLIC = {"RECALQUE_PUBLIC_URL": "https://pumps.example.com"}
PROXIED = {"Host": "pumps.example.com", "X-Forwarded-Proto": "https"}


def test_machines_started_together_share_catalogue_sessions_and_reports(
    new_machine, postgresql, redis
):
    urls = {"DATABASE_URL": postgresql.new_database(), "CELERY_BROKER_URL": redis.url}
    machines = [new_machine(**urls) for _ in range(3)]
    roles = ["--only=web", "--only=web", "--only=workers"]
    with ThreadPoolExecutor() as pool:
        one, other, _ = pool.map(Machine.serve, machines, roles, ["--no-demo"] * 3)
    token = machines[0].token()
    first, second = Client(one, token), Client(other, token)

    (password,) = re.findall(r"Password: (\S+)", one.log + other.log)
    page = requests.get(f"{other.url}admin/", cookies=one.sign_in(password), allow_redirects=False)
    assert page.status_code == 200

    assert first.select()["candidates"] == second.select()["candidates"] == []
    diameters = []
    for head_m in (50, 55):
        assert first.outcome(first.start_import(catalogue_table(1, head_m)))["status"] == "done"
        (seen,) = {client.select()["candidates"][0]["diameter_mm"] for client in (first, second)}
        diameters.append(seen)
    assert diameters[1] < diameters[0]

    assert second.pdf(first.order_report())
    assert one.health().ok
    assert not list(machines[0].folder.parent.glob("*/data/*.sqlite3"))


def test_a_plain_celery_worker_takes_both_kinds_of_job(stocked_machine, token):
    machine = stocked_machine("redis")
    client = Client(machine.serve("--only=web"), token)

    with machine.celery_worker("--concurrency=1"):
        assert client.pdf(client.order_report())
        assert client.outcome(client.start_import(catalogue_table(2)))["status"] == "done"
        client.service.wait_until_healthy()

    assert client.service.health().json()["worker"] == "down"


def test_the_deployment_check_is_clean_with_a_public_address(new_machine):
    output = new_machine(**PUBLIC).run("check", "--deploy", "--fail-level=WARNING")

    assert "no issues (0 silenced)" in output


def test_behind_the_proxy_only_https_is_served_and_the_clients_address_is_known(new_machine):
    service = new_machine(**PUBLIC).serve("--only=web", "--no-demo")
    login = f"{service.url}admin/login/"

    plain = requests.get(login, headers={"Host": PROXIED["Host"]}, allow_redirects=False)
    secure = requests.get(login, headers=PROXIED | {"X-Forwarded-For": "192.0.2.1, 192.0.2.7"})
    misdirected = requests.get(login, headers=PROXIED | {"Host": "other.example.com"})

    assert plain.headers["Location"] == "https://pumps.example.com/admin/login/"
    assert "max-age=31536000" in secure.headers["Strict-Transport-Security"]
    assert "Secure" in secure.headers["Set-Cookie"]
    assert "192.0.2.7 GET /admin/login/ 200" in service.log
    assert misdirected.status_code == 400
    assert service.health().json()["database"] == "ok"


def test_forwarding_headers_from_anyone_but_the_proxy_are_ignored(new_machine):
    machine = new_machine(**PUBLIC, RECALQUE_TRUSTED_PROXY="192.0.2.9")
    service = machine.serve("--only=web", "--no-demo")

    answer = requests.get(f"{service.url}admin/login/", headers=PROXIED, allow_redirects=False)

    assert answer.status_code == 301
