"""The one shape of every error that the API answers."""

import logging
from collections.abc import Mapping

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import Field
from rest_framework import exceptions

from service.disk import is_disk_full
from service.quotas import QuotaError
from service.schemas import WHOLE_REQUEST, InputError, Output

logger = logging.getLogger(__name__)

# By code, which is stable: the status and the wording.
PROBLEMS = {
    "invalid": (400, gettext_lazy("The request is not valid.")),
    "not_authenticated": (
        401,
        gettext_lazy("Send a token in the header “Authorization: Token …”."),
    ),
    "invalid_token": (401, gettext_lazy("The token is wrong, has expired or was revoked.")),
    "permission_denied": (403, gettext_lazy("You do not have permission to do this.")),
    "not_found": (404, gettext_lazy("There is no such thing, or it is not yours.")),
    "no_such_route": (404, gettext_lazy("There is no such route. Routes end with a slash.")),
    "method_not_allowed": (405, gettext_lazy("This route does not take that method.")),
    "conflict": (409, gettext_lazy("That cannot be done in the present state.")),
    "not_ready": (409, gettext_lazy("The job is not done. Check its status.")),
    "idempotency_key_reused": (
        409,
        gettext_lazy("This Idempotency-Key was already used for a different request."),
    ),
    "storage_full": (409, gettext_lazy("You have used all the storage that you are allowed.")),
    "too_large": (413, gettext_lazy("The request is too large.")),
    "unsupported_media_type": (415, gettext_lazy("This route does not take that Content-Type.")),
    "rate_limited": (429, gettext_lazy("Too many requests. Wait, then try again.")),
    "queue_full": (429, gettext_lazy("Too many of your jobs are waiting.")),
    "server_error": (500, gettext_lazy("Something went wrong on the server.")),
    "disk_full": (
        507,
        gettext_lazy("The server's disk is full, so nothing can be saved. Tell its administrator."),
    ),
}
_FRAMEWORK_CODES = {
    exceptions.NotAuthenticated: "not_authenticated",
    exceptions.AuthenticationFailed: "invalid_token",
    exceptions.MethodNotAllowed: "method_not_allowed",
    exceptions.PermissionDenied: "permission_denied",
    PermissionDenied: "permission_denied",
    Http404: "not_found",
    RequestDataTooBig: "too_large",
}


class Error(Output):
    """Match on `code`; `message` is for people and follows `Accept-Language`."""

    code: str = Field(description="One of: " + ", ".join(PROBLEMS) + ".")
    message: str
    fields: dict[str, list[str]] = Field(
        description="In a 400, messages by dotted field path; `non_field_errors` is the whole body."
    )


class ApiError(Exception):
    def __init__(
        self,
        code: str,
        message: str = "",
        *,
        fields: Mapping[str, list[str]] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        self.status, wording = PROBLEMS[code]
        self.body = Error(code=code, message=message or str(wording), fields=dict(fields or {}))
        self.headers = dict(headers or {})
        if self.status == 401:
            self.headers["WWW-Authenticate"] = "Token"
        super().__init__(self.body.message)

    def response(self) -> HttpResponse:
        return HttpResponse(
            self.body.model_dump_json(),
            content_type="application/json",
            status=self.status,
            headers=self.headers,
        )


def invalid(error: InputError) -> Error:
    return Error(code="invalid", message=describe(error), fields=error.fields)


def describe(error: InputError, labels: Mapping[str, str] | None = None) -> str:
    """Every mistake in one line, each after its field's name or label."""
    names = {WHOLE_REQUEST: ""} | dict(labels or {})
    return " ".join(
        f"{names.get(path, path)}: {' '.join(messages)}".removeprefix(": ")
        for path, messages in error.fields.items()
    )


def as_api_error(failure: Exception) -> ApiError:
    if isinstance(failure, ApiError):
        return failure
    if isinstance(failure, InputError):
        return ApiError("invalid", describe(failure), fields=failure.fields)
    if isinstance(failure, QuotaError):
        return ApiError(failure.code, str(failure), headers=failure.headers)
    if isinstance(failure, exceptions.Throttled):
        return ApiError("rate_limited", headers={"Retry-After": str(vars(failure)["wait"])})
    for kind, code in _FRAMEWORK_CODES.items():
        if isinstance(failure, kind):
            return ApiError(code)
    if isinstance(failure, MultiPartParserError | SuspiciousOperation):
        return as_api_error(InputError({WHOLE_REQUEST: _("The request could not be read.")}))
    if is_disk_full(failure):
        return ApiError("disk_full")
    logger.error("API request failed", exc_info=failure)
    return ApiError("server_error")
