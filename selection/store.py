"""Search, and keep the answer."""

from django.contrib.auth.models import User
from django.db import transaction

from selection.models import Project, Selection
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Snapshot
from selection.search import search


def create_selection(
    request: SelectionRequest,
    *,
    owner: User | None = None,
    visitor_key: str = "",
    project: Project | None = None,
) -> Selection:
    """A selection with no owner holds no prices."""
    snapshot = search(request, with_prices=owner is not None)
    return store_selection(snapshot, owner=owner, visitor_key=visitor_key, project=project)


@transaction.atomic  # With the record of the room that it takes.
def store_selection(
    snapshot: Snapshot,
    *,
    owner: User | None = None,
    visitor_key: str = "",
    project: Project | None = None,
) -> Selection:
    selection = Selection.objects.create(
        owner=owner,
        visitor_key=visitor_key,
        project=project,
        reference=snapshot.request.reference,
        flow_m3h=snapshot.duty.flow_m3h,
        head_m=snapshot.duty.head_m,
        snapshot_json=snapshot.stored_json(),
        created_at=snapshot.created_at,
    )
    selection.snapshot = snapshot
    return selection
