import shutil
import sys
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import count

import pytest

from tests.faults.harness import Gate, Machine, catalogue_table
from tests.faults.servers import MissingServerError, PostgreSQL, RabbitMQ, Redis

# For tests that wait for a lost job to be noticed: short, yet enough on a busy machine.
STALE_SECONDS = 6
HASTY = {"RECALQUE_JOB_STALE_SECONDS": str(STALE_SECONDS)}


@contextmanager
def running(server):
    try:
        with server:
            yield server
    except MissingServerError as error:
        pytest.skip(str(error))


@contextmanager
def machines(folder):
    """Makes machines with empty data folders and gates in `folder`, and ends their services."""
    if sys.platform == "win32":
        pytest.skip("the fault tests need POSIX signals")
    numbers = count()
    gated = {"DJANGO_SETTINGS_MODULE": "tests.faults.settings", "FAULT_GATES": str(folder)}
    with ExitStack() as stack:
        yield lambda **variables: stack.enter_context(
            Machine(folder / f"machine-{next(numbers)}", **(gated | variables))
        )


def stock(machine, stocked):
    if "DATABASE_URL" in machine.variables:
        machine.run("restore", stocked.backup)
    else:
        shutil.copytree(stocked.data, machine.data)
    return machine


@pytest.fixture(scope="module")
def postgresql():
    with running(PostgreSQL()) as server:
        yield server


@pytest.fixture
def redis():
    with running(Redis()) as server:
        yield server


@pytest.fixture
def rabbitmq():
    with running(RabbitMQ()) as server:
        yield server


@pytest.fixture
def gate(tmp_path):
    return partial(Gate, tmp_path)


@pytest.fixture
def new_machine(tmp_path):
    with machines(tmp_path) as make:
        yield make


@pytest.fixture(scope="session")
def stocked(tmp_path_factory):
    """A data folder and its backup, with one pump family and an administrator's token."""
    machine = Machine(tmp_path_factory.mktemp("stocked"))
    (machine.folder / "one.csv").write_text(catalogue_table(1))
    machine.run("import_catalog", "one.csv")
    machine.run("createsuperuser", "--no-input", "--username=admin", "--email=admin@example.com")
    machine.admin_token = machine.token()
    machine.backup = machine.folder / "backup.jsonl.gz"
    machine.run("backup", machine.backup)
    return machine


@pytest.fixture
def token(stocked):
    return stocked.admin_token


@pytest.fixture
def stocked_machine(request, new_machine, stocked):
    """`stocked_machine("sqlite")`, or PostgreSQL with the broker named: "redis" or "rabbitmq"."""

    def make(stack, **variables):
        if stack != "sqlite":
            variables["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
            variables["CELERY_BROKER_URL"] = request.getfixturevalue(stack).url
        return stock(new_machine(**variables), stocked)

    return make
