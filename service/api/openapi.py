"""Write each `Endpoint` into the OpenAPI document."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from django.conf import settings
from django.urls import get_resolver
from drf_spectacular.generators import EndpointEnumerator
from drf_spectacular.openapi import AutoSchema
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from service.api import idempotency
from service.api.errors import PROBLEMS, ApiError, Error
from service.api.operations import Endpoint
from service.api.reading import JSON, MULTIPART

Json = dict[str, Any]

# A renamed model keeps its name here, since generated clients use it.
_RELEASED_NAMES = {"ImportMessage": "Problem"}
_TEXT = {"type": "string"}
_LANGUAGE = {
    "name": "Accept-Language",
    "in": "header",
    "description": "Of messages and files: `pt-br` (the default) or `en`.",
    "schema": _TEXT,
}
_IDEMPOTENCY_KEY = {
    "name": idempotency.HEADER,
    "in": "header",
    "description": "A repeat within 24 hours gets the first answer and creates nothing.",
    "schema": _TEXT | {"pattern": idempotency.KEY_PATTERN},
}
_IF_NONE_MATCH = {
    "name": "If-None-Match",
    "in": "header",
    "description": "An earlier answer's `ETag`.",
    "schema": _TEXT,
}


def declared_operations() -> Iterator[tuple[str, str, Endpoint]]:
    """The path, method and types of every route."""
    for path, _regex, method, view in EndpointEnumerator(
        get_resolver().url_patterns
    ).get_api_endpoints():
        if operation := getattr(getattr(view.cls, method.lower()), "operation", None):
            yield path, method, operation


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def normalize_name(self, name: str) -> str:
        return super().normalize_name(_RELEASED_NAMES.get(name, name))


@cache
def _schemas() -> tuple[dict[Any, Json], Json]:
    """References and definitions, made together so that two models never share a name."""
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(Error, "serialization")]
    for *_route, operation in declared_operations():
        models += [(model, "validation") for model in (operation.body, operation.upload) if model]
        models += [(operation.returns, "serialization")] if operation.returns else []
    references, definitions = models_json_schema(
        models, ref_template="#/components/schemas/{model}", schema_generator=_Untitled
    )
    return references, definitions["$defs"]


def add_components(result: Json, **_context: Any) -> Json:
    """A post-processing hook of drf-spectacular."""
    result["components"]["schemas"] = _schemas()[1]
    result["components"]["securitySchemes"] = {
        "token": {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": "The word `Token`, a space, and your token.",
        }
    }
    return result


@cache
def _examples() -> Json:
    return json.loads(settings.RECALQUE_API_EXAMPLES.read_text(encoding="utf-8"))


class OperationSchema(AutoSchema):
    def get_operation(
        self, path: str, path_regex: str, path_prefix: str, method: str, registry: Any
    ) -> Json | None:
        handler = getattr(self.view, method.lower())
        if not (operation := getattr(handler, "operation", None)):
            return None
        self.path, self.path_regex, self.path_prefix = path, path_regex, path_prefix
        summary, _, description = str(operation.description or handler.__doc__).partition("\n")
        example = _examples().get(operation.name, {})
        variables = [part.strip("{}") for part in path.split("/") if part.startswith("{")]
        values = {name: {"example": value} for name, value in example.get("parameters", {}).items()}
        parameters = [
            parameter | values.get(parameter["name"], {})
            for parameter in (*self._resolve_path_parameters(variables), *_parameters(operation))
        ]
        described = {
            "operationId": operation.name,
            "summary": summary.removesuffix("."),
            "description": description.strip(),
            "tags": self.get_tags(),
            "security": [{"token": []}],
            "parameters": parameters,
            "requestBody": _request_body(operation, example),
            "responses": _successes(operation, example) | _failures(operation, bool(variables)),
        }
        return {name: value for name, value in described.items() if value}


def _parameters(operation: Endpoint) -> Iterator[Json]:
    query = operation.query.model_json_schema(schema_generator=_Untitled) if operation.query else {}
    for name, field in query.get("properties", {}).items():
        # A query string has no null: an optional parameter is left out.
        schema = field.pop("anyOf", [{}])[0] | {k: v for k, v in field.items() if v is not None}
        yield {
            "name": name,
            "in": "query",
            "allowEmptyValue": True,  # As if left out.
            "description": schema.pop("description", ""),
            "schema": schema,
        }
    if operation.creates:
        yield _IDEMPOTENCY_KEY
    if operation.revision:
        yield _IF_NONE_MATCH
    yield _LANGUAGE


def _content(model: type[BaseModel], mode: JsonSchemaMode, example: object) -> Json:
    return {"schema": _schemas()[0][model, mode]} | (
        {} if example is None else {"example": example}
    )


def _request_body(operation: Endpoint, example: Json) -> Json | None:
    content = {}
    if operation.body:
        content[JSON] = _content(operation.body, "validation", example.get("body"))
    if operation.upload:
        content[MULTIPART] = _content(operation.upload, "validation", example.get("upload"))
    if not (model := operation.body or operation.upload):
        return None
    required = any(field.is_required() for field in model.model_fields.values())
    return {"required": required, "content": content}


def _successes(operation: Endpoint, example: Json) -> Json:
    content: Json = {
        name: {"schema": {"type": "object"} if name == JSON else _TEXT | {"format": "binary"}}
        for name in operation.downloads
    }
    if operation.returns:
        content[JSON] = _content(operation.returns, "serialization", example.get("response"))
    elif "response" in example:
        content[operation.downloads[0]]["example"] = example["response"]
    success: Json = {"description": "Accepted." if operation.status == 202 else "Done."}
    responses = {str(operation.status): success}
    if content:
        success["content"] = content
    if operation.creates:
        success["headers"] = {
            "Location": {"description": "Where to read it again.", "schema": _TEXT},
            idempotency.REPLAYED: {"description": "`true` in a repeat's answer.", "schema": _TEXT},
        }
    if operation.revision:
        success["headers"] = {"ETag": {"required": True, "schema": _TEXT}}
        responses["304"] = {"description": "Unchanged since the `ETag` sent."}
    return responses


def _failures(operation: Endpoint, has_path_variables: bool) -> Json:
    has_body = bool(operation.body or operation.upload)
    applies = {
        "invalid": True,
        "not_authenticated": True,
        "invalid_token": True,
        "permission_denied": bool(operation.permission),
        "not_found": has_path_variables,
        "idempotency_key_reused": bool(operation.creates),
        "storage_full": bool(operation.creates) or operation.status == 202,
        "queue_full": operation.status == 202,
        "too_large": has_body,
        "unsupported_media_type": has_body,
        "rate_limited": True,
        "disk_full": bool(operation.creates) or operation.status in (201, 202, 204),
    }
    responses: Json = {}
    for code, (status, wording) in PROBLEMS.items():
        if applies.get(code) or code in operation.raises:
            fields = {"flow_m3h": ["Must be a number."]} if code == "invalid" else None
            example = ApiError(code, fields=fields).body.model_dump()
            response = responses.setdefault(
                str(status),
                {"description": "", "content": {JSON: _content(Error, "serialization", example)}},
            )
            response["description"] = f"{response['description']} `{code}`: {wording}".strip()
    responses["429"]["headers"] = {
        "Retry-After": {"required": True, "description": "Seconds.", "schema": {"type": "integer"}}
    }
    return responses
