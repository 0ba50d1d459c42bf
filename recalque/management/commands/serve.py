import ipaddress
import secrets
import signal
import time
from contextlib import nullcontext, suppress
from itertools import count
from typing import Any

import waitress
from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection

from catalog.demo import load_demo
from catalog.index import current_index
from recalque.housekeeping import start_housekeeping
from recalque.supervisor import Supervisor
from service.jobs.broker import prepare_broker
from service.startup import exclusively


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
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        # The port comes first: if it is taken, nothing has started and no password is spent.
        server = None
        if only != "workers":
            server = _listen(options["host"], options["port"], options["threads"])
        prepare_broker()
        with suppress(KeyboardInterrupt), nullcontext() if only == "web" else Supervisor():
            if server:
                self._serve_pages(server, options["host"], demo=not no_demo)
            else:
                self._wait_on_workers()

    def _serve_pages(self, server: Any, host: str, *, demo: bool) -> None:
        with exclusively():
            if demo and (families := load_demo()):
                self._say(f"Loaded {families} demonstration pump families.")
            self._create_administrator()
        current_index()
        connection.close()
        start_housekeeping()
        self._say(f"Recalque is running at {_address(server, host)} (Ctrl-C stops it)")
        server.run()

    def _wait_on_workers(self) -> None:
        start_housekeeping()
        self._say("Recalque is running its workers (Ctrl-C stops them)")
        while True:
            time.sleep(3600)

    def _create_administrator(self) -> None:
        if User.objects.filter(is_superuser=True).exists():
            return
        names = (f"admin{number if number > 1 else ''}" for number in count(1))
        name = next(name for name in names if not User.objects.filter(username=name).exists())
        password = secrets.token_hex(10)
        User.objects.create_superuser(name, password=password)
        self._say(f"Administrator: {name}\nPassword: {password}")
        self._say(f"It is shown only this once; `recalque changepassword {name}` sets another.")

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _listen(host: str, port: int, threads: int) -> Any:
    if not 0 <= port <= 65535:
        raise CommandError("--port must be between 0 and 65535.")
    if not 1 <= threads <= 256:
        raise CommandError("--threads must be between 1 and 256.")
    _allow(host)
    application = get_wsgi_application()
    try:
        return waitress.create_server(
            application,
            host=host,
            port=port,
            threads=threads,
            ident="Recalque",
            # Above the application's own limit, which answers more kindly.
            max_request_body_size=2 * settings.RECALQUE_MAX_UPLOAD_BYTES,
            **_proxy_options(),
        )
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "no such address"
        raise CommandError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another --host or --port."
        ) from None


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
