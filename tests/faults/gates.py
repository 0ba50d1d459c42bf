"""Points in a real worker's job where a test can hold or break it.

A job passes `start` before its work, and `finish` inside its last transaction: after all its
writes and before `done`. At each it appends its process id to `<model>.<point>.passed` in the
gates' folder, then does what `<model>.<point>` there says, for as long as that file exists.
"""

import ctypes
import os
import time
from contextlib import contextmanager
from pathlib import Path

from django.apps import AppConfig


class Gates(AppConfig):
    name = "tests.faults"

    def ready(self):
        from service.jobs.recovery import job_models

        for model in job_models():
            add_gates(model)


def add_gates(model):
    run, finishing = model.run, model.finishing

    def gated_run(job, progress):
        progress(1)
        pass_gate(job, "start")
        run(job, progress)

    @contextmanager
    def gated_finishing(job):
        with finishing(job):
            yield
            pass_gate(job, "finish")

    model.run, model.finishing = gated_run, gated_finishing


def pass_gate(job, point):
    gate = Path(os.environ["FAULT_GATES"]) / f"{job._meta.model_name}.{point}"
    order = read_order(gate)  # First, since the test may withdraw it once it sees the visitor.
    with open(f"{gate}.passed", "a") as passed:
        passed.write(f"{os.getpid()}\n")
    while order:
        if order == "raise":
            raise RuntimeError("broken at the gate")
        if order == "die":
            os._exit(9)
        if order == "freeze":  # As native code that never lets another thread run.
            ctypes.PyDLL(None).sleep(600)
        time.sleep(0.05)
        order = read_order(gate)


def read_order(gate):
    try:
        return gate.read_text()
    except FileNotFoundError:
        return ""
