"""A route's types, declared once: they validate the request and write the OpenAPI document."""

import hashlib
import inspect
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, cast

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from pydantic import BaseModel
from rest_framework.request import Request

from service.api import idempotency
from service.api.reading import Upload, read_body, read_parameters
from service.schemas import Input

Handler = Callable[..., Any]


@dataclass(frozen=True)
class Endpoint:
    """Decorates a view's method, which receives `query` and `body` parsed and returns a model.

    The first line of the method's docstring is the summary in the OpenAPI document.
    """

    name: str
    returns: type[BaseModel] | None = None
    status: int = 200
    query: type[Input] | None = None
    body: type[Input] | None = None
    upload: type[Upload] | None = None
    # Media types, where the method returns a file as an HttpResponse.
    downloads: Sequence[str] = ()
    # The URL name of what is created. Such a route takes an Idempotency-Key, and its method
    # writes nothing: it returns a function that does, to be run in the key's transaction.
    creates: str = ""
    # What the answer depends on besides its address, for an ETag.
    revision: Callable[[], object] | None = None
    permission: Callable[[Any], bool] | None = None
    bulk: bool = False
    # Codes of the errors that the method itself raises, beyond 400 and 404.
    raises: Sequence[str] = ()
    # Stands for the docstring in a generated view.
    description: object = None

    def __call__(self, method: Handler) -> Handler:
        @wraps(method)
        def handle(view: object, request: Request, **path: Any) -> HttpResponse:
            arguments = self._arguments(request._request)

            def prepare() -> Callable[[], HttpResponse]:
                result = method(view, request, **path, **arguments)
                return lambda: self._response(result() if self.creates else result)

            if self.revision:
                return _unless_unchanged(request._request, self.revision(), lambda: prepare()())
            if self.creates and (key := request.headers.get(idempotency.HEADER)):
                fingerprint = _fingerprint(request.path, arguments)
                return idempotency.run_once(cast(int, request.user.pk), key, fingerprint, prepare)
            return prepare()()

        handle.operation = self  # type: ignore[attr-defined]
        handle.__doc__ = inspect.getdoc(method)
        return handle

    def _arguments(self, request: HttpRequest) -> dict[str, Input]:
        arguments = {}
        if self.query:
            arguments["query"] = read_parameters(self.query, request.GET)
        if self.body or self.upload:
            arguments["body"] = read_body(request, self.body, self.upload)
        return arguments

    def _response(self, result: BaseModel | HttpResponse | None) -> HttpResponse:
        if isinstance(result, HttpResponse):
            return result
        if result is None:
            return HttpResponse(status=self.status)
        content = result.model_dump_json()
        response = HttpResponse(content, content_type="application/json", status=self.status)
        if self.creates:
            response["Location"] = reverse(self.creates, args=[vars(result)["id"]])
        return response


def download(content: bytes | str, media_type: str, filename: str) -> HttpResponse:
    charset = "; charset=utf-8" if media_type.startswith("text/") else ""
    return HttpResponse(
        content,
        content_type=media_type + charset,
        headers={"Content-Disposition": content_disposition_header(True, filename)},
    )


def _unless_unchanged(
    request: HttpRequest, revision: object, answer: Callable[[], HttpResponse]
) -> HttpResponse:
    state = f"{revision} {get_language()} {request.get_full_path()}"
    etag = f'"{_digest(state)[:32]}"'
    response = get_conditional_response(request, etag=etag)
    if response is None or response.status_code != 304:
        response = answer()
    response["ETag"] = etag
    patch_cache_control(response, private=True, no_cache=True)
    return response


def _fingerprint(path: str, arguments: Mapping[str, Input]) -> str:
    """Of what was meant, so that spacing, the order of members and multipart boundaries vanish."""
    stated = [each for name, each in arguments.items() if name != "query" or each.model_fields_set]
    meant = [argument.model_dump(warnings=False) for argument in stated]
    text = json.dumps([path, meant], sort_keys=True, default=_digest)
    return _digest(text)


def _digest(value: object) -> str:
    return hashlib.sha256(value if isinstance(value, bytes) else str(value).encode()).hexdigest()
