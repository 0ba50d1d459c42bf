"""Who reaches a project's things, on every route that the URL configuration has."""

import itertools
import re
import uuid
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import get_resolver

from tests.api.samples import ROUTES
from tests.teams.conftest import person

OWNERS_OPERATIONS = {"delete_project", "add_member", "remove_member", "pass_project_on"}
OWNERS_PAGES = {"delete/", "members/", "members/remove/", "owner/"}
# What no project keeps.
PERSONAL = ("admin/", "api/", "calculators/")
# Enough for each form to get past its own checks.
POSTED = {"choice": "1:1", "username": "colleague", "name": "Renamed"}
_VARIABLE = re.compile(r"<(?:(\w+):)?\w+>")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture
def member(team):
    """One who made none of it."""
    user = User.objects.create_user("member")
    team.project.memberships.create(user=user)
    return person(user)


def remove_colleague(team):
    path = f"projects/{team.project.pk}/members/colleague/"
    assert team.owner.send("delete", path).status_code == 204
    return team.colleague


def api_answers(who, team, routes):
    things = SimpleNamespace(
        owner=team.owner.user,
        colleague=User.objects.get_or_create(username="third")[0],
        projects=team.project.pk,
        selections=team.selection.pk,
        batches=team.batch.pk,
        reports=team.report,
    )
    answers = {}
    for route in routes:
        with undone():
            answers[str(route)] = route.call(who, things, run_jobs=False).status_code
    return answers


def test_every_api_route_is_open_to_the_team_and_to_no_one_else(team, member):
    routes = [route for route in ROUTES if route.is_private and route.resource != "imports"]
    success = {str(route): route.operation.status for route in routes}
    assert api_answers(team.owner, team, routes) == success
    assert api_answers(member, team, routes) == success | dict.fromkeys(OWNERS_OPERATIONS, 403)
    for who in (team.outsider, remove_colleague(team)):
        assert api_answers(who, team, routes) == dict.fromkeys(success, 404)


def test_every_api_list_has_the_teams_things_for_the_team_alone(team, member):
    lists = [route for route in ROUTES if route.method == "GET" and "{" not in route.path]
    ids = [team.project.pk, team.selection.pk, team.batch.pk, team.report, team.batch_report]

    def listed(who):
        answers = b"".join(who.get(route.path).content for route in lists)
        return [each for each in ids if str(each).encode() in answers]

    assert listed(member) == ids
    assert listed(team.outsider) == listed(remove_colleague(team)) == []


def page_routes(entries=None, prefix=""):
    for entry in get_resolver().url_patterns if entries is None else entries:
        route = prefix + str(entry.pattern)
        if hasattr(entry, "url_patterns"):
            yield from page_routes(entry.url_patterns, route)
        elif not route.startswith(PERSONAL):
            yield route


def addresses(route, team):
    """With each row that may stand for its first id, and each row of that one for a later id."""
    named = {"projects": team.project, "selections": team.selection, "batches": team.batch}
    kept = named.get(route.split("/")[0])
    inner = [
        pk
        for link in (kept._meta.related_objects if kept else ())
        for pk in link.related_model.objects.filter(**{link.field.name: kept}).values_list("pk")
    ]
    ids = iter([[kept.pk] if kept else [team.report]])
    others = [pk for (pk,) in inner if isinstance(pk, uuid.UUID)]
    choices = [next(ids, others) if kind == "uuid" else [1] for kind in _VARIABLE.findall(route)]
    template = "/" + _VARIABLE.sub("{}", route)
    return [template.format(*values) for values in itertools.product(*choices)]


def page_answer(who, method, address):
    """Its status, and whether it wrote to anything but the session."""
    with undone(), CaptureQueriesContext(connection) as queries:
        response = who.send(method, address, POSTED if method == "post" else None, run_jobs=False)
    writing = re.compile(r'(INSERT|UPDATE|DELETE)\b[^"]*"(selection|reports)_')
    return response.status_code, any(writing.match(query["sql"]) for query in queries)


def test_every_page_is_open_to_the_team_and_to_no_one_else(team, member):
    asked = [
        (route, method, address)
        for route in page_routes()
        if "<uuid:" in route
        for address in addresses(route, team)
        for method in ("get", "post")
    ]
    reached = set()
    for route, method, address in asked:
        owners = page_answer(team.owner, method, address)
        if owners[0] not in (404, 405):
            reached.add(route)
        is_owners = route.removeprefix("projects/<uuid:project_id>/") in OWNERS_PAGES
        expected = (403, False) if is_owners and method == "post" else owners
        assert page_answer(member, method, address) == expected, (method, route)
    assert reached == {route for route in page_routes() if "<uuid:" in route}
    for who in (team.outsider, remove_colleague(team)):
        for route, method, address in asked:
            answer = page_answer(who, method, address)
            assert answer in ((404, False), (405, False)), (who.user, method, route)


def test_no_page_without_an_id_shows_the_teams_things_to_others(team):
    plain = [f"/{route}" for route in page_routes() if route[-1:] in "/" and "<" not in route]
    secrets = ["Water tower", str(team.selection.pk), str(team.batch.pk)]

    def shown(who):
        pages = b"".join(who.get(address).content for address in plain)
        return [secret for secret in secrets if secret.encode() in pages]

    assert shown(team.owner) == secrets
    assert shown(team.outsider) == shown(remove_colleague(team)) == []
