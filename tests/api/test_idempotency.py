from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from selection.models import Selection
from service.api.cleanup import forget_expired
from service.models import IdempotencyKey
from tests.api.conftest import DUTY, ROOT, Api, faulty_fields
from tests.api.samples import ROUTES

KEY = {"Idempotency-Key": "order 42"}


def test_every_creating_route_answers_a_repeat_as_it_did_the_first(api, things):
    creating = [route for route in ROUTES if route.operation.creates]
    assert len(creating) >= 8
    for route in creating:
        headers = {"Idempotency-Key": str(route)}
        first, repeat = (route.call(api, things, headers=headers) for _ in range(2))
        assert repeat.status_code == first.status_code == route.operation.status
        assert (repeat.content, repeat["Location"]) == (first.content, first["Location"])
        assert (first.get("Idempotent-Replayed"), repeat["Idempotent-Replayed"]) == (None, "true")


def test_the_order_of_members_does_not_make_another_request(api):
    api.post("selections/", DUTY, headers=KEY)
    assert api.post("selections/", '{"head_m":50.0, "flow_m3h":60}', headers=KEY).status_code == 201
    assert Selection.objects.count() == 1


def test_a_key_cannot_serve_another_body_or_another_route(api):
    first, second = (api.post("selections/", DUTY)["Location"] for _ in range(2))
    api.post(first + "reports/", headers=KEY)
    for path, body in ((first + "reports/", {"tag": "X"}), (second + "reports/", None)):
        response = api.post(path, body, headers=KEY)
        assert (response.status_code, response.json()["code"]) == (409, "idempotency_key_reused")


def test_a_key_cannot_serve_another_file(api):
    api.upload("batches/", b"flow,head\n60,50\n", headers=KEY)
    assert api.upload("batches/", b"flow,head\n60,51\n", headers=KEY).status_code == 409


def test_each_user_has_keys_of_their_own(api, stranger):
    ids = {
        each.post("selections/", DUTY, headers=KEY).json()["id"] for each in (api, Api(stranger))
    }
    assert len(ids) == 2


def test_a_refused_request_does_not_use_up_its_key(api):
    assert api.post("selections/", DUTY | {"manufacturers": ["?"]}, headers=KEY).status_code == 400
    assert api.post("selections/", DUTY, headers=KEY).status_code == 201


def test_a_key_is_forgotten_after_a_day(api):
    for key in ("one", "two"):
        api.post("selections/", DUTY, headers={"Idempotency-Key": key})
    IdempotencyKey.objects.update(created_at=timezone.now() - timedelta(hours=25))
    api.post("selections/", DUTY, headers={"Idempotency-Key": "one"})
    assert Selection.objects.count() == 3
    forget_expired()
    assert IdempotencyKey.objects.get().key == "one"


@pytest.mark.parametrize("key", ["x" * 256, "a\0b", "ação"])
def test_an_unusable_key_is_named(api, key):
    response = api.post("selections/", DUTY, headers={"Idempotency-Key": key})
    assert faulty_fields(response) == ["Idempotency-Key"]


@pytest.mark.django_db(transaction=True)
def test_simultaneous_repeats_create_one_selection(api):
    together = Barrier(8)

    def select(_):
        client = Client(headers=api.headers | KEY)
        together.wait()
        try:
            response = client.post(f"{ROOT}selections/", DUTY, content_type="application/json")
            return response.status_code, response.json().get("id")
        finally:
            connection.close()

    with ThreadPoolExecutor(together.parties) as pool:
        answers = set(pool.map(select, range(together.parties)))
    assert answers == {(201, str(Selection.objects.get().pk))}
