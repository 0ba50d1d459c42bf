"""What the wizard's views share."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from pages.wizard.display import DisplayUnits, unit_choices
from pages.wizard.forms.request import fluid_of
from selection import access, teams
from selection.models import Batch, Project, Selection
from selection.schema.request import SelectionRequest
from selection.store import create_selection


def store_selection(
    request: HttpRequest, asked: SelectionRequest, project: Project | None = None
) -> Selection:
    """Search, and keep the result for this user or visitor."""
    if request.user.is_authenticated:
        owned = project if project in own_projects(request) else None
        return create_selection(asked, owner=request.user, project=owned)
    return create_selection(asked, visitor_key=access.visitor_key(request))


def show(selection: Selection) -> HttpResponse:
    """The ranked list; or, if the request named a pump, that pump's page."""
    snapshot = selection.snapshot
    if snapshot.request.pump and (snapshot.candidates or snapshot.rejected):
        return redirect("wizard:pump" if snapshot.candidates else "wizard:miss", selection.pk, 1)
    return redirect("wizard:results", selection.pk)


def own_projects(request: HttpRequest) -> list[Project]:
    return list(Project.open_to(request.user)) if request.user.is_authenticated else []


def signed_in(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


class NoSuchProject(Exception):
    """A form names a project that is not, or no longer, open to its sender."""


def posted_project(request: HttpRequest) -> Project | None:
    offered = {"": None} | {str(project.pk): project for project in own_projects(request)}
    if (named := request.POST.get("project", "")) not in offered:
        raise NoSuchProject(_("That project no longer exists, or you are not in its team."))
    return offered[named]


def move_as_asked(request: HttpRequest, kept: Selection | Batch) -> bool:
    """Do what projects/move.html posted, or say why not."""
    seen = request.POST.get("seen_in", str(kept.project_id or ""))
    try:
        source = UUID(seen) if seen else None
    except ValueError:
        raise BadRequest from None
    try:
        teams.move(kept, signed_in(request), posted_project(request), source)
    except (teams.ChangedMeanwhile, NoSuchProject) as error:
        messages.error(request, str(error))
        return False
    return True


def selection_context(request: HttpRequest, selection: Selection) -> dict[str, Any]:
    snapshot = access.visible_snapshot(request, selection)
    return {
        "selection": selection,
        "snapshot": snapshot,
        "owns": access.owns(request, selection),
        "units": DisplayUnits.of(request, fluid_of(snapshot.liquid)),
        "unit_choices": unit_choices(request),
    }


def csv_delimiter() -> str:
    """What a spreadsheet program in the reader's language expects."""
    return ";" if (get_language() or "").startswith("pt") else ","


def download(content: bytes | str, filename: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=filename)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
