"""Keep one Celery worker running for each lane."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from django.conf import settings
from django.db import DatabaseError, connection

from recalque.translations import ROOT
from service.jobs import Lane, presence

logger = logging.getLogger("service.workers")

SUPERVISED = "RECALQUE_SUPERVISED"
RESTART_SECONDS = 1
GRACE_SECONDS = 5
START_SECONDS = 15


class Supervisor:
    def __init__(self, lanes: list[Lane]) -> None:
        self._lanes = lanes
        self._workers: dict[Lane, subprocess.Popen[bytes]] = {}
        self._stopping = threading.Event()
        self._watcher = threading.Thread(target=self._restart_the_dead, daemon=True)

    def __enter__(self) -> Self:
        self._workers = {lane: _start_worker(lane) for lane in self._lanes}
        self._watcher.start()
        return self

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
            if worker.wait():
                _take_back_its_job(worker)

    def wait_until_ready(self) -> None:
        """Not for ever: pages are served even while the broker is down."""
        deadline = time.monotonic() + START_SECONDS
        while time.monotonic() < deadline:
            if all(presence.is_present(worker.pid) for worker in self._workers.values()):
                return
            time.sleep(0.05)

    def _restart_the_dead(self) -> None:
        while not self._stopping.wait(RESTART_SECONDS):
            for lane, worker in self._workers.items():
                if worker.poll() is not None:
                    logger.warning("Worker %s ended (%s); restarting", worker.pid, worker.poll())
                    _let_go(worker)
                    self._workers[lane] = _start_worker(lane)
                    _take_back_its_job(worker)


def _take_back_its_job(worker: subprocess.Popen[bytes]) -> None:
    with suppress(DatabaseError):  # The job then goes stale, and is recovered later.
        presence.withdraw(worker.pid)
    connection.close()


def _let_go(worker: subprocess.Popen[bytes]) -> None:
    """A worker ends when its standard input does."""
    if worker.stdin:
        worker.stdin.close()


def _start_worker(lane: Lane) -> subprocess.Popen[bytes]:
    """The solo pool is one process, on every system: nothing outlives it and no job waits in it."""
    python, variables = _python_itself()
    command = [python, "-m", "celery", "--quiet", "--app=recalque", "worker", "--pool=solo"]
    command += [f"--queues={lane.value}", "--concurrency=1"]
    command += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    environment = os.environ | {
        **variables,
        SUPERVISED: "1",
        "RECALQUE_DATA_DIR": str(settings.DATA_DIR),
        "CELERY_SKIP_CHECKS": "1",  # They would load every page, and the parent has run them.
        # As the parent's: a log file on Windows may have an encoding that lacks a character.
        "PYTHONIOENCODING": f"{sys.stdout.encoding}:replace",
    }
    with _deaf_to_ctrl_c() as flags:
        # Celery imports from its working folder first, and the user's may hold a `service.py`.
        worker = subprocess.Popen(
            command, stdin=subprocess.PIPE, env=environment, cwd=ROOT, creationflags=flags
        )
    logger.info("Worker %s started for %s", worker.pid, lane.value)
    return worker


def _python_itself() -> tuple[str, dict[str, str]]:
    """On Windows a virtual environment's Python is a launcher, whose id is not the worker's.

    This goes round it as `multiprocessing` does.
    """
    real = getattr(sys, "_base_executable", sys.executable)
    if sys.platform == "win32" and real != sys.executable:
        return real, {"__PYVENV_LAUNCHER__": sys.executable}
    return sys.executable, {}


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[int]:
    """Ctrl-C must reach only the parent, which ends its workers. Gives the child's flags."""
    if sys.platform == "win32":
        yield subprocess.CREATE_NEW_PROCESS_GROUP
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])  # A child inherits it.
    try:
        yield 0
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
