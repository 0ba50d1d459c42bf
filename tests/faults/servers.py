"""PostgreSQL, Redis and RabbitMQ servers of the tests' own, on free loopback ports.

`python -m tests.faults.servers COMMAND...` runs the suite's command against the first two.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path

import psycopg

PATIENCE_SECONDS = 120


class MissingServerError(Exception):
    pass


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=PATIENCE_SECONDS):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)
    return value


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def find_program(name, *patterns):
    """In the folders where packages hide servers, else on PATH."""
    hidden = [path for pattern in patterns for path in sorted(Path("/").glob(f"{pattern}/{name}"))]
    if not (found := hidden[-1] if hidden else shutil.which(name)):
        raise MissingServerError(f"{name} is not installed")
    return Path(found)


class Server:
    stop_signal = signal.SIGTERM
    user = None
    process = None

    def __enter__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="recalque-server-"))
        try:
            self.set_up()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)

    def set_up(self):
        pass

    def environment(self):
        return os.environ

    def is_ready(self):
        return listens(self.port)

    def spawn(self, command):
        with (self.folder / "log").open("ab") as log:
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env=self.environment(),
                user=self.user,
            )

    def start(self):
        self.process = self.spawn(self.command())
        wait_for(lambda: self.process.poll() is not None or self.is_ready(), type(self).__name__)
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait(PATIENCE_SECONDS)


class Redis(Server):
    """Keeps nothing on disk, so it restarts empty."""

    def command(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        return [find_program("redis-server"), *options]

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"


class PostgreSQL(Server):
    stop_signal = signal.SIGINT

    def set_up(self):
        self.initdb = find_program("initdb", "usr/lib/postgresql/*/bin").resolve()
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            self.user = "nobody"
            shutil.chown(self.folder, self.user)
        options = ["--username=recalque", "--auth=trust", "--encoding=UTF8", "--no-locale"]
        code = self.spawn([self.initdb, *options, "--no-sync", "data"]).wait()
        assert code == 0, (self.folder / "log").read_text()

    def command(self):
        options = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        return [self.initdb.with_name("postgres"), "-D", "data", *options]

    def is_ready(self):
        try:
            psycopg.connect(self.url("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True

    def url(self, name):
        return f"postgresql://recalque:database-password@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        name = f"recalque_{uuid.uuid4().hex[:8]}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)


class RabbitMQ(Server):
    """With a port mapper, files and name of its own, so that it meets no other node."""

    mapper = None

    def set_up(self):
        self.program = find_program("rabbitmq-server", "usr/lib/rabbitmq/bin")
        self.mapper_port, self.peer_port = free_port(), free_port()
        self.mapper = self.spawn([find_program("epmd")])

    def __exit__(self, *_):
        super().__exit__()
        if self.mapper:
            self.mapper.terminate()
            self.mapper.wait()

    def command(self):
        return [self.program]

    def environment(self):
        files = ("CONF_ENV_FILE", "CONFIG_FILE", "ADVANCED_CONFIG_FILE", "ENABLED_PLUGINS_FILE")
        own = {name: str(self.folder / name) for name in (*files, "MNESIA_BASE", "LOG_BASE")} | {
            "NODENAME": f"recalque{self.port}@localhost",
            "NODE_IP_ADDRESS": "127.0.0.1",
            "NODE_PORT": str(self.port),
            "DIST_PORT": str(self.peer_port),
            "SERVER_ADDITIONAL_ERL_ARGS": "-kernel inet_dist_use_interface {127,0,0,1}",
        }
        return {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": str(self.mapper_port),
        } | {f"RABBITMQ_{name}": value for name, value in own.items()}

    @property
    def url(self):
        return f"amqp://guest:guest@127.0.0.1:{self.port}//"


def run_on_servers(command):
    try:
        with PostgreSQL() as database, Redis() as broker:
            urls = {
                "RECALQUE_TEST_DATABASE_URL": database.new_database(),
                "RECALQUE_TEST_BROKER_URL": broker.url,
            }
            return subprocess.call(command, env=os.environ | urls)
    except MissingServerError as error:
        return str(error)


if __name__ == "__main__":
    sys.exit(run_on_servers(sys.argv[1:]))
