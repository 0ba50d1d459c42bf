import pytest

from catalog.store import save_families
from reports.options import ReportOptions
from reports.render import render_pdf
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.reports.cases import CASES, catalogue


@pytest.fixture
def pumps(db):
    save_families(catalogue())


@pytest.fixture
def snapshot_of(pumps):
    def select(case, **fields):
        return search(SelectionRequest.parse(CASES[case] | fields), with_prices=True)

    return select


@pytest.fixture
def render(db):
    def make(snapshot, kind="datasheet", language="en", **options):
        options = ReportOptions.parse({"kind": kind, "language": language, **options})
        return render_pdf(snapshot, options)

    return make
