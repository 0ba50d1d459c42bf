"""Time a bill's two PDFs as jobs of a real service, on the demonstration catalogue."""

import argparse
import os
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.common import print_table
from benchmarks.duties import random_duties
from tests.faults.harness import Client, Machine


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.bills", description=__doc__)
    parser.add_argument("lines", nargs="?", type=int, default=200)
    duties = random_duties(parser.parse_args().lines)
    with tempfile.TemporaryDirectory() as name:
        machine = Machine(Path(name), RECALQUE_RATE_LIMIT="off")
        token, service = machine.token(), machine.serve()
        try:
            client = Client(service.wait_until_healthy(), token)
            accepted = client.call("POST", "batches/", 202, json={"duties": duties})
            client.outcome(batch := f"batches/{accepted.json()['id']}/")
            pumps = client.get(f"{batch}bill/").json()["totals"]["selected"]
            rows = [_measure(client, batch, kind) for kind in ("datasheets", "enquiry")]
        finally:
            service.stop()
    print_table(
        f"{len(duties)} lines, {pumps} with a pump, on {os.cpu_count()} cores",
        ["PDF", "Ordered and downloaded, s", "Workers' CPU, s", "Worker's memory, MB", "File, MB"],
        rows,
    )


def _measure(client: Client, batch: str, kind: str) -> list[str]:
    workers = psutil.Process(client.service.process.pid).children(recursive=True)

    def cpu() -> float:
        return sum(sum(worker.cpu_times()[:2]) for worker in workers)

    start, used, memory = time.perf_counter(), cpu(), 0
    job = client.order_report(batch, kind=kind, language="pt-br")
    while client.status(job) in ("queued", "running"):
        memory = max(memory, *(worker.memory_info().rss for worker in workers))
        time.sleep(0.2)
    size, seconds = len(client.pdf(job)), time.perf_counter() - start
    return [
        kind,
        f"{seconds:.1f}",
        f"{cpu() - used:.1f}",
        f"{memory / 1e6:.0f}",
        f"{size / 1e6:.1f}",
    ]


if __name__ == "__main__":
    main()
