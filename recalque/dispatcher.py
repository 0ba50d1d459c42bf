"""The web server's threads, handed out by `service.turns` instead of in order of arrival."""

import hashlib
import logging
import threading
from typing import Any

from django.conf import settings

from service.clients import Client, plain_address
from service.health import is_health_check
from service.turns import Turn, Turns, current_turn

logger = logging.getLogger(__name__)

_FORWARDED_FOR = "X_FORWARDED_FOR"


class FairDispatcher:
    """Stands in for waitress's `ThreadedTaskDispatcher`. A task is a connection with a request."""

    def __init__(self, threads: int) -> None:
        self._turns = Turns(threads)
        self._changed = threading.Condition()
        self._is_stopping = False
        self._threads = [
            threading.Thread(target=self._serve, name=f"waitress-{number}", daemon=True)
            for number in range(threads + Turns.SPARE_THREADS)
        ]
        for thread in self._threads:
            thread.start()

    def add_task(self, channel: Any) -> None:
        turn = _turn_of(channel)
        with self._changed:
            self._turns.add(turn)
            self._changed.notify()

    def shutdown(self, cancel_pending: bool = True, timeout: float = 5) -> None:
        """Requests that have begun get `timeout` seconds to finish."""
        with self._changed:
            self._is_stopping = True
            self._changed.notify_all()
            self._changed.wait_for(lambda: not self._threads, timeout)
            for turn in self._turns.waiting:
                turn.task.cancel()

    def _serve(self) -> None:
        while turn := self._next_turn():
            current_turn.set(turn)
            try:
                turn.task.service()
            except BaseException:
                logger.exception("A request could not be served")
            with self._changed:
                self._turns.end(turn)

    def _next_turn(self) -> Turn | None:
        with self._changed:
            while not self._is_stopping:
                if turn := self._turns.take():
                    if self._turns.waiting:
                        self._changed.notify()  # Another may now be free to begin too.
                    return turn
                # A share also comes free when the gate finds whose a running request is.
                self._changed.wait(0.25 if self._turns.waiting else None)
            self._threads.remove(threading.current_thread())
            self._changed.notify_all()
            return None


def _turn_of(channel: Any) -> Turn:
    request = channel.requests[0]
    address = _address(channel, request.headers)
    sent = [address, *(request.headers.get(name) for name in ("AUTHORIZATION", "COOKIE"))]
    path = getattr(request, "path", "")  # A malformed request has none.
    return Turn(
        channel,
        Client.at(address),
        caller=hashlib.sha256(ascii(sent).encode()).hexdigest(),
        is_light=is_health_check(path) or path.startswith(settings.STATIC_URL),
    )


def _address(channel: Any, headers: dict[str, str]) -> str:
    """Also mends the header for waitress, which takes `::ffff:192.0.2.1` for a host and a port."""
    peer = channel.addr[0]
    if channel.adj.trusted_proxy not in ("*", peer) or _FORWARDED_FOR not in headers:
        return peer
    headers[_FORWARDED_FOR] = plain_address(headers[_FORWARDED_FOR].rpartition(",")[2])
    return headers[_FORWARDED_FOR] or peer
