"""Every number of every calculator, spoilt in turn."""

import copy
import json
import math
from functools import reduce
from operator import getitem

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from selection.calculators import CALCULATORS
from service.schemas import InputError

MISSING = object()
NEVER_VALID = [math.nan, math.inf, -math.inf, 1e300, -1e300, 10**400, "many", True, [], {}]
SOMETIMES_VALID = [0, -1, 1e-300, 1e-6, 9999, None, MISSING]
# Each answer of pump-trip is a simulation, or a search through many.
ANSWERING = [
    pytest.param(name, marks=[pytest.mark.slow] if name == "pump-trip" else [])
    for name in CALCULATORS
]
pytestmark = pytest.mark.filterwarnings("error")


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from numbers_in(value[key], (*path, key))
    elif not isinstance(value, str):
        yield path


def spoilt(example, path, value):
    body = copy.deepcopy(example)
    holder = reduce(getitem, path[:-1], body)
    if value is MISSING:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return body


def answered(name, body):
    """The fields blamed, or none; an answer holds only finite numbers and can be worded."""
    calculator, blamed = CALCULATORS[name], []
    try:
        json.dumps(calculator.calculate(body).model_dump(), allow_nan=False)
    except InputError as error:
        blamed = list(error.fields)
    assert {field.split(".")[0] for field in blamed} <= set(calculator.input.model_fields)
    return blamed


@pytest.mark.parametrize("name", CALCULATORS)
def test_what_is_no_number_is_refused_by_its_path(db, name):
    example = CALCULATORS[name].example
    assert answered(name, example) == []
    for path in numbers_in(example):
        for value in NEVER_VALID:
            assert answered(name, spoilt(example, path, value)) == [".".join(map(str, path))], value


@pytest.mark.parametrize("name", ANSWERING)
def test_zero_negative_tiny_and_missing_numbers_are_answered_or_refused_by_name(db, name):
    example = CALCULATORS[name].example
    for path in numbers_in(example):
        for value in SOMETIMES_VALID:
            blamed = answered(name, spoilt(example, path, value))
            if name == "acceptance-test" and path[::2] == ("points", "flow_m3h") and value == 0:
                assert blamed == []  # Shut-off is a point like any other.
            elif path[-1] in ("flow_m3h", "head_m", "length_m", "diameter_mm") and value in (0, -1):
                assert blamed == [".".join(map(str, path))]


@pytest.mark.parametrize("name", ANSWERING)
def test_wild_figures_together_never_break_a_calculator(db, name):
    example = CALCULATORS[name].example
    changes = st.tuples(st.sampled_from(list(numbers_in(example))), st.floats(-5, 5))

    @settings(max_examples=40)
    @given(st.lists(changes, min_size=2, max_size=5))
    def check(changes):
        body = example
        for path, decades in changes:
            body = spoilt(body, path, (reduce(getitem, path, body) or 1) * 10**decades)
        answered(name, body)

    check()


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_api_answers_400_with_the_field(post, name):
    example = CALCULATORS[name].example
    path = next(numbers_in(example))
    for value in (math.nan, math.inf, 1e300):
        response = post(name, spoilt(example, path, value))
        assert response.status_code == 400
        assert list(response.json()["fields"]) == [".".join(map(str, path))]
    assert post(name, {}).json()["fields"]
    assert post(name, example).status_code == 200
