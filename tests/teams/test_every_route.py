"""Who reaches a project's things, on every route that the URL configuration has."""

import itertools
import re
import uuid
from contextlib import contextmanager
from typing import NamedTuple

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import get_resolver

from selection import teams
from selection.models import Batch, Project, Selection
from tests.api.conftest import Api, api, things  # noqa: F401 (fixtures)
from tests.api.samples import ROUTES
from tests.teams.conftest import person

OWNERS_OPERATIONS = {"delete_project", "add_member", "remove_member", "pass_project_on"}
OWNERS_PAGES = {"delete/", "members/", "members/remove/", "owner/"}
# No project keeps these.
PERSONAL = ("imports",)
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


def test_every_api_route_is_open_to_the_team_and_to_no_one_else(things, owner, stranger):  # noqa: F811
    project = Project.objects.get(pk=things.projects)
    member, maker = (User.objects.create_user(name) for name in ("member", "maker"))
    for user in (member, maker):
        project.memberships.create(user=user)
    for model in (Selection, Batch):
        model.objects.update(owner=maker, project=project)
    routes = [route for route in ROUTES if route.is_private and route.resource not in PERSONAL]

    def answers(user):
        who, found = Api(user), {}
        for route in routes:
            with undone():
                found[str(route)] = route.call(who, things, run_jobs=False).status_code
        return found

    success = {str(route): route.operation.status for route in routes}
    assert answers(member) == success | dict.fromkeys(OWNERS_OPERATIONS, 403)
    teams.remove_member(project.pk, owner, "maker")
    assert answers(stranger) == answers(maker) == dict.fromkeys(success, 404)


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
        elif not route.startswith(("admin/", "api/")):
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
    others = [pk for (pk,) in inner if isinstance(pk, uuid.UUID)] or [uuid.uuid4()]
    choices = [next(ids, others) if kind == "uuid" else [1] for kind in _VARIABLE.findall(route)]
    template = "/" + _VARIABLE.sub("{}", route)
    return [template.format(*values) for values in itertools.product(*choices)]


class Answer(NamedTuple):
    status: int
    writes: bool
    asks_for_the_team: bool


def page_answer(who, method, address):
    with undone(), CaptureQueriesContext(connection) as queries:
        response = who.send(method, address, POSTED if method == "post" else None, run_jobs=False)
    sql = "\n".join(query["sql"] for query in queries)
    writes = re.search(r'^(INSERT|UPDATE|DELETE)\b[^"]*"(selection|reports)_', sql, re.MULTILINE)
    return Answer(response.status_code, bool(writes), "selection_membership" in sql)


def test_every_page_is_open_to_the_team_and_to_no_one_else(team, member):
    routes = [route for route in page_routes() if re.match(r"[^/]+/<uuid:", route)]
    asked = [
        (route, method, address)
        for route in routes
        for address in addresses(route, team)
        for method in ("get", "post")
    ]
    guarded, opened = set(), set()
    for route, method, address in asked:
        owners = page_answer(team.owner, method, address)
        guarded |= {route} if owners.asks_for_the_team else set()
        opened |= {route} if owners.status < 400 else set()
        is_owners = route.removeprefix("projects/<uuid:project_id>/") in OWNERS_PAGES
        expected = Answer(403, False, True) if is_owners and method == "post" else owners
        assert page_answer(member, method, address) == expected, (method, route)
    # A few need more than this project has, such as a near miss. Those too must ask who it is.
    assert guarded == set(routes)
    assert len(opened) > 0.7 * len(routes)
    for who in (team.outsider, remove_colleague(team)):
        for route, method, address in asked:
            answer = page_answer(who, method, address)
            assert answer[:2] in ((404, False), (405, False)), (who.user, method, route)


def test_no_page_without_an_id_shows_the_teams_things_to_others(team):
    plain = [f"/{route}" for route in page_routes() if route[-1:] in "/" and "<" not in route]
    secrets = ["Water tower", str(team.selection.pk), str(team.batch.pk)]

    def shown(who):
        pages = b"".join(who.get(address).content for address in plain)
        return [secret for secret in secrets if secret.encode() in pages]

    assert shown(team.owner) == secrets
    assert shown(team.outsider) == shown(remove_colleague(team)) == []
