import ipaddress
import secrets
import shutil
import signal
import sys
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

import waitress
from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _

from catalog.demo import load_demo
from catalog.index import current_index
from recalque.connections import close_idle_when_crowded, connection_limit, require_free_port
from recalque.dispatcher import FairDispatcher
from recalque.housekeeping import start_housekeeping
from recalque.memory import share_one_heap
from recalque.supervisor import Supervisor
from service.jobs import Lane
from service.jobs.broker import prepare_broker
from service.startup import exclusively
from tracing.scratch import scratch_folder

# Browsers keep several idle connections each; waitress's default of 100 serves about 20 people.
# Windows can watch at most 512.
MAX_CONNECTIONS = 300


class Command(BaseCommand):
    help = "Start the web server and its Celery workers. Ctrl-C ends them all."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: this machine only")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port")
        parser.add_argument("--threads", type=int, default=8, help="requests served at once")
        parser.add_argument("--no-demo", action="store_true", help="load no demonstration pumps")
        parser.add_argument(
            "--only", choices=["web", "workers"], help="run one half, for several machines"
        )

    def handle(self, *args: Any, only: str | None, no_demo: bool, **options: Any) -> None:
        for name in ("SIGINT", "SIGTERM", "SIGBREAK"):  # The last is Ctrl-Break, on Windows.
            if number := getattr(signal, name, None):
                signal.signal(number, signal.default_int_handler)
        share_one_heap()
        # The port comes first: if it is taken, nothing has started and no password is spent.
        server = None
        if only != "workers":
            server = _listen(options["host"], options["port"], options["threads"])
        prepare_broker()
        lanes = [] if only == "web" else list(Lane)
        with (
            suppress(KeyboardInterrupt),
            scratch_folder("uploads-", settings.DATA_DIR) as uploads,
            Supervisor(lanes) as workers,
        ):
            settings.FILE_UPLOAD_TEMP_DIR = str(uploads)
            if server:
                self._prepare_pages(demo=not no_demo)
            workers.wait_until_ready()
            connection.close()
            start_housekeeping()
            if server:
                running = _("Recalque is running at {address} (Ctrl-C stops it)")
                self._say(running.format(address=_address(server, options["host"])))
                server.run()
            else:
                self._say(_("Recalque is running its workers (Ctrl-C stops them)"))
                while True:
                    time.sleep(3600)

    def _prepare_pages(self, *, demo: bool) -> None:
        with exclusively():
            if demo and (families := load_demo()):
                self._say(_("Demonstration families loaded: {count}.").format(count=families))
            self._create_administrator()
        current_index()  # Or the first selection would wait for it.

    def _create_administrator(self) -> None:
        if User.objects.filter(is_superuser=True).exists():
            return
        names = (f"admin{number if number > 1 else ''}" for number in count(1))
        name = next(name for name in names if not User.objects.filter(username=name).exists())
        password = secrets.token_hex(10)
        User.objects.create_superuser(name, password=password)
        self._say(_("Administrator: {name}").format(name=name))
        self._say(_("Password: {password}").format(password=password))
        command = f"{_program()} changepassword {name}"
        self._say(
            _("It is shown only this once; `{command}` sets another.").format(command=command)
        )

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _program() -> str:
    """After `run.py` the command is in .venv, which is not on the user's PATH."""
    beside_python = shutil.which("recalque", path=Path(sys.executable).parent)
    return "recalque" if shutil.which("recalque") else beside_python or "python manage.py"


def _listen(host: str, port: int, threads: int) -> Any:
    for option, value, least, most in [("--port", port, 0, 65535), ("--threads", threads, 1, 256)]:
        if not least <= value <= most:
            allowed = _("Must be from {least} to {most}.").format(least=least, most=most)
            raise CommandError(f"{option}: {allowed}")
    _allow(host)
    application = get_wsgi_application()
    sockets: dict[int, Any] = {}
    try:
        require_free_port(host, port)
        server = waitress.create_server(
            application,
            map=sockets,
            host=host,
            port=port,
            _dispatcher=FairDispatcher(threads),
            asyncore_use_poll=True,
            ident="Recalque",
            connection_limit=connection_limit(MAX_CONNECTIONS, threads),
            # Above the application's own limit, which answers more kindly.
            max_request_body_size=2 * settings.RECALQUE_MAX_UPLOAD_BYTES,
            **_proxy_options(),
        )
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or _("no such address")
        refusal = _(
            "Cannot listen on {host} port {port}: {cause}. Choose another --host or --port."
        )
        raise CommandError(refusal.format(host=host, port=port, cause=cause)) from None
    close_idle_when_crowded(sockets)
    return server


def _proxy_options() -> dict[str, str]:
    if not settings.RECALQUE_PUBLIC_URL:
        return {}
    return {
        "trusted_proxy": settings.RECALQUE_TRUSTED_PROXY,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }


def _allow(host: str) -> None:
    """Answer to the address served; on every interface, to any name unless some are given."""
    if not _is_everywhere(host):
        settings.ALLOWED_HOSTS.append(_in_url(host))
    elif not settings.RECALQUE_NAMED_HOSTS:
        settings.ALLOWED_HOSTS.append("*")


def _is_everywhere(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_unspecified
    return False


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _address(server: Any, host: str) -> str:
    # A name with several addresses gives a server with several sockets.
    several = getattr(server, "effective_listen", None)
    port = several[0][1] if several else server.effective_port
    return f"http://{'localhost' if _is_everywhere(host) else _in_url(host)}:{port}/"
