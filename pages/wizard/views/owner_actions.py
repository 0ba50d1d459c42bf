"""What its owner or team does with a selection: rerun, file, copy, share and delete it."""

import secrets
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from pages.wizard.views.common import (
    NoSuchProject,
    move_as_asked,
    posted_project,
    signed_in,
    store_selection,
)
from selection import access
from selection.duty.economic_diameter import with_size
from selection.models import Selection
from selection.schema.request import MAX_PUMPS, MAX_RESULTS, SelectionRequest
from selection.schema.snapshot import Snapshot
from selection.search.advice import MORE_PUMPS, advised_request
from service.repeats import once_per_submission
from service.schemas import InputError


def _own(request: HttpRequest, selection_id: UUID) -> Selection:
    return get_object_or_404(access.own_selections(request), pk=selection_id)


def _back_to(selection: Selection) -> HttpResponse:
    return redirect("wizard:results", selection.pk)


@access.open_to_visitors
@require_POST
@once_per_submission
def rerun(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    """The same request on today's catalogue, widened if asked, as a new selection."""
    old = _own(request, selection_id)
    asked = _widened(old.snapshot, request.POST.get("widen"))
    done = _("Run again on today's catalogue. The earlier selection is kept.")
    return _run_again(request, old, asked, done)


@access.open_to_visitors
@require_POST
@once_per_submission
def adopt_size(request: HttpRequest, selection_id: UUID, position: int) -> HttpResponse:
    """The same request with its main in one of the sizes compared, as a new selection."""
    old = _own(request, selection_id)
    asked = old.snapshot.request
    sizes = asked.economic_diameter.sizes if asked.economic_diameter else []
    if not 1 <= position <= len(sizes):
        raise Http404
    done = _("Selected again with that size. The earlier selection is kept.")
    return _run_again(request, old, with_size(asked, sizes[position - 1]), done)


def _run_again(
    request: HttpRequest, old: Selection, asked: SelectionRequest, done: str
) -> HttpResponse:
    try:
        new = store_selection(request, asked, old.project)
    except InputError as error:
        problems = " ".join(message for found in error.fields.values() for message in found)
        messages.error(request, _("It cannot be run again as it is. {why}").format(why=problems))
        return redirect("wizard:edit", old.pk)
    messages.success(request, done)
    return _back_to(new)


def _widened(snapshot: Snapshot, how: str | None) -> SelectionRequest:
    """As the selection's own advice has it, where it has any of that kind."""
    asked = snapshot.request
    for advice in snapshot.advice:
        if advice.code == f"try_{how}" or (how and advice.params.get("field") == how):
            return advised_request(asked, advice)
    return asked.model_copy(update=_widening(asked, how))


def _widening(asked: SelectionRequest, how: str | None) -> dict[str, Any]:
    if how == "list":
        return {"limit": MAX_RESULTS}
    if how == "speed":
        return {"control": "speed"}
    if how == "parallel" and asked.has_pipe_for_each_pump:
        # The head then depends on the number of pumps, so only one number can be tried.
        count = min(asked.pumps.in_parallel + 1, MAX_PUMPS)
        pumps = {"arrangement": how, "min_count": count, "max_count": None}
        return {"pumps": asked.pumps.model_copy(update=pumps)}
    if how in ("parallel", "series"):
        most = min(max(asked.pumps.counts) + MORE_PUMPS, MAX_PUMPS)
        return {"pumps": asked.pumps.model_copy(update={"arrangement": how, "max_count": most})}
    return {}


@login_required
@require_POST
def file(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    """Move it to a project, or put a copy there."""
    selection = _own(request, selection_id)
    if "copy" not in request.POST:
        if move_as_asked(request, selection):
            messages.success(request, _("The selection has been moved."))
        return _back_to(selection)
    try:
        selection.project = posted_project(request)
    except NoSuchProject as error:
        messages.error(request, str(error))
        return _back_to(selection)
    selection.pk, selection.owner, selection.share_token = Selection().pk, signed_in(request), None
    selection.save(force_insert=True)
    messages.success(request, _("This is the copy."))
    return _back_to(selection)


@login_required
@require_POST
def share(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    selection = _own(request, selection_id)
    row, response = access.own_selections(request).filter(pk=selection_id), _back_to(selection)
    if "revoke" in request.POST:
        row.update(share_token=None)
        messages.success(request, _("The link has been revoked."))
    else:
        # A link that a colleague has just made, and perhaps sent, stands.
        row.filter(share_token=None).update(share_token=secrets.token_urlsafe(24))
        response["Location"] += "#sharing"
    return response


@access.open_to_visitors
@require_safe
def shared(request: HttpRequest, token: str) -> HttpResponse:
    return _back_to(access.follow_share_link(request, token))


@access.open_to_visitors
@require_POST
def delete(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    _own(request, selection_id).delete()
    messages.success(request, _("The selection and its reports have been deleted."))
    return redirect("projects:index" if request.user.is_authenticated else "wizard:start")
