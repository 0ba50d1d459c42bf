"""The middleware that holds every route to the rate limits and quotas, so none can miss them."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from rest_framework.exceptions import AuthenticationFailed

from service import quotas, turns
from service.api.errors import PROBLEMS, ApiError, as_api_error
from service.api.views import KnoxAuthentication
from service.clients import Client
from service.disk import is_disk_full
from service.display_units import override_units
from service.middleware import Handler, is_for_api
from service.rate_limits import (
    counting_work,
    refusal_page,
    seconds_to_rest,
    seconds_to_sign_in,
    seconds_to_wait,
)

_CROWDED_RETRY_SECONDS = 5


class Gate:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if is_for_api(request):
            if refusal := _refuse_call(request):
                return refusal
        elif wait := seconds_to_wait(request):
            return refusal_page(request, wait)
        if turns.is_one_too_many():
            why = _("Too many of your requests are waiting. Send fewer at once.")
            return _refusal(request, _CROWDED_RETRY_SECONDS, why)
        turns.vouch_for(Client.of(request))
        with counting_work(request), quotas.charging(request), override_units():
            response = self.get_response(request)
            _hold_new_session(request)
        return response

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if wait := seconds_to_rest(request):
            why = _(
                "Your long calculations have used their share of the server. "
                "Try this one again in {seconds} s."
            )
            return _refusal(request, wait, why.format(seconds=wait))
        # Checking a password is slow on purpose, whatever name it is tried with.
        route = request.resolver_match.url_name if request.resolver_match else None
        is_signing_in = route == "login" and request.method == "POST"
        if is_signing_in and (wait := seconds_to_sign_in(request)):
            return refusal_page(request, wait)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if is_disk_full(error):
            return disk_full_page(request)
        if not isinstance(error, quotas.QuotaError):
            return None
        status, _wording = PROBLEMS[error.code]
        response = render(request, "service/over_quota.html", {"why": error}, status=status)
        for name, value in error.headers.items():
            response[name] = value
        return response


def disk_full_page(request: HttpRequest) -> HttpResponse:
    status, why = PROBLEMS["disk_full"]
    return render(request, "service/disk_full.html", {"why": why}, status=status)


def _refusal(request: HttpRequest, wait: int, why: str) -> HttpResponse:
    if is_for_api(request):
        return ApiError("rate_limited", why, headers={"Retry-After": str(wait)}).response()
    return refusal_page(request, wait, why)


def _refuse_call(request: HttpRequest) -> HttpResponse | None:
    """A call is its token's user's, never a session's; without a good token, its address's."""
    request.user = AnonymousUser()
    try:
        with suppress(AuthenticationFailed):  # The route says so, if it needs a token.
            if found := KnoxAuthentication().authenticate(request):
                request.user = found[0]
        if wait := seconds_to_wait(request):
            raise ApiError("rate_limited", headers={"Retry-After": str(wait)})
    except Exception as error:
        return as_api_error(error).response()
    return None


def _hold_new_session(request: HttpRequest) -> None:
    """A client that keeps no cookies would start one with every request."""
    session = request.session
    if session.modified and not session.session_key and not session.is_empty():
        try:
            quotas.hold_for(timedelta(seconds=settings.SESSION_COOKIE_AGE))
        except (quotas.QuotaError, DatabaseError) as error:
            if isinstance(error, DatabaseError) and not is_disk_full(error):
                raise
            session.clear()  # It held only a choice of units or a link, and the page still shows.
