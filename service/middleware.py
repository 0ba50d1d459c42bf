"""The request log, the limit on a page's request body, and the guard against NUL."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.encoding import escape_uri_path

from service.nul import queries_without_nul

logger = logging.getLogger("service.requests")

Handler = Callable[[HttpRequest], HttpResponse]

MEGABYTE = 2**20


def request_log(get_response: Handler) -> Handler:
    """Leaves the query string out: it holds users' data, and `next` may hold a share link."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        logger.info(
            "%s %s %s %s %.0f ms",
            request.META.get("REMOTE_ADDR"),
            request.method,
            escape_uri_path(request.path),
            response.status_code,
            1000 * (time.monotonic() - started),
        )
        return response

    return middleware


def body_limit(get_response: Handler) -> Handler:
    """Only staff upload catalogues. The API holds each of its routes to a limit of its own."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = declared_length(request)
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if length > limit and not is_for_api(request):
            if request.user.is_staff:
                limit = settings.RECALQUE_MAX_UPLOAD_BYTES
            if length > limit:
                context = {"megabytes": limit // MEGABYTE}
                return render(request, "service/too_large.html", context, status=413)
        return get_response(request)

    return middleware


def no_nul_in_queries(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with queries_without_nul():
            return get_response(request)

    return middleware


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def declared_length(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0
