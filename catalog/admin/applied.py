"""Every import that changed the catalogue, from any keeper or the command line, and its undoing."""

from typing import Any

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from catalog.admin.pages import admin_page, require
from catalog.importing import IMPORT_PERMISSIONS
from catalog.models import AppliedImport
from catalog.undoing import UndoError, plan_undo, undo_import


@admin.register(AppliedImport)
class AppliedImportAdmin(admin.ModelAdmin):
    list_display = ["name", "created_at", "user_name", "created", "updated", "state"]
    list_filter = ["state"]
    search_fields = ["name", "user_name"]
    show_facets = admin.ShowFacets.NEVER
    actions = None

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perms(IMPORT_PERMISSIONS)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        require(self.has_view_permission(request))
        if (applied := self.get_object(request, object_id)) is None:
            raise Http404
        try:
            if request.method == "POST":
                undo_import(applied, request.user)
                messages.success(request, _("Undid the import of {file}").format(file=applied))
                return redirect("admin:catalog_appliedimport_changelist")
            outcome: dict[str, Any] = {"undoing": plan_undo(applied)}
        except UndoError as refusal:
            outcome = {"refusal": str(refusal)}
        return admin_page(self, request, "undo", applied.name, applied=applied, **outcome)
