"""A project of `owner`, in which `colleague` has made one of everything."""

from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User

from selection.models import Batch, Project, Selection
from tests.api.conftest import DUTY, LINE_DUTY, OFFER, Api, catalogue  # noqa: F401 (a fixture)
from tests.buying.forms import filled


def person(user):
    """A client for the API and for the pages."""
    api = Api(user)
    api.client.force_login(user)
    api.user = user
    return api


@pytest.fixture
def team(owner, stranger, catalogue):  # noqa: F811
    boss, colleague = person(owner), person(User.objects.create_user("colleague"))
    project = boss.post("projects/", {"name": "Water tower", "client": "Town A"}).json()["id"]
    added = boss.post(f"projects/{project}/members/", {"username": "colleague"})
    assert added.status_code == 201
    there = f"?project={project}"
    selection = colleague.post(f"selections/{there}", LINE_DUTY).json()["id"]
    batch = colleague.post(f"batches/{there}", {"duties": [DUTY | {"tag": "P-101"}]}).json()["id"]
    form = filled(colleague.get(f"batches/{batch}/reply-form/").content, OFFER)
    offer = colleague.upload(f"batches/{batch}/offers/", form).json()["id"]
    colleague.upload(f"offers/{offer}/lines/1/curve-sheet/", b"%PDF-1.4", run_jobs=False)
    return SimpleNamespace(
        offer=offer,
        owner=boss,
        colleague=colleague,
        outsider=person(stranger),
        project=Project.objects.get(pk=project),
        selection=Selection.objects.get(pk=selection),
        batch=Batch.objects.get(pk=batch),
        report=colleague.post(f"selections/{selection}/reports/").json()["id"],
        batch_report=colleague.post(f"batches/{batch}/reports/").json()["id"],
        family=catalogue["A"],
    )
