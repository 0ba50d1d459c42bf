"""The OpenAPI document's examples. After a change to a route, record them again:

RECALQUE_TEST_RECORD=1 pytest tests/api/test_examples.py
"""

import copy
import json
import os

import pytest
from django.conf import settings
from drf_spectacular.validation import validate_schema
from jsonschema import Draft202012Validator

from catalog.demo import load_demo
from catalog.models import Family
from reports.downloads import DOCX_CONTENT_TYPE
from service.api.views import openapi_document
from service.spreadsheets import XLSX_CONTENT_TYPE
from tests.api.conftest import CURVES_CSV, Api, make_things
from tests.api.samples import FILES, QUERIES, ROUTES, UPLOADS

KEPT_ITEMS = 2


def shortened(value):
    if isinstance(value, dict):
        return {name: shortened(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [shortened(item) for item in value[: KEPT_ITEMS if len(value) > 4 else None]]
    return round(value, 8) if isinstance(value, float) and abs(value) > 1e-3 else value


def recorded(route, api, things):
    name, response = str(route), route.call(api, things)
    assert response.status_code == route.operation.status, (name, response.text)
    example = {
        "parameters": route.parameters(things) | QUERIES.get(name, {}),
        "body": route.body(things),
        "upload": name in UPLOADS
        and UPLOADS[name] | {"file": FILES.get(name, [CURVES_CSV])[0].decode()},
    }
    if route.operation.returns:
        example["response"] = shortened(response.json())
    elif response["Content-Type"].startswith("text/"):
        example["response"] = "\n".join(response.content.decode("utf-8-sig").splitlines()[:8])
    return {part: value for part, value in example.items() if value}


def test_the_documented_requests_succeed_on_the_demonstration_catalogue(owner):
    load_demo()
    api = Api(owner)
    things = make_things(api, owner, Family.objects.get(name="N 50-205").pk)
    examples = {str(route): recorded(route, api, things) for route in ROUTES}
    file = settings.RECALQUE_API_EXAMPLES
    if os.environ.get("RECALQUE_TEST_RECORD"):
        lines = (
            f'"{name}": {json.dumps(each, ensure_ascii=False)}' for name, each in examples.items()
        )
        file.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    documented = json.loads(file.read_text("utf-8"))
    assert list(documented) == list(examples)
    for name in examples.keys() - {
        "find_equivalents",
        "merge_family",
        "merge_manufacturer",
    }:  # Ids vary.
        assert documented[name].get("body") == examples[name].get("body"), name


@pytest.mark.slow
def test_the_document_is_valid_openapi():
    validate_schema(openapi_document())


@pytest.fixture(scope="module")
def closed_components():
    """So that an example with a field that no longer exists fails too."""
    components = copy.deepcopy(openapi_document()["components"])
    for schema in components["schemas"].values():
        schema["additionalProperties"] = False
    return components


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_every_route_has_examples_that_fit_its_schema(route, closed_components):
    described = openapi_document()["paths"][route.path][route.method.lower()]
    assert described["summary"]
    parts = [
        [each] for each in described["parameters"] if each["in"] == "path" or "example" in each
    ]
    for message in (described.get("requestBody", {}), *described["responses"].values()):
        content = message.get("content", {})
        files = (["application/pdf"], [DOCX_CONTENT_TYPE], [XLSX_CONTENT_TYPE])
        if content and list(content) not in files:
            parts.append(content.values())
    for forms in parts:
        shown = [form for form in forms if "example" in form]
        assert shown, forms
        for form in shown:
            schema = form["schema"] | {"components": closed_components}
            Draft202012Validator(schema).validate(form["example"])
