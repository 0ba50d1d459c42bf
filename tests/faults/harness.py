"""The product run as its users run it: real commands, real processes, HTTP."""

import os
import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from uuid import UUID

import psutil
import psycopg
import requests

from tests.faults.servers import PATIENCE_SECONDS, wait_for

ROOT = Path(__file__).resolve().parents[2]
FROM_CHECKOUT = (sys.executable, str(ROOT / "manage.py"))
DUTY = {"flow_m3h": 50, "head_m": 40}


class Machine:
    """A data folder and an environment. Machines given the same URLs are one deployment."""

    def __init__(self, folder, program=FROM_CHECKOUT, **variables):
        self.folder, self.program = folder, program
        self.data = folder / "data"
        self.services = []
        folder.mkdir(exist_ok=True)
        # Cached bytecode saves each of the many processes a fifth of its start.
        own = {"RECALQUE_DATA_DIR": str(self.data), "PYTHONDONTWRITEBYTECODE": ""}
        self.variables = own | variables

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for service in self.services:
            service.kill()
            print(service.log)

    def start(self, *arguments, **options):
        environment = os.environ | self.variables
        command = [*self.program, *map(str, arguments)]
        return subprocess.Popen(command, env=environment, cwd=self.folder, text=True, **options)

    def attempt(self, *arguments):
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        try:
            output, errors = process.communicate(timeout=PATIENCE_SECONDS)
        finally:
            process.kill()
        assert "Traceback" not in errors, errors
        return subprocess.CompletedProcess(arguments, process.returncode, output, errors)

    def run(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def refusal(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode != 0, result.stdout
        return result.stderr

    def serve(self, *options):
        self.services.append(Service(self, options))
        return self.services[-1].wait_until_running()

    @contextmanager
    def celery_worker(self, *options):
        command = [sys.executable, "-m", "celery", "--app=recalque", "worker", *options]
        with subprocess.Popen(command, env=os.environ | self.variables, cwd=ROOT) as worker:
            try:
                yield
            finally:
                worker.terminate()

    def token(self, username="admin"):
        return self.run("create_token", username).strip()

    def sql(self, query):
        if url := self.variables.get("DATABASE_URL"):
            database = psycopg.connect(url, autocommit=True)
        else:
            path = self.data / "recalque.sqlite3"
            database = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)
        with closing(database):
            return database.execute(query).fetchall()

    def attempts(self, report):
        """How many times a worker took the report with this route."""
        rows = self.sql("SELECT id, attempts FROM reports_report")
        return {UUID(str(key)): attempts for key, attempts in rows}[UUID(report.split("/")[1])]

    def count(self, rows):
        return self.sql(f"SELECT COUNT(*) FROM {rows}")[0][0]


class Service:
    """One `recalque serve`, in a process group of its own."""

    def __init__(self, machine, options):
        self.log_file = machine.folder / f"serve-{len(machine.services)}.log"
        with self.log_file.open("w") as log:
            self.process = machine.start(
                "serve", "--port=0", *options, stdout=log, stderr=log, start_new_session=True
            )

    @property
    def log(self):
        return self.log_file.read_text()

    @property
    def url(self):
        return re.search(r"Recalque .* (http://\S+) \(Ctrl-C", self.log)[1]

    @property
    def password(self):
        return re.search(r"Password: (\S+)", self.log)[1]

    @property
    def workers(self):
        return [int(pid) for pid in re.findall(r"Worker (\d+) started", self.log)]

    def wait_until_running(self):
        wait_for(lambda: "(Ctrl-C" in self.log or self.process.poll() is not None, "serve")
        assert self.process.poll() is None, self.log
        return self

    def health(self):
        return requests.get(f"{self.url}healthz", timeout=PATIENCE_SECONDS)

    def wait_until_healthy(self):
        wait_for(lambda: self.health().ok, "a healthy service")
        return self

    def sign_in(self, password, username="admin"):
        """The cookies of a signed-in member of staff."""
        with requests.Session() as browser:
            page = f"{self.url}admin/login/?next=/admin/"
            browser.get(page)
            form = {"username": username, "password": password}
            form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
            assert browser.post(page, form).url == f"{self.url}admin/"
            return browser.cookies.get_dict()

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE_SECONDS) == 0

    def kill(self):
        """As a power cut would."""
        if self.process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Client:
    """A purchasing system."""

    def __init__(self, service, token):
        self.service, self.token = service, token

    def call(self, method, route, status, **options):
        response = requests.request(
            method,
            f"{self.service.url}api/v1/{route}",
            headers={"Authorization": f"Token {self.token}", "Accept-Language": "en"},
            timeout=PATIENCE_SECONDS,
            **options,
        )
        assert response.status_code == status, response.text
        return response

    def get(self, route):
        return self.call("GET", route, 200)

    def select(self, **request):
        return self.call("POST", "selections/", 201, json=DUTY | request).json()

    def order_report(self, selection=None, **options):
        """The job's route. Without a selection's route, it makes a selection."""
        route = selection or f"selections/{self.select()['id']}/"
        job = self.call("POST", f"{route}reports/", 202, json={"language": "en"} | options)
        return f"reports/{job.json()['id']}/"

    def start_import(self, table):
        files = {"file": ("catalogue.csv", table)}
        return f"imports/{self.call('POST', 'imports/', 202, files=files).json()['id']}/"

    def status(self, job):
        return self.get(job).json()["status"]

    def outcome(self, job):
        wait_for(lambda: self.status(job) in ("done", "failed"), f"{job} to end")
        return self.get(job).json()

    def pdf(self, job):
        outcome = self.outcome(job)
        assert outcome["status"] == "done", outcome
        content = self.get(f"{job}pdf/").content
        assert content.startswith(b"%PDF")
        return content


class Gate:
    """The test's side of one of the points in `tests.faults.gates`."""

    def __init__(self, folder, name):
        self.order, self.record = folder / name, folder / f"{name}.passed"

    def close(self, order="hold"):
        self.record.unlink(missing_ok=True)
        self.order.write_text(order)
        return self

    def open(self):
        self.order.unlink(missing_ok=True)

    @property
    def visitors(self):
        text = self.record.read_text() if self.record.exists() else ""
        return [int(pid) for pid in text.split()]

    def wait_for_worker(self):
        return wait_for(lambda: self.visitors, f"a job to reach {self.order.name}")[-1]


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def catalogue_table(families, head_m=50):
    """Three impellers a family, on H = head·r²·(1.25 − 0.25x²) and η = 75(2x − x²) %."""
    rows = ["manufacturer,family,speed_rpm,diameter_mm,flow_m3h,head_m,efficiency_pct"]
    for number in range(families):
        for ratio in (0.8, 0.9, 1):
            for x in (0.25, 0.5, 0.75, 1, 1.25):
                head = head_m * ratio**2 * (1.25 - 0.25 * x**2)
                point = f"{60 * ratio * x:.2f},{head:.2f},{75 * (2 * x - x**2):.1f}"
                rows.append(f"Test Pumps,T{number},3500,{170 * ratio:.0f},{point}")
    return "\n".join(rows)
