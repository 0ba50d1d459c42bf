"""Bases for typed requests and results, and errors that name the field."""

import os
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Annotated, Any, Self

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from service.numbers import format_number

# A command with one thread builds only the validators that it uses. A server's threads would race.
_BUILD_LATE = "RECALQUE_BUILD_SCHEMAS_LATE" in os.environ
WHOLE_REQUEST = "non_field_errors"
# An error quotes what was sent, so without these it could be larger than the request.
MAX_MISTAKES = 100
_MAX_MESSAGES_A_FIELD = 20
_MAX_PATH_LENGTH = 300
_MAX_MESSAGE_LENGTH = 2000
Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]

_PROBLEMS = {
    "missing": gettext_lazy("This field is required."),
    "extra_forbidden": gettext_lazy("There is no such field."),
    "greater_than": gettext_lazy("Must be greater than {gt}."),
    "greater_than_equal": gettext_lazy("Must be at least {ge}."),
    "less_than": gettext_lazy("Must be less than {lt}."),
    "less_than_equal": gettext_lazy("Must be at most {le}."),
    "finite_number": gettext_lazy("Must be a finite number."),
    "float": gettext_lazy("Must be a number."),
    "int": gettext_lazy("Must be a whole number."),
    "bool": gettext_lazy("Must be true or false."),
    "string_too_long": gettext_lazy("Must have at most {max_length} characters."),
    "string": gettext_lazy("Must be plain text."),
    "too_long": gettext_lazy("Must have at most {max_length} items."),
    "too_short": gettext_lazy("Must have at least {min_length} items."),
    "literal_error": gettext_lazy("Must be one of {expected}."),
    "list": gettext_lazy("Must be a list."),
    "tuple": gettext_lazy("Must be a list."),
    "dict": gettext_lazy("Must be an object."),
    "model": gettext_lazy("Must be an object."),
}


class Message(str):
    """An error's text, with what a form needs in order to say it in its own terms."""

    # It ends with a limit, in the API's unit.
    states_limit = False
    # The API's names that stand for `{names}` in its `template`.
    names: Sequence[str] = ()
    template = ""

    @classmethod
    def naming(cls, template: str, names: Sequence[str]) -> "Message":
        message = cls(template.format(names=", ".join(names)))
        message.template, message.names = template, names
        return message


class InputError(ValueError):
    """A user's mistake, as messages by dotted field path (`installation.suction.length_m`)."""

    def __init__(self, fields: Mapping[str, list[str] | str]) -> None:
        self.fields = {
            _clipped(name, _MAX_PATH_LENGTH): [
                _clipped(message if isinstance(message, str) else str(message), _MAX_MESSAGE_LENGTH)
                for message in (
                    found[:_MAX_MESSAGES_A_FIELD] if isinstance(found, list) else [found]
                )
            ]
            for name, found in islice(fields.items(), MAX_MISTAKES)
        }
        if len(fields) > MAX_MISTAKES:
            more = _("There are more mistakes than are listed here.")
            self.fields.setdefault(WHOLE_REQUEST, []).append(more)
        super().__init__(
            "; ".join(f"{name}: {' '.join(found)}" for name, found in self.fields.items())
        )

    def under(self, parent: str) -> "InputError":
        """The same mistakes, in a part of a larger request."""
        return InputError({f"{parent}.{name}": found for name, found in self.fields.items()})


class Input(BaseModel):
    """What users send. A validator may raise InputError to blame a field of its own model."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, defer_build=_BUILD_LATE
    )

    @classmethod
    def parse(cls, data: object) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as failure:
            fields: dict[str, list[str]] = {}
            for error in failure.errors(include_url=False, include_input=False):
                for path, messages in _blame(error).items():
                    fields.setdefault(path or WHOLE_REQUEST, []).extend(messages)
                if len(fields) > MAX_MISTAKES:
                    break
            raise InputError(fields) from None

    @model_validator(mode="before")
    @classmethod
    def _keep_few_unknown_fields(cls, data: Any) -> Any:
        """Each would become an error, and only the first are listed."""
        if not isinstance(data, dict) or len(data) <= MAX_MISTAKES:
            return data
        known = cls.model_fields
        unknown = islice((name for name in data if name not in known), MAX_MISTAKES + 1)
        return {name: data[name] for name in (*known, *unknown) if name in data}

    @model_validator(mode="before")
    @classmethod
    def _refuse_booleans_as_numbers(cls, data: Any) -> Any:
        for name, value in data.items() if isinstance(data, dict) else ():
            field = isinstance(value, bool) and cls.model_fields.get(name)
            if field and "bool" not in str(field.annotation):
                raise InputError({name: _("Must not be true or false.")})
        return data


class Output(BaseModel):
    """What the product answers and stores. A field added later needs a default."""

    model_config = ConfigDict(
        frozen=True, json_schema_serialization_defaults_required=True, defer_build=_BUILD_LATE
    )


def _clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def _blame(error: ErrorDetails) -> dict[str, list[str]]:
    path = [str(part) for part in error["loc"]]
    context = error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        return {".".join([*path, name]): found for name, found in cause.fields.items()}
    if isinstance(cause, ValueError):
        return {".".join(path): [str(cause)]}
    wording = _PROBLEMS.get(error["type"]) or _PROBLEMS.get(error["type"].split("_")[0])
    figures = {
        name: format_number(value, None)
        if isinstance(value, int | float)
        else str(value).replace(" or ", ", ")
        for name, value in context.items()
    }
    message = Message(wording.format(**figures) if wording else error["msg"])
    message.states_limit = error["type"].startswith(("greater_than", "less_than"))
    return {".".join(path): [message]}
