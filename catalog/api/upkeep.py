"""Undo an import, and find and merge duplicates."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from pydantic import Field
from rest_framework.request import Request

from catalog.api.common import may_import, may_tidy
from catalog.duplicates import Duplicates, find_duplicates, plan_merger
from catalog.models import AppliedImport, Family, Manufacturer
from catalog.removing import delete_manufacturer
from catalog.undoing import UndoError, plan_undo, undo_import
from catalog.upkeep import RefusedError, StaleEditError
from service.api.errors import ApiError
from service.api.operations import Endpoint
from service.api.paging import ListQuery, Page
from service.api.views import ApiView
from service.schemas import Input, InputError, Output


class AppliedImportQuery(ListQuery):
    state: Literal["standing", "undone", "replaced"] | None = None
    ordering: Literal["-created_at", "created_at"] = "-created_at"


class AppliedImportItem(Output):
    id: UUID = Field(description="Its report's `import_id`.")
    name: str
    user_name: str = Field(description="Blank for the command line.")
    created_at: datetime
    state: Literal["standing", "undone", "replaced"]
    created: int
    updated: int


class AppliedImportList(ApiView):
    @Endpoint(
        "list_applied_imports",
        Page[AppliedImportItem],
        query=AppliedImportQuery,
        permission=may_import,
    )
    def get(self, request: Request, query: AppliedImportQuery) -> Page[AppliedImportItem]:
        """List every import that changed the catalogue, whoever made it."""
        return Page[AppliedImportItem].of(request, query, AppliedImport.objects.all())


class Trial(Input):
    dry_run: bool = Field(False, description="Only say what would change.")


class Undone(Output):
    deleted: list[str] = Field(description="The families that the import created.")
    restored: list[str]


class ImportUndo(ApiView):
    @Endpoint(
        "undo_import", Undone, query=Trial, permission=may_import, bulk=True, raises=["conflict"]
    )
    def post(self, request: Request, id: UUID, query: Trial) -> Undone:
        """Undo a whole import. What was changed after it stays.

        It is refused while a later import that changed the same curves stands.
        """
        applied = get_object_or_404(AppliedImport, pk=id)
        try:
            undoing = plan_undo(applied) if query.dry_run else undo_import(applied, self.user)
        except UndoError as refusal:
            raise ApiError("conflict", str(refusal)) from None
        return Undone(
            deleted=[each.full_name for each in undoing.removed],
            restored=[each.record.full_name for each in undoing.restored],
        )


class DuplicateGroups(Output):
    groups: list[Duplicates]


class DuplicateList(ApiView):
    @Endpoint("list_duplicates", DuplicateGroups, permission=may_import)
    def get(self, request: Request) -> DuplicateGroups:
        """List the manufacturers and families whose names are nearly the same."""
        return DuplicateGroups(groups=find_duplicates())


class MergeInto(Trial):
    into: int = Field(ge=1, le=2**31, description="The id of the one to keep.")


class Merged(Output):
    losses: list[str] = Field(description="Its values that give way to the kept one's.")


def _merge(model: Any, pk: int, body: MergeInto, user: User) -> Merged:
    gone = get_object_or_404(model, pk=pk)
    if (kept := model.objects.exclude(pk=pk).filter(pk=body.into).first()) is None:
        raise InputError({"into": _("Give the id of another one that exists.")})
    try:
        merger = plan_merger(kept, [gone])
        if not body.dry_run:
            merger.save(user)
    except (RefusedError, StaleEditError) as refusal:
        raise ApiError("conflict", str(refusal)) from None
    return Merged(losses=merger.losses)


class FamilyMerge(ApiView):
    @Endpoint(
        "merge_family", Merged, body=MergeInto, permission=may_tidy("family"), raises=["conflict"]
    )
    def post(self, request: Request, id: int, body: MergeInto) -> Merged:
        """Give another family what only this one has, and delete this one."""
        return _merge(Family, id, body, self.user)


class ManufacturerMerge(ApiView):
    @Endpoint(
        "merge_manufacturer",
        Merged,
        body=MergeInto,
        permission=may_tidy("manufacturer"),
        bulk=True,
        raises=["conflict"],
    )
    def post(self, request: Request, id: int, body: MergeInto) -> Merged:
        """Move its families to another manufacturer, merging those of one name, and delete it."""
        return _merge(Manufacturer, id, body, self.user)


class OneManufacturer(ApiView):
    @Endpoint("delete_manufacturer", status=204, permission=may_tidy("manufacturer"), bulk=True)
    def delete(self, request: Request, id: int) -> None:
        """Delete a manufacturer with all its families. Stored selections and reports still open."""
        delete_manufacturer(get_object_or_404(Manufacturer, pk=id))
