"""Timings of the service as users run it: real commands, real processes, HTTP on loopback."""

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil

from benchmarks.duties import random_duties
from benchmarks.searching import timed
from tests.faults.harness import Client, Machine, catalogue_table
from tests.faults.servers import PATIENCE_SECONDS, PostgreSQL, Redis

UNLIMITED = {"RECALQUE_RATE_LIMIT": "off", "RECALQUE_BULK_RATE_LIMIT": "off"}
CLIENTS = 4


def measure_service(folder: Path, *catalogue: Path) -> dict[str, str]:
    """On SQLite and the embedded broker, as `recalque serve` starts by default."""
    machine = Machine(folder / "sqlite", **UNLIMITED)
    token = machine.token()
    figures = {"Import, s": f"{_seconds(_import, machine, catalogue):.1f}"}
    duties = random_duties(1000)
    with ExitStack() as running:
        start = time.perf_counter()
        client = _serve(running, machine, token)
        figures["Start of the service, s"] = f"{time.perf_counter() - start:.1f}"
        figures["First selection after it, s"] = f"{_seconds(_post, client, duties[0]):.2f}"
        median = timed(lambda duty: _post(client, duty), duties[:200])[0]
        figures["`POST selections/`, ms"] = f"{median * 1000:.0f}"

        edit, ratios = folder / "one-family.csv", []
        for head in range(50, 57):
            edit.write_text(catalogue_table(1, head))
            machine.run("import_catalog", edit)
            first, second = (_seconds(_post, client, duties[head]) for _ in range(2))
            ratios.append(first / second)
        figures["First selection after an edit, times the next"] = (
            f"{statistics.median(ratios):.1f}"
        )
        figures["Batch of 1,000 duties, s"] = f"{_seconds(_batch, client, duties):.1f}"

        selection = f"selections/{client.select()['id']}/"
        in_hand = timed(lambda _: _datasheet(client, selection), range(9))[0]
        figures["Datasheet ordered and downloaded, s"] = f"{in_hand:.2f}"
        memory = psutil.Process(client.service.process.pid).memory_info().rss
        figures["Memory of the web process, MB"] = f"{memory / 1e6:.0f}"
    return figures


def measure_throughput(folder: Path, *catalogue: Path) -> dict[str, str]:
    figures = {}
    with PostgreSQL() as database, Redis() as broker:
        urls = {"DATABASE_URL": database.new_database(), "CELERY_BROKER_URL": broker.url}
        machine = Machine(folder / "postgresql", **urls, **UNLIMITED)
        token = machine.token()
        _import(machine, catalogue)
        with ExitStack() as running:
            clients = []
            for label in ("one web process", "two web processes"):
                clients.append(_serve(running, machine, token, "--only=web"))
                figures[f"Selections a second on PostgreSQL, {label}"] = f"{_rate(clients):.0f}"
    return figures


def _import(machine: Machine, files: tuple[Path, ...]) -> None:
    for file in files:
        machine.run("import_catalog", file)


def _serve(running: ExitStack, machine: Machine, token: str, *options: str) -> Client:
    service = machine.serve("--no-demo", *options)
    running.callback(service.stop)
    return Client(service, token)


def _seconds(action: Callable[..., object], *arguments: object) -> float:
    return timed(lambda _: action(*arguments), [None])[0]


def _post(client: Client, duty: dict[str, float]) -> None:
    client.call("POST", "selections/", 201, json=duty)


def _finish(client: Client, job: str, pause: float) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (status := client.status(job)) != "done":
        if status == "failed" or time.monotonic() > deadline:
            raise RuntimeError(f"{job} is {status}")
        time.sleep(pause)


def _batch(client: Client, duties: list[dict[str, float]]) -> None:
    accepted = client.call("POST", "batches/", 202, json={"duties": duties})
    _finish(client, f"batches/{accepted.json()['id']}/", 0.2)


def _datasheet(client: Client, selection: str) -> None:
    job = client.order_report(selection)
    _finish(client, job, 0.02)
    client.get(f"{job}pdf/")


def _rate(clients: list[Client]) -> float:
    duties = random_duties(600)
    with ThreadPoolExecutor(CLIENTS) as pool:
        turns = (clients[number % len(clients)] for number in range(len(duties)))
        return len(duties) / _seconds(lambda: list(pool.map(_post, turns, duties)))
