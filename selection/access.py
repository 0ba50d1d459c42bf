"""Who may work on a selection: its owner, visitor or team. Holders of its link may read it."""

import secrets
from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.apps import apps
from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.db.models import Q, QuerySet
from django.db.models.signals import pre_save
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django_htmx.http import HttpResponseClientRefresh

from selection.models import Project, Selection, kept_for
from selection.schema.snapshot import Snapshot
from service import quotas

MAX_PROJECTS = 2000
_VISITOR_KEY = "visitor_key"
_SHARE_TOKENS = "share_tokens"
_MAX_REMEMBERED_LINKS = 100


def open_to_visitors(view: Callable[..., Any]) -> Callable[..., Any]:
    """Let anyone in, unless RECALQUE_REQUIRE_LOGIN is set. No shared cache may keep the answer."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if settings.RECALQUE_REQUIRE_LOGIN and not request.user.is_authenticated:
            if request.headers.get("HX-Request"):  # The sign-in page must not land inside another.
                return HttpResponseClientRefresh()
            return redirect_to_login(request.get_full_path())
        return view(request, *args, **kwargs)

    return cache_control(private=True)(guarded)


def visitor_key(request: HttpRequest) -> str:
    """What marks an anonymous visitor's selections as theirs; made on first use."""
    return request.session.setdefault(_VISITOR_KEY, secrets.token_urlsafe(32))


def _is_own(request: HttpRequest) -> Q:
    if request.user.is_authenticated:
        return kept_for(request.user)
    key = request.session.get(_VISITOR_KEY)
    return Q(owner=None, visitor_key=key) if key else Q(pk__in=[])


def selections_of(user: Any) -> QuerySet[Selection]:
    """All that the user may work on, their teams' included."""
    return Selection.objects.filter(kept_for(user))


def project_of(user: Any, project_id: UUID | str) -> Project:
    """The project, or 404 whether it is another team's or does not exist."""
    return get_object_or_404(Project.open_to(user), pk=project_id)


def own_selections(request: HttpRequest) -> QuerySet[Selection]:
    """As `selections_of`, for a visitor too."""
    return Selection.objects.filter(_is_own(request))


def readable_selections(request: HttpRequest) -> QuerySet[Selection]:
    shared = Q(share_token__in=request.session.get(_SHARE_TOKENS, []))
    return Selection.objects.filter(_is_own(request) | shared)


def readable_selection(request: HttpRequest, selection_id: UUID | str) -> Selection:
    """The selection, or 404 whether it is someone else's or does not exist."""
    return get_object_or_404(readable_selections(request), pk=selection_id)


def works_on(user: Any, selection: Selection) -> bool:
    if selection.project_id:
        return Project.open_to(user).filter(pk=selection.project_id).exists()
    return selection.owner_id == user.pk


def owns(request: HttpRequest, selection: Selection) -> bool:
    """Whether this reader may work on it, alone or with a team."""
    if request.user.is_authenticated:
        return works_on(request.user, selection)
    key = request.session.get(_VISITOR_KEY)
    return selection.owner_id is None and bool(key) and selection.visitor_key == key


def sees_prices(request: HttpRequest, selection: Selection) -> bool:
    return request.user.is_authenticated and owns(request, selection)


def visible_snapshot(request: HttpRequest, selection: Selection) -> Snapshot:
    """The snapshot as this reader may see it: with prices only for its owner or team."""
    snapshot = selection.current_snapshot
    return snapshot if sees_prices(request, selection) else snapshot.without_prices()


def follow_share_link(request: HttpRequest, token: str) -> Selection:
    """Let this session read the link's selection for as long as the link stands."""
    selection = get_object_or_404(Selection, share_token=token)
    others = [known for known in request.session.get(_SHARE_TOKENS, []) if known != token]
    request.session[_SHARE_TOKENS] = [*others, token][-_MAX_REMEMBERED_LINKS:]
    return selection


@receiver(user_logged_in)
def keep_visitors_selections(request: HttpRequest, user: Any, **kwargs: Any) -> None:
    """The key stays on them, as the sign that they were searched without prices."""
    if key := getattr(request, "session", {}).pop(_VISITOR_KEY, None):
        for model in apps.get_models():
            if hasattr(model, "visitor_key"):  # Selections, and assessments' PDFs.
                made = model._base_manager.filter(owner=None, visitor_key=key)
                quotas.hand_over(made, user)
                made.update(owner=user)


@receiver(pre_save, sender=Selection)
@receiver(pre_save, sender=Project)
def hold_to_quota(sender: Any, instance: Selection | Project, **kwargs: Any) -> None:
    """On saving, so that a copy counts too, and so does any later way of making one."""
    if not instance._state.adding and sender.objects.filter(pk=instance.pk).exists():
        return
    if sender is Project:
        refusal = _("You may have at most {most} projects. Delete one that you no longer need.")
        quotas.require_fewer(Project.objects.filter(owner=instance.owner_id), MAX_PROJECTS, refusal)
    quotas.hold(instance)
