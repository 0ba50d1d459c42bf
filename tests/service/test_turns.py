"""Who gets a thread. The clock is the test's, so nothing here is timed."""

import pytest

from service.clients import Client
from service.turns import MOST_WAITING, Turn, Turns

OFFICE = "192.0.2.1"


class Server:
    def __init__(self, threads=8):
        self.now = 0
        self.turns = Turns(threads, clock=lambda: self.now)

    def send(self, caller, count=1, address=OFFICE, **marks):
        """Those that begin at once."""
        for _ in range(count):
            self.turns.add(Turn(None, Client.at(address), caller, **marks))
        return self.begin()

    def begin(self):
        return list(iter(self.turns.take, None))

    def end(self, turn, after):
        self.now += after
        self.turns.end(turn)


def test_eight_at_once_get_two_threads_and_a_colleague_gets_another():
    server = Server()
    assert [len(server.send(caller, 8)) for caller in ("ana", "bia")] == [2, 2]
    assert len(server.turns.waiting) == 12


def test_made_up_cookies_win_an_address_no_more_than_half():
    server = Server()
    assert sum(len(server.send(f"cookie {number}")) for number in range(20)) == 4
    assert len(server.send("other", address="192.0.2.2")) == 1


def test_a_user_leaves_the_share_of_their_address_and_has_one_wherever_they_call_from():
    server = Server()
    for number in range(4):
        [turn] = server.send(f"token {number}")
        turn.client = Client("user", "1")

    assert server.send("token 0") == []
    assert len(server.send("a visitor in the same office")) == 1


def test_second_requests_leave_half_of_the_threads_to_first_ones():
    server = Server()
    begun = [len(server.send(str(n), 8, f"192.0.2.{n}")) for n in range(7)]

    assert begun == [2, 2, 1, 1, 1, 1, 0]
    assert len(server.send("0", address="192.0.2.0", is_light=True)) == 1


@pytest.mark.parametrize(("pause", "first"), [(0, "quick"), (3600, "costly")])
def test_whoever_has_lately_used_least_goes_first(pause, first):
    server = Server(threads=1)
    for caller, seconds in [("costly", 10), ("quick", 0.1)]:
        server.end(*server.send(caller), after=seconds)
    server.now += pause
    [running] = server.send("third")
    server.send("costly")
    server.send("quick")
    server.end(running, after=0)

    assert [turn.caller for turn in server.begin()] == [first]


def test_only_a_request_past_the_waiting_room_is_refused_and_it_does_not_wait():
    server = Server()
    server.send("ana", 2)

    assert server.send("ana", MOST_WAITING) == []
    assert [turn.is_refused for turn in server.send("ana")] == [True]
    assert [turn.is_refused for turn in server.send("bia", address="192.0.2.2")] == [False]
