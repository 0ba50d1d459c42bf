"""Generated requests, valid and not: none may cause a 500 or an answer outside the document.

RECALQUE_TEST_FUZZ=200 sends that many to each route, and other ones at each run.
"""

import os

import pytest
import schemathesis
from django.core.wsgi import get_wsgi_application
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import CHECKS, load_all_checks

from service.api.views import openapi_document
from tests.api.samples import ROUTES

EXAMPLES = int(os.environ.get("RECALQUE_TEST_FUZZ", 0))
# Rules between fields refuse some requests that the schema allows, so acceptance is not checked.
CHECKED = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "negative_data_rejection",
]


@pytest.fixture(scope="module")
def schema():
    load_all_checks()
    loaded = schemathesis.openapi.from_dict(openapi_document())
    loaded.config.generation.update(with_security_parameters=False)
    loaded.app = get_wsgi_application()
    return loaded


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_generated_requests_get_documented_answers(schema, api, things, subtests):
    for route in ROUTES:
        with subtests.test(str(route)):
            fuzz(schema[route.path][route.method], route, api, things)


def fuzz(operation, route, api, things):
    # A batch accepts invalid duties, which then fail alone.
    checks = CHECKS.get_by_names(CHECKED[:-1] if str(route) == "create_batch" else CHECKED)
    cases = st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)

    @given(cases, st.booleans())
    @settings(
        max_examples=EXAMPLES or 10,
        derandomize=not EXAMPLES,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def send(case, at_random):
        if not at_random and case.meta.generation.mode is GenerationMode.POSITIVE:
            case.path_parameters = route.parameters(things)
        case.call_and_validate(base_url="http://localhost", headers=api.headers, checks=checks)

    send()
