import pytest

from selection.duty import resolve_duty
from selection.schema.request import SelectionRequest
from service.schemas import InputError


@pytest.fixture
def resolve(db):
    return lambda **fields: resolve_duty(SelectionRequest.parse({"flow_m3h": 30, **fields}))


@pytest.fixture
def blamed(resolve):
    def run(**fields):
        with pytest.raises(InputError) as refusal:
            resolve(**fields)
        return list(refusal.value.fields)

    return run
