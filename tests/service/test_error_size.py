"""An error stays small, however many mistakes were sent."""

import pytest

from selection.models import Batch
from tests.api.conftest import DUTY, Api

pytestmark = pytest.mark.django_db

UNKNOWN = {f"k{number}": 0 for number in range(5000)}


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("selections/", DUTY | UNKNOWN),
        ("selections/", DUTY | {"system": {"points": [["a", "b"]] * 1000}}),
        ("calculators/water/", UNKNOWN),
        ("batches/", UNKNOWN),
    ],
)
def test_only_the_first_hundred_mistakes_are_listed(route, body, owner):
    answer = Api(owner).post(route, body)

    assert (answer.status_code, len(answer.json()["fields"])) == (400, 101)
    assert "more mistakes" in answer.json()["fields"]["non_field_errors"][0]


def test_a_long_name_is_cut_in_an_answer_and_in_a_bill(owner):
    api, duty = Api(owner), DUTY | {"k" * 100_000: 1}

    assert len(api.post("selections/", duty).content) < 1000
    api.post("batches/", {"duties": [duty]})
    assert 0 < len(Batch.objects.get().bill_json) < 2000
