"""Make, list and read selections."""

from collections.abc import Callable
from datetime import datetime
from typing import Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from pydantic import Field
from rest_framework.request import Request

from selection.access import selections_of
from selection.api.projects import NO_PROJECT, UnderProject
from selection.models import Selection
from selection.schema.request import SelectionRequest
from selection.schema.result import SelectionResult
from selection.search import search
from selection.store import store_selection
from selection.withdrawn import withdrawals
from service.api.operations import Endpoint
from service.api.paging import ListQuery, Moment, Page
from service.api.views import ApiView
from service.schemas import Input, Output, Text


class SelectionQuery(ListQuery):
    lookups = {
        "search": "reference__icontains",
        "created_after": "created_at__gte",
        "created_before": "created_at__lt",
    }

    reference: Text | None = None
    search: Text | None = Field(None, description="Part of the reference.")
    project_id: UUID | None = None
    project: UUID | None = Field(None, description="The same as `project_id`.")
    created_after: Moment | None = None
    created_before: Moment | None = None
    ordering: Literal[
        "created_at",
        "-created_at",
        "reference",
        "-reference",
        "flow_m3h",
        "-flow_m3h",
        "head_m",
        "-head_m",
    ] = "-created_at"


class ReadingQuery(Input):
    withdrawn: bool = Field(False, description="Also say which pumps have left the catalogue.")


class SelectionItem(Output):
    id: UUID
    reference: str
    flow_m3h: float
    head_m: float
    project_id: UUID | None
    created_at: datetime


def own_selection(user: User, selection_id: UUID) -> Selection:
    return get_object_or_404(selections_of(user), pk=selection_id)


class SelectionList(ApiView):
    @Endpoint("list_selections", Page[SelectionItem], query=SelectionQuery)
    def get(self, request: Request, query: SelectionQuery) -> Page[SelectionItem]:
        """List your selections, and those of your projects."""
        selections = selections_of(self.user).defer("snapshot_json")
        return Page[SelectionItem].of(request, query, selections)

    @Endpoint(
        "create_selection",
        SelectionResult,
        201,
        query=UnderProject,
        body=SelectionRequest,
        creates="api:selection",
        raises=["not_found"],
    )
    def post(
        self, request: Request, body: SelectionRequest, query: UnderProject = NO_PROJECT
    ) -> Callable[[], SelectionResult]:
        """Rank the catalogue's pumps for a duty.

        Only `flow_m3h` and `head_m` are needed; a `system` or an `installation` may stand for the
        head. Finding no pump is not an error: `rejected` has the nearest misses and their reasons.
        """
        project, snapshot = query.chosen(self.user), search(body)
        return lambda: SelectionResult.of(
            store_selection(snapshot, owner=self.user, project=project).pk, snapshot
        )


class OneSelection(ApiView):
    @Endpoint("get_selection", SelectionResult, query=ReadingQuery)
    def get(self, request: Request, id: UUID, query: ReadingQuery | None = None) -> SelectionResult:
        """Read a selection as it was made, whatever has changed in the catalogue since."""
        snapshot = own_selection(self.user, id).snapshot
        is_asked = query and query.withdrawn
        return SelectionResult.of(
            id, snapshot, withdrawals(snapshot.candidates) if is_asked else None
        )

    @Endpoint("delete_selection", status=204)
    def delete(self, request: Request, id: UUID) -> None:
        """Delete a selection and its reports."""
        own_selection(self.user, id).delete()
