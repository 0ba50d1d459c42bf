"""Keep one Celery worker running for each lane."""

import logging
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress

from django.conf import settings
from django.db import DatabaseError, connection

from recalque.translations import ROOT
from service.jobs import Lane, presence

logger = logging.getLogger("service.workers")

SUPERVISED = "RECALQUE_SUPERVISED"
RESTART_SECONDS = 1
GRACE_SECONDS = 5


class Supervisor:
    def __init__(self) -> None:
        self._workers: dict[Lane, subprocess.Popen[bytes]] = {}
        self._stopping = threading.Event()
        self._watcher = threading.Thread(target=self._restart_the_dead, daemon=True)

    def __enter__(self) -> None:
        self._workers = {lane: _start_worker(lane) for lane in Lane}
        self._watcher.start()

    def __exit__(self, *_: object) -> None:
        """A job that outlasts the grace is cut short, and runs again after the next start."""
        self._stopping.set()
        self._watcher.join(RESTART_SECONDS)
        for worker in self._workers.values():
            _let_go(worker)
        deadline = time.monotonic() + GRACE_SECONDS
        for worker in self._workers.values():
            with suppress(subprocess.TimeoutExpired):
                worker.wait(max(0, deadline - time.monotonic()))
            worker.kill()
            worker.wait()

    def _restart_the_dead(self) -> None:
        while not self._stopping.wait(RESTART_SECONDS):
            for lane, worker in self._workers.items():
                if worker.poll() is not None:
                    logger.warning("Worker %s ended (%s); restarting", worker.pid, worker.poll())
                    _let_go(worker)
                    self._workers[lane] = _start_worker(lane)
                    with suppress(DatabaseError):
                        presence.withdraw(worker.pid)
                    connection.close()


def _let_go(worker: subprocess.Popen[bytes]) -> None:
    """A worker ends when its standard input does."""
    if worker.stdin:
        worker.stdin.close()


def _start_worker(lane: Lane) -> subprocess.Popen[bytes]:
    """The solo pool is one process, on every system: nothing outlives it and no job waits in it."""
    command = [sys.executable, "-m", "celery", "--quiet", "--app=recalque", "worker", "--pool=solo"]
    command += [f"--queues={lane.value}", "--concurrency=1"]
    command += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    environment = os.environ | {SUPERVISED: "1", "RECALQUE_DATA_DIR": str(settings.DATA_DIR)}
    # Celery imports from its working folder first, and the user's may hold a `service.py`.
    worker = subprocess.Popen(command, stdin=subprocess.PIPE, env=environment, cwd=ROOT)
    logger.info("Worker %s started for %s", worker.pid, lane.value)
    return worker
