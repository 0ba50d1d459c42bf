"""What a Celery worker does besides running jobs."""

import os
import threading
import time
import warnings
from contextlib import suppress
from functools import partial
from typing import Any

from celery import current_app, signals
from celery.exceptions import SecurityWarning
from celery.worker.state import active_requests
from django.db import DatabaseError, connection

from recalque.housekeeping import start_housekeeping
from recalque.supervisor import GRACE_SECONDS, SUPERVISED
from service.jobs import Lane, presence
from service.jobs.broker import poll_briskly, prepare_broker
from service.jobs.runner import heartbeat_seconds
from service.jobs.work import load_work
from service.memory import give_back
from service.periodic import repeat
from service.startup import prepare
from tracing.guard import SCRATCH_PREFIX
from tracing.scratch import remove_leftovers

# Celery warns root of pickled messages, and this app accepts only JSON.
warnings.simplefilter("ignore", SecurityWarning)


@signals.worker_init.connect
def get_ready(**_: Any) -> None:
    if os.environ.get(SUPERVISED):
        threading.Thread(
            target=_end_with_parent, args=[_take_standard_input()], daemon=True
        ).start()
    prepare()
    prepare_broker()
    remove_leftovers(SCRATCH_PREFIX)  # The worker before this one may have died in an import.
    connection.close()


@signals.celeryd_after_setup.connect
def suit_the_lanes(**_: Any) -> None:
    poll_briskly(_lanes())
    if Lane.QUICK in _lanes():
        load_work()  # Or the first report would wait for it.


@signals.worker_ready.connect
def start_chores(**_: Any) -> None:
    repeat(partial(presence.announce, os.getpid(), _lanes()), heartbeat_seconds())
    if not os.environ.get(SUPERVISED):
        start_housekeeping()


@signals.task_postrun.connect
def free_memory(**_: Any) -> None:
    if Lane.LONG in _lanes():  # It would take as long as one of the quick lane's jobs.
        give_back()


@signals.worker_shutdown.connect
def sign_off(**_: Any) -> None:
    with suppress(DatabaseError):
        presence.withdraw(os.getpid())


def _lanes() -> list[Lane]:
    return [lane for lane in Lane if lane.value in current_app.amqp.queues.consume_from]


def _take_standard_input() -> int:
    """On Windows, loading SciPy or starting a process hangs while a thread reads standard input."""
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _end_with_parent(pipe: int) -> None:
    """The parent never writes to this pipe, and the system closes it however the parent dies."""
    os.read(pipe, 1)
    threading.Timer(GRACE_SECONDS, os._exit, [1]).start()
    while active_requests:
        time.sleep(0.05)
    sign_off()
    os._exit(0)
