"""Keep the web server's connections within what the system allows, and open to newcomers."""

import socket
import sys
from contextlib import suppress
from typing import Any

from waitress.server import BaseWSGIServer

CROWDED_IDLE_SECONDS = 1
# A connection's socket, and the temporary file of a large request or answer.
_FILES_A_CONNECTION = 2
# A thread's database, broker and uploads; then the process's own chores, logs and pipes.
_FILES_A_THREAD = 8
_SPARE_FILES = 48
_FEWEST_CONNECTIONS = 10


def connection_limit(connections: int, threads: int) -> int:
    """As many of `connections` as there are open files for. macOS gives 256, and more if asked."""
    if sys.platform == "win32":
        return connections
    import resource

    reserved = _SPARE_FILES + _FILES_A_THREAD * threads
    wanted = reserved + _FILES_A_CONNECTION * connections
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if allowed == resource.RLIM_INFINITY or allowed >= wanted:
        return connections
    with suppress(ValueError, OSError):
        asked = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
        resource.setrlimit(resource.RLIMIT_NOFILE, (asked, most))
        allowed = asked
    return max(_FEWEST_CONNECTIONS, (allowed - reserved) // _FILES_A_CONNECTION)


def require_free_port(host: str, port: int) -> None:
    """Waitress asks to reuse the address, which Windows grants even while another serves on it."""
    if sys.platform == "win32":
        with suppress(socket.gaierror):  # Waitress reads more forms of host, and refuses the rest.
            for family, kind, *_, address in socket.getaddrinfo(
                host, port, type=socket.SOCK_STREAM
            ):
                with socket.socket(family, kind) as probe:
                    probe.bind(address)


def close_idle_when_crowded(sockets: dict[int, Any]) -> None:
    """Waitress would keep newcomers waiting until an idle connection timed out, in 2 minutes."""
    for listener in sockets.values():
        if isinstance(listener, BaseWSGIServer):
            listener.adj.cleanup_interval = 0.5
            listener.maintenance = _sweeper(listener, sockets)


def _sweeper(listener: Any, sockets: dict[int, Any]) -> Any:
    usual = listener.maintenance

    def sweep(now: float) -> None:
        usual(now)
        if len(sockets) >= listener.adj.connection_limit:
            for channel in listener.active_channels.values():
                is_busy = channel.requests or channel.request or channel.total_outbufs_len
                if not is_busy and channel.last_activity < now - CROWDED_IDLE_SECONDS:
                    channel.will_close = True

    return sweep
