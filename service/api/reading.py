"""Turn a request's query string, JSON or uploaded file into a typed model."""

from typing import Annotated, Any, ClassVar, Literal, TypeVar

from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _
from pydantic import BeforeValidator, Field, WithJsonSchema
from pydantic.json_schema import SkipJsonSchema

from service.api.errors import ApiError, describe
from service.schemas import Input, InputError, Text
from service.strict_json import MAX_JSON_BYTES, load_json, parse_strictly, too_large_message

JSON = "application/json"
MULTIPART = "multipart/form-data"
_MULTIPART_OVERHEAD = 2**16

Model = TypeVar("Model", bound=Input)


def _from_json(value: Any) -> Any:
    try:
        return load_json(value.encode()) if isinstance(value, str) else value
    except InputError as error:
        raise ValueError(describe(error)) from None


# A form's field that holds a JSON object, from a file's headers to their meanings.
ColumnMeanings = Annotated[
    dict[Text, Text],
    BeforeValidator(_from_json),
    WithJsonSchema({"type": "string", "contentMediaType": "application/json"}),
]


class Upload(Input):
    """A multipart form with a file; subclasses add its other fields."""

    max_bytes: ClassVar[int]

    file: Annotated[bytes, WithJsonSchema({"type": "string", "format": "binary"})]
    filename: SkipJsonSchema[str] = ""


class CsvQuery(Input):
    delimiter: Literal["comma", "semicolon"] = Field(
        "comma", description="For CSV. With semicolons, numbers have a decimal comma."
    )

    @property
    def separator(self) -> str:
        return "," if self.delimiter == "comma" else ";"


def read_parameters(model: type[Model], parameters: QueryDict, **others: Any) -> Model:
    """A blank parameter counts as left out."""
    for name, values in parameters.lists():
        if len(values) > 1 and name in model.model_fields:
            raise InputError({name: _("Is given twice.")})
    return model.parse({name: value for name, value in parameters.items() if value} | others)


def read_body(
    request: HttpRequest, json_model: type[Input] | None, upload_model: type[Upload] | None
) -> Input:
    length = _declared_length(request)
    if upload_model and request.content_type == MULTIPART:
        return _read_upload(request, upload_model, length)
    # A route whose fields are all optional may be sent nothing, or an empty form.
    if not length or (request.content_type == MULTIPART and length < 100 and not request.POST):
        return (json_model or upload_model or Input).parse({})
    if json_model and request.content_type == JSON:
        if length > MAX_JSON_BYTES:
            raise ApiError("too_large", too_large_message())
        return parse_strictly(json_model, load_json(request.body))
    taken = [name for name, model in ((JSON, json_model), (MULTIPART, upload_model)) if model]
    raise ApiError(
        "unsupported_media_type", _("Send the body as: {types}.").format(types=", ".join(taken))
    )


def _declared_length(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0


def _read_upload(request: HttpRequest, model: type[Upload], length: int) -> Upload:
    if length > model.max_bytes + _MULTIPART_OVERHEAD:
        message = _("The file may have at most {size} MB.")
        raise ApiError("too_large", message.format(size=model.max_bytes // 2**20))
    files = request.FILES.getlist("file")
    if len(files) != 1:
        raise InputError({"file": _("Attach one file.")})
    return read_parameters(model, request.POST, file=files[0].read(), filename=files[0].name)
