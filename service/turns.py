"""Whose request a free thread serves next, so that no client can hold them all.

A request that must wait holds no thread, and is not refused. `recalque serve` hands its threads
out by these rules; `service.rate_limits` bounds what a client may cost over time.
"""

import time
from collections import Counter, OrderedDict
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from service.clients import Client

# Waiting requests hold connections, of which one client must not have them all.
MOST_WAITING = 100
_HALF_LIFE_SECONDS = 30
_FORGOTTEN_SECONDS = 0.001
_KNOWN_CALLERS = 5000


@dataclass(eq=False)
class Turn:
    task: Any
    address: Client
    # One browser or one token, by a digest of what it sent. Anyone can make up more of them.
    caller: str
    # Known to cost nothing: a static file, the health check or a refusal.
    is_light: bool = False
    is_refused: bool = False
    # Who the gate found it to be, once it has begun.
    client: Client | None = None
    began: float = 0


current_turn: ContextVar[Turn | None] = ContextVar("turn", default=None)


def vouch_for(client: Client) -> None:
    """From here on this caller's requests are the client's, and no longer its address's."""
    if turn := current_turn.get():
        turn.client = client


def is_one_too_many() -> bool:
    turn = current_turn.get()
    return bool(turn and turn.is_refused)


class Turns:
    """Not safe for threads: the server holds a lock around it."""

    # Beyond `threads`, for light requests alone.
    SPARE_THREADS = 1

    def __init__(self, threads: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._threads = threads
        self._client_share = max(1, threads // 2)
        self._caller_share = max(1, threads // 4)
        self._clock = clock
        self.waiting: list[Turn] = []
        self._running: list[Turn] = []
        self._clients: OrderedDict[str, Client] = OrderedDict()
        # Seconds for which each client and caller has lately held a thread.
        self._used: dict[object, float] = {}
        self._halved_at = clock()

    def add(self, turn: Turn) -> None:
        client = self._client(turn)
        if sum(self._client(other) == client for other in self.waiting) >= MOST_WAITING:
            turn.is_refused = not turn.is_light
            turn.is_light = True
        self.waiting.append(turn)

    def take(self) -> Turn | None:
        """Of those that may begin, the oldest of whoever has used least."""
        now = self._clock()
        self._forget(now)
        held: Counter[object] = Counter()
        used: dict[object, float] = {}
        for turn in self._running:
            self._learn(turn)
            for holder in self._holders(turn):
                held[holder] += 1
                used[holder] = used.get(holder, 0) + now - turn.began
        busy = sum(not turn.is_light for turn in self._running)

        def may_begin(turn: Turn) -> bool:
            client, caller = self._holders(turn)
            if held[client] >= self._client_share:
                return False
            if turn.is_light:
                return True
            if held[caller]:  # Half of the threads are kept for callers that have none.
                return held[caller] < self._caller_share and busy < self._client_share
            return busy < self._threads

        def use(turn: Turn) -> list[float]:
            return [self._used.get(each, 0) + used.get(each, 0) for each in self._holders(turn)]

        if chosen := min(filter(may_begin, self.waiting), key=use, default=None):
            self.waiting.remove(chosen)
            self._running.append(chosen)
            chosen.began = now
        return chosen

    def end(self, turn: Turn) -> None:
        self._running.remove(turn)
        self._learn(turn)
        for holder in self._holders(turn):
            self._used[holder] = self._used.get(holder, 0) + self._clock() - turn.began

    def _client(self, turn: Turn) -> Client:
        return turn.client or self._clients.get(turn.caller, turn.address)

    def _holders(self, turn: Turn) -> tuple[object, object]:
        """Light requests have shares of their own, so they never wait for a costly one."""
        return (self._client(turn), turn.is_light), (turn.caller, turn.is_light)

    def _learn(self, turn: Turn) -> None:
        if turn.client:
            self._clients[turn.caller] = turn.client
            self._clients.move_to_end(turn.caller)
        if len(self._clients) > _KNOWN_CALLERS:
            self._clients.popitem(last=False)

    def _forget(self, now: float) -> None:
        if (passed := now - self._halved_at) >= _HALF_LIFE_SECONDS:
            kept = 0.5 ** (passed / _HALF_LIFE_SECONDS)
            faded = ((holder, seconds * kept) for holder, seconds in self._used.items())
            self._used = {holder: left for holder, left in faded if left > _FORGOTTEN_SECONDS}
            self._halved_at = now
