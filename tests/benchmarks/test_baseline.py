import pytest

from benchmarks.baseline import Baseline, answers_of, same_answers
from benchmarks.duties import random_duties
from catalog.demo import generate_families
from catalog.index import current_index
from catalog.motors import motor_range
from catalog.store import save_families
from selection.schema.request import SelectionRequest
from selection.search import screening, shortlist


@pytest.mark.slow
def test_the_vectorised_search_gives_what_a_scipy_loop_gives(db, monkeypatch):
    monkeypatch.setattr(screening, "FEW", 40)
    monkeypatch.setattr(screening, "FIRST_ROUND", 0)
    families = generate_families(200)
    save_families(families)
    baseline = Baseline(families, current_index(), motor_range())
    for duty in random_duties(25):
        request = SelectionRequest.parse(duty | {"limit": 5})
        expected = baseline.search(request)
        assert expected
        assert same_answers(expected, answers_of(shortlist(request).picks)), duty
