"""What holds on every route, found by walking them all: the rate limit, and no harm from a NUL."""

import re
import uuid

import pytest
from django.db import connection
from django.urls import URLResolver, get_resolver, resolve
from django.urls.resolvers import RoutePattern

from service.models import RateWindow
from tests.api.conftest import DUTY, Api

pytestmark = pytest.mark.django_db

SAMPLES = {"uuid": str(uuid.UUID(int=1)), "int": "1"}


def addresses(patterns=None, start="/", text="1"):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        route = str(entry.pattern)
        if isinstance(entry.pattern, RoutePattern):
            route = re.sub(r"<(?:(\w+):)?\w+>", lambda found: SAMPLES.get(found[1], text), route)
        else:
            route = re.sub(r"\(\?P<\w+>(\w*)[^)]*\)", lambda found: found[1] or text, route)
        if isinstance(entry, URLResolver):
            yield from addresses(entry.url_patterns, start + route.strip("^$"), text)
        else:
            yield start + route.strip("^$")


def test_every_route_is_refused_past_the_limit(client, settings):
    settings.RECALQUE_RATE_LIMITS = {"visitor": (1, 3600)}
    client.get("/nowhere/")
    found = list(addresses())

    assert {"/", "/accounts/login/", "/admin/login/", "/api/v1/schema/"} <= set(found)
    for address in found:
        resolve(address)
        refused = client.post(address)
        assert (refused.status_code, "Retry-After" in refused) == (429, True), address
        assert ("json" in refused["Content-Type"]) == address.startswith("/api/")
    assert client.get("/healthz").status_code != 429


def test_a_request_counts_once_though_its_view_asks_again(client, owner, settings):
    settings.RECALQUE_RATE_LIMITS = dict.fromkeys(("user", "visitor", "bulk"), (100, 60))
    client.get("/catalogue/")
    client.force_login(owner)
    client.post("/batches/")
    Api(owner).post("batches/", {"duties": [DUTY]}, run_jobs=False)
    client.get("/api/v1/motors/", headers={"Authorization": "Token wrong"})

    assert dict(RateWindow.objects.values_list("client", "hits")) == {
        "visitor:127.0.0.1": 2,
        f"user:{owner.pk}": 2,
        f"bulk:{owner.pk}": 2,
    }


def test_trying_passwords_has_a_tighter_limit_whatever_the_name(client, settings):
    settings.RECALQUE_RATE_LIMITS = {"sign_in": (2, 60)}
    pages = ["/accounts/login/", "/admin/login/", "/accounts/login/"]
    tries = [client.post(page, {"username": page, "password": "x"}) for page in pages]

    assert [answer.status_code for answer in tries] == [200, 200, 429]
    assert client.get(pages[0]).status_code == 200


@pytest.fixture
def as_postgresql(monkeypatch):
    """Refuses a NUL on SQLite too."""
    cursor = type(connection.cursor())
    execute = cursor._execute

    def strict(self, sql, params, *others):
        values = params.values() if isinstance(params, dict) else params or ()
        assert not any("\0" in value for value in values if isinstance(value, str)), sql
        return execute(self, sql, params, *others)

    monkeypatch.setattr(cursor, "_execute", strict)


@pytest.mark.parametrize("name", ["sessionid", "csrftoken", "django_language", "messages"])
def test_a_cookie_with_a_nul_counts_as_none(name, client, as_postgresql):
    assert client.get("/", HTTP_COOKIE=rf'{name}="abcdefgh\000ijkl"').status_code == 200


def test_a_nul_in_a_path_finds_nothing(admin_client, as_postgresql, settings):
    for address in set(addresses(text="a%00b")) - set(addresses()):
        if not address.startswith("/admin/") or "/auth/" in address or "/knox/" in address:
            assert admin_client.get(address).status_code in (302, 404, 405), address


def test_a_nul_does_not_hide_a_wrong_password(client, owner, settings, as_postgresql):
    settings.AXES_ENABLED = True
    form = {"username": "owner", "password": "wrong", "next": "/\0"}
    tries = [
        client.post("/accounts/login/?a=%00", form, headers={"User-Agent": "a\0"}) for _ in range(5)
    ]

    assert [answer.status_code for answer in tries] == [200] * 4 + [429]
