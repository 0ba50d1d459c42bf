from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.db.models import F
from django.http import HttpResponse

from recalque import environment
from service import rate_limits
from service.api.cleanup import forget_expired
from service.models import RateWindow
from tests.api.conftest import DUTY, Api


@pytest.fixture
def visit(rf, db):
    page = rate_limits.rate_limited(lambda request: HttpResponse())

    def from_address(address="192.0.2.1"):
        request = rf.get("/", REMOTE_ADDR=address)
        request.user = AnonymousUser()
        return page(request)

    return from_address


def test_a_user_past_the_limit_is_told_how_long_to_wait_whichever_token_they_use(
    settings, owner, stranger
):
    settings.RECALQUE_RATE_LIMITS = {"user": (2, 60)}
    answers = [Api(owner).get("motors/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1].json()["code"] == "rate_limited"
    assert 1 <= int(answers[-1]["Retry-After"]) <= 60
    assert Api(stranger).get("motors/").status_code == 200


def test_batches_have_a_tighter_limit_of_their_own(settings, owner):
    settings.RECALQUE_RATE_LIMITS = {"user": (100, 60), "bulk": (1, 60)}
    api = Api(owner)
    assert [api.post("batches/", {"duties": [DUTY]}).status_code for _ in range(2)] == [202, 429]
    assert api.get("batches/").status_code == 200


def test_the_count_starts_again_when_its_window_ends(settings, visit):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (1, 60)}
    assert [visit().status_code for _ in range(2)] == [200, 429]
    RateWindow.objects.update(ends_at=F("ends_at") - 60)
    assert [visit().status_code for _ in range(2)] == [200, 429]


def test_visitors_are_counted_by_address_and_by_ipv6_network(settings, visit):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (1, 60)}
    for address in ("192.0.2.1", "192.0.2.2", "2001:db8::1", "2001:db8:1::1"):
        assert visit(address).status_code == 200
    for address in ("::ffff:192.0.2.1", "2001:db8::2"):
        refused = visit(address)
        assert refused.status_code == 429
        assert f"Wait {refused['Retry-After']} s" in refused.text


def test_ended_windows_are_forgotten(settings, visit):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (1, 60)}
    visit("192.0.2.1")
    RateWindow.objects.update(ends_at=0)
    visit("192.0.2.2")
    forget_expired()
    assert RateWindow.objects.get().client == "visitor:192.0.2.2"


@pytest.mark.django_db(transaction=True)
def test_separate_connections_share_one_exact_count(settings, visit):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (25, 3600)}

    def ten_visits(_):
        try:
            return [visit().status_code for _ in range(10)].count(200)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(ten_visits, range(4))) == 25


@pytest.mark.django_db(transaction=True)
def test_a_reader_does_not_wait_for_the_end_of_a_long_write(settings, visit, monkeypatch):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (1, 60)}
    monkeypatch.setattr(rate_limits, "_LOCK_WAIT_MS", 10)
    other = connection.copy()
    other.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
    try:
        other.cursor().execute("DELETE FROM auth_group")
        assert visit().status_code == 200
    finally:
        other.close()


@pytest.mark.parametrize(("text", "rate"), [("600/min", (600, 60)), ("5/S", (5, 1)), ("off", None)])
def test_a_rate_is_read_from_the_environment(monkeypatch, text, rate):
    monkeypatch.setenv("A_RATE", text)
    assert environment.rate("A_RATE", "1/h") == rate


@pytest.mark.parametrize("text", ["600", "0/min", "many/min", "5/week"])
def test_a_mistaken_rate_is_refused_by_name(monkeypatch, text):
    monkeypatch.setenv("A_RATE", text)
    with pytest.raises(ImproperlyConfigured, match="A_RATE"):
        environment.rate("A_RATE", "1/h")
