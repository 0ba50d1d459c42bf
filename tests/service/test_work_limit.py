"""The limit on what a client's costly requests may take. The processor's clock is the test's."""

import itertools
import time
from types import SimpleNamespace

import pytest
from django.db.models import F

from service import rate_limits, turns
from service.clients import Client
from service.models import RateWindow
from tests.api.conftest import DUTY, Api

pytestmark = pytest.mark.django_db


@pytest.fixture
def costing(monkeypatch, settings):
    settings.RECALQUE_RATE_LIMITS = {"user_work": (30, 60), "visitor_work": (20, 60)}

    def each_request(seconds):
        clock = SimpleNamespace(time=time.time, thread_time=itertools.count(0, seconds).__next__)
        monkeypatch.setattr(rate_limits, "time", clock)

    return each_request


def test_costly_searches_wait_for_the_next_minute_and_all_else_goes_on(costing, owner, stranger):
    api = Api(owner)
    costing(10)
    answers = [api.post("selections/", DUTY) for _ in range(4)]

    assert [each.status_code for each in answers] == [201, 201, 201, 429]
    assert answers[3].json()["code"] == "rate_limited"
    assert 0 < int(answers[3]["Retry-After"]) <= 60
    assert api.get("selections/").status_code == 200
    assert Api(stranger).post("selections/", DUTY).status_code == 201
    RateWindow.objects.update(ends_at=F("ends_at") - 60)
    assert api.post("selections/", DUTY).status_code == 201


def test_pages_share_one_allowance_and_say_why(costing, client):
    costing(10)
    answers = [client.get(page) for page in ("/", "/catalogue/", "/")]

    assert [each.status_code for each in answers] == [200, 200, 429]
    assert "long calculations" in answers[2].text
    assert client.get("/", REMOTE_ADDR="192.0.2.2").status_code == 200


def test_quick_requests_never_use_it_up(costing, client):
    costing(0.9)
    assert {client.get("/accounts/login/").status_code for _ in range(30)} == {200}


@pytest.mark.parametrize("address", ["/", "/api/v1/motors/"])
def test_a_request_past_the_waiting_room_is_told_so(address, client):
    before = turns.current_turn.set(turns.Turn(None, Client.at(""), "", is_refused=True))
    refused = client.get(address)
    turns.current_turn.reset(before)

    assert (refused.status_code, "Send fewer at once" in refused.text) == (429, True)
