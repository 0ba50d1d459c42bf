"""What the admin's own extra pages have in common."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.template.response import TemplateResponse


def require(permitted: bool) -> None:
    if not permitted:
        raise PermissionDenied


def admin_page(
    model_admin: admin.ModelAdmin, request: HttpRequest, name: str, title: str, **context: Any
) -> TemplateResponse:
    """Render the model's template of this name inside the admin's frame."""
    site, opts = model_admin.admin_site, model_admin.opts
    request.current_app = site.name
    return TemplateResponse(
        request,
        f"admin/{opts.app_label}/{opts.model_name}/{name}.html",
        {**site.each_context(request), "opts": opts, "title": title, **context},
    )
