import pytest

from catalog.store import save_families
from selection.schema.request import SelectionRequest
from selection.search import search


@pytest.fixture
def select(db):
    """Store any families given, then search for the duty."""

    def run(flow, head, *families, **fields):
        if families:
            save_families(families)
        return search(SelectionRequest.parse({"flow_m3h": flow, "head_m": head, **fields}))

    return run
