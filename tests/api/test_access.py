"""Owner, stranger and anonymous, on every route."""

from datetime import timedelta

import pytest
from django.urls import get_resolver
from django.utils import timezone
from drf_spectacular.generators import EndpointEnumerator
from knox.models import AuthToken

from recalque.api import urls
from tests.api.conftest import ROOT, Api, make_maintainer
from tests.api.samples import ROUTES


def patterns(entries):
    for entry in entries:
        yield from patterns(entry.url_patterns) if hasattr(entry, "url_patterns") else [entry]


def test_no_route_but_the_documentation_escapes_these_tests():
    endpoints = EndpointEnumerator(get_resolver().url_patterns).get_api_endpoints()
    served = {(path, method) for path, _regex, method, _view in endpoints}
    assert served - {(route.path, route.method) for route in ROUTES} == {(f"{ROOT}schema/", "GET")}
    other_views = [p.name for p in patterns(urls.urlpatterns) if not hasattr(p.callback, "cls")]
    assert other_views == ["docs"]


def test_the_owner_succeeds_on_every_route(api, things):
    answers = {str(route): route.call(api, things).status_code for route in ROUTES}
    assert answers == {str(route): route.operation.status for route in ROUTES}


def test_every_route_refuses_a_request_without_a_token(things, owner):
    anonymous = Api()
    anonymous.client.force_login(owner)
    for route in ROUTES:
        response = route.call(anonymous, things)
        assert (response.status_code, response.json()["code"]) == (401, "not_authenticated"), route
        assert response["WWW-Authenticate"] == "Token"


def test_a_stranger_finds_nothing_of_the_owners_even_as_an_administrator(things, stranger):
    stranger.is_superuser = True
    stranger.save()
    api = Api(stranger)
    for name in ("selections", "reports", "batches", "imports"):
        assert api.get(f"{name}/").json()["count"] == 0
    answers = {str(route): route.call(api, things).status_code for route in ROUTES}
    assert answers == {
        str(route): 404 if route.is_private else route.operation.status for route in ROUTES
    }


def test_only_writing_the_catalogue_needs_permission(things, stranger):
    api = Api(stranger)
    refused = {str(route) for route in ROUTES if route.call(api, things).status_code == 403}
    assert refused == {
        *(
            "create_import",
            "apply_import",
            "undo_import",
            "list_applied_imports",
            "list_duplicates",
        ),
        *("merge_family", "merge_manufacturer", "delete_family", "delete_manufacturer"),
    }
    make_maintainer(stranger)
    [create_import] = (route for route in ROUTES if str(route) == "create_import")
    assert create_import.call(api, things).status_code == 202


def test_the_schema_and_its_browser_are_public(client, db):
    assert client.get(f"{ROOT}schema/").json()["openapi"].startswith("3.1")
    assert f"{ROOT}schema/" in client.get(f"{ROOT}docs/").text


@pytest.mark.parametrize("header", ["Token", "Token abc", "Token a b", "Token \xff", "Token a\0b"])
def test_a_wrong_token_is_refused(api, header):
    response = api.get("families/", headers={"Authorization": header})
    assert (response.status_code, response.json()["code"]) == (401, "invalid_token")


def test_a_token_with_only_its_stored_beginning_right_is_refused(api):
    forged = api.headers["Authorization"][:-8] + "0" * 8
    assert api.get("families/", headers={"Authorization": forged}).status_code == 401


def test_an_expired_token_is_refused(api):
    AuthToken.objects.update(expiry=timezone.now() - timedelta(seconds=1))
    assert api.get("families/").status_code == 401


def test_a_deactivated_users_token_is_refused(api, owner):
    owner.is_active = False
    owner.save()
    assert api.get("families/").status_code == 401
