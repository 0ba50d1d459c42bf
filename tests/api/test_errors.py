import json
from functools import partial

import pytest

from service.strict_json import MAX_DEPTH, MAX_JSON_BYTES
from tests.api.conftest import DUTY, faulty_fields
from tests.api.samples import ROUTES


def failure(response):
    assert response["Content-Type"] == "application/json"
    assert list(response.json()) == ["code", "message", "fields"]
    return response.status_code, response.json()["code"]


def test_every_status_has_the_same_shape(api, monkeypatch):
    assert failure(api.post("selections/", {})) == (400, "invalid")
    assert failure(api.get("families/999999/")) == (404, "not_found")
    assert failure(api.get(f"families/{10**30}/curve/")) == (404, "not_found")
    for path in ("pumps/", "selections/not-an-id/", "/api/v2/families/", "selections"):
        assert failure(api.post(path, DUTY)) == (404, "no_such_route")
    assert failure(api.send("put", "selections/")) == (405, "method_not_allowed")
    assert failure(api.post("selections/", " " * (MAX_JSON_BYTES + 1))) == (413, "too_large")
    unsupported = api.post("selections/", "flow_m3h=1", content_type="text/plain")
    assert failure(unsupported) == (415, "unsupported_media_type")
    monkeypatch.setattr("selection.api.selections.search", lambda *_, **__: 1 / 0)
    crashed = api.post("selections/", DUTY)
    assert failure(crashed) == (500, "server_error")
    assert "division" not in crashed.text


def test_a_405_lists_the_methods_allowed(api):
    assert api.post("families/")["Allow"] == "GET, HEAD"


def test_an_answer_is_json_whatever_is_accepted(api):
    assert api.get("families/", headers={"Accept": "text/html"}).json()["count"] == 3


@pytest.mark.parametrize("field", ["flow_m3h", "head_m", "npsha_m", "limit"])
def test_an_impossible_value_is_refused_by_its_fields_name(api, field):
    numbers = ["0", "-1", "NaN", "Infinity", "-Infinity", "1e308", "1e999", "9" * 5000]
    for value in [*numbers, '"5"', '"27,5"', '""', "true", "[]", "{}"]:
        body = json.dumps(DUTY | {field: "?"}).replace('"?"', value)
        response = api.post("selections/", body)
        assert faulty_fields(response) == [field], value
        assert field in response.json()["message"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"head_m": 50}, "flow_m3h"),
        ({"flow_m3h": 60}, "head_m"),
        ({"flow_m3h": None, "head_m": 50}, "flow_m3h"),
        (DUTY | {"npsh": 5}, "npsh"),
        (DUTY | {"published_diameters_only": 1}, "published_diameters_only"),
        (DUTY | {"liquid": {"temperature_c": "20"}}, "liquid.temperature_c"),
        (DUTY | {"manufacturers": ["Nobody"]}, "manufacturers"),
        (DUTY | {"reference": "a\0b"}, "reference"),
        ('{"flow_m3h": 60, "head_m": 50, "head_m": 5}', "head_m"),
    ],
)
def test_a_mistaken_field_is_named(api, body, field):
    assert faulty_fields(api.post("selections/", body)) == [field]


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(inner, (*path, key))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield path


def with_value(body, path, value):
    changed = target = json.loads(json.dumps(body))
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    return changed


@pytest.mark.slow
def test_no_number_in_any_sample_request_can_cause_a_500(api, things):
    for route in (route for route in ROUTES if route.body(things) and route.resource != "batches"):
        body, address = route.body(things), route.path.format(**route.parameters(things))
        send = partial(api.send, route.method.lower(), address, content_type="application/json")
        for path in numbers_in(body):
            for value in (float("nan"), float("inf"), 1e308):
                fields = faulty_fields(send(json.dumps(with_value(body, path, value))))
                assert fields[0].startswith(path[0]), (route, path, value)
            for value in (0, -1, 1e-300):
                status = send(json.dumps(with_value(body, path, value))).status_code
                assert status in (400, route.operation.status), (route, path, value)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"flow_m3h": 27,5}', "line 1, column 17"),
        ("[]", "object"),
        ("null", "object"),
        (b'{"reference": "\xe7\xe3o"}', "UTF-8"),
        ('{"\\ud800": 1}', "UTF-8"),
        ("[" * (MAX_DEPTH + 1) + "]" * (MAX_DEPTH + 1), f"{MAX_DEPTH} levels"),
        ("[" * MAX_DEPTH + "]" * MAX_DEPTH, "object"),
        pytest.param("[" * 100_000, f"{MAX_DEPTH} levels", id="very deep"),
    ],
)
def test_a_body_that_cannot_be_read_says_why(api, body, cause):
    response = api.post("selections/", body)
    assert faulty_fields(response) == ["non_field_errors"]
    assert cause in response.json()["message"]


def test_a_broken_multipart_body_is_a_400(api):
    response = api.post("batches/", "--x\r\n" * 50, content_type="multipart/form-data")
    assert failure(response) == (400, "invalid")


def test_messages_follow_the_language_asked_for(api):
    def message(language):
        response = api.post("selections/", {"head_m": 5}, headers={"Accept-Language": language})
        return response.json()["fields"]["flow_m3h"]

    assert message("en-GB") == ["This field is required."]
    assert message("pt-BR") == ["Este campo é obrigatório."]
