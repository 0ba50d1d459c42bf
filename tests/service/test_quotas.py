"""What a client may store and queue, and the order in which workers serve clients."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from catalog.store import save_families
from recalque.housekeeping import apply_retention
from reports.models import Report
from selection import access
from selection.models import Batch, Project, Selection
from service.jobs import Lane, runner, tasks
from service.models import Holding, IdempotencyKey
from service.quotas import SMALLEST_BYTES
from service.tokens import issuing
from tests.api.conftest import DUTY, Api
from tests.factories import family
from tests.service.selections import bare_selection

pytestmark = pytest.mark.django_db

ONE_THING = dict.fromkeys(("user", "visitor"), 1 / 2**20)


@pytest.fixture(autouse=True)
def _pumps(db):
    save_families([family()])


def select(client, address="192.0.2.1"):
    return client.post("/", {"flow_m3h": "60", "head_m": "50"}, REMOTE_ADDR=address)


def order(client, selection, address="192.0.2.1"):
    return client.post(f"/selections/{selection.pk}/reports/datasheet/", REMOTE_ADDR=address)


def test_a_user_with_no_room_keeps_everything_and_frees_room_by_deleting(settings, owner, stranger):
    settings.RECALQUE_STORAGE_MB = ONE_THING
    api = Api(owner)
    kept = api.post("selections/", DUTY)["Location"]

    for route, body in (("selections/", DUTY), ("batches/", {"duties": [DUTY]})):
        refused = api.post(route, body)
        assert (refused.status_code, refused.json()["code"]) == (409, "storage_full")
    assert (api.get(kept).status_code, Batch.objects.count()) == (200, 0)
    assert Api(stranger).post("selections/", DUTY).status_code == 201
    api.send("delete", kept)
    assert api.post("selections/", DUTY).status_code == 201


def test_a_visitor_gains_no_room_by_dropping_cookies(settings):
    settings.RECALQUE_STORAGE_MB = ONE_THING
    first = Client()
    assert first.get(select(first).url).status_code == 200

    refused = select(Client())
    assert (refused.status_code, "Sign in, or delete" in refused.text) == (409, True)
    assert (Selection.objects.count(), Session.objects.count()) == (1, 1)
    assert select(Client(), "192.0.2.2").status_code == 302


def test_signing_in_moves_the_room_to_the_user_if_they_have_it(settings, client, owner):
    settings.RECALQUE_STORAGE_MB = ONE_THING | {"visitor": 10}
    for _ in range(2):
        select(client)
        client.force_login(owner)
        client.logout()

    held = Holding.objects.filter(kind="selection.Selection").values_list("client", flat=True)
    assert sorted(held) == [f"user:{owner.pk}", "visitor:192.0.2.1"]
    assert Selection.objects.filter(owner=owner).count() == 2


def test_a_copy_takes_room_and_a_move_does_not(settings, client, owner):
    settings.RECALQUE_STORAGE_MB = ONE_THING
    client.force_login(owner)
    select(client)
    filing = f"/selections/{Selection.objects.get().pk}/file/"

    assert [client.post(filing, form).status_code for form in ({}, {"copy": 1})] == [302, 409]


def test_a_kept_answer_takes_room_until_it_expires(settings, owner):
    settings.RECALQUE_STORAGE_MB = ONE_THING
    api = Api(owner)
    made = api.post("selections/", DUTY, headers={"Idempotency-Key": "a"})
    api.send("delete", made["Location"])

    assert api.post("selections/", DUTY, headers={"Idempotency-Key": "a"}).text == made.text
    assert api.post("selections/", DUTY, headers={"Idempotency-Key": "b"}).status_code == 409
    assert IdempotencyKey.objects.count() == 1
    Holding.objects.filter(kind="").update(expires_at=timezone.now() - timedelta(seconds=1))
    apply_retention()
    assert not Holding.objects.exists()


def test_a_jobs_result_takes_room(owner, monkeypatch):
    monkeypatch.setattr(Batch, "run", lambda job, _: setattr(job, "bill_json", "x" * 10**6))
    Api(owner).post("batches/", {"duties": [DUTY]})

    assert 10**6 < Holding.objects.get().size < 10**6 + SMALLEST_BYTES


def test_projects_and_tokens_are_counted(client, owner, monkeypatch):
    monkeypatch.setattr(access, "MAX_PROJECTS", 1)
    monkeypatch.setattr(issuing, "MAX_TOKENS", 1)
    client.force_login(owner)
    form = {"name": "A", "days": 1}

    assert [client.post("/projects/", form).status_code for _ in range(2)] == [302, 409]
    assert client.post(f"/projects/{Project.objects.get().pk}/", form).status_code == 302
    assert [client.post("/tokens/", form).status_code for _ in range(2)] == [200, 409]


def test_a_full_queue_refuses_new_jobs_and_retries_until_one_starts(settings, owner, stranger):
    settings.RECALQUE_QUEUED_JOBS = {"user": 1}
    api = Api(owner)

    def submit(by=api):
        return by.post("batches/", {"duties": [DUTY]}, run_jobs=False)

    failed = submit()["Location"]
    Batch.objects.update(status="failed")
    assert submit().status_code == 202
    for refused in (submit(), api.post(f"{failed}retry/")):
        assert (refused.status_code, refused.json()["code"]) == (429, "queue_full")
        assert refused["Retry-After"] == "10"
    assert submit(Api(stranger)).status_code == 202
    Batch.objects.filter(status="queued").update(status="running")
    assert api.post(f"{failed}retry/", run_jobs=False).status_code == 202


@pytest.fixture
def served(monkeypatch):
    """The selection of each report that a worker runs."""
    selections = []
    monkeypatch.setattr(Report, "run", lambda job, _: selections.append(job.selection))
    monkeypatch.setattr(runner.Watch, "__enter__", lambda watch: None)
    return selections


def test_visitors_are_served_in_turn_whichever_job_a_message_names(settings, served):
    settings.RECALQUE_QUEUED_JOBS = {"visitor": 3}
    made = {}
    for address, answers in (("192.0.2.1", [302, 302, 302, 429]), ("192.0.2.2", [302, 302])):
        client = Client()
        select(client, address)
        made[address] = Selection.objects.latest("created_at")
        assert [order(client, made[address], address).status_code for _ in answers] == answers

    for job in Report.objects.order_by("queued_at"):
        tasks.run_job("reports.Report", str(job.pk))

    greedy, other = made.values()
    assert served == [greedy, other, greedy, other, greedy]


def test_jobs_queued_by_an_earlier_version_take_turns_by_owner(owner, stranger, served):
    one, other = bare_selection(), bare_selection()
    for user, selection in ((owner, one), (owner, one), (stranger, other)):
        Report.objects.create(owner=user, selection=selection)

    runner.execute_next(Lane.LONG)
    assert served == []
    for _ in range(4):
        runner.execute_next(Lane.QUICK)
    assert served == [one, other, one]
