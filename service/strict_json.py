"""Read JSON within stated limits, and hold it to the types that the schema declares."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from pydantic import BaseModel

from service.schemas import MAX_MISTAKES, WHOLE_REQUEST, Input, InputError

MAX_JSON_MB = 2
MAX_JSON_BYTES = MAX_JSON_MB * 2**20
MAX_DEPTH = 32
_LONGEST_EXACT_INTEGER = 30

Model = TypeVar("Model", bound=Input)


def load_json(content: bytes) -> Any:
    """NaN and Infinity are let through, so that validation can name the field that has them."""
    if len(content) > MAX_JSON_BYTES:
        raise _refusal(too_large_message())
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats, parse_int=_integer)
        _check_depth(data)
        json.dumps(data, ensure_ascii=False).encode()  # Half a surrogate pair cannot be stored.
    except json.JSONDecodeError as error:
        message = _("Not valid JSON: see line {line}, column {column}.")
        raise _refusal(message.format(line=error.lineno, column=error.colno)) from None
    except UnicodeError:
        raise _refusal(_("JSON must be Unicode text: save it as UTF-8.")) from None
    except RecursionError:
        raise _too_deep() from None
    return data


def too_large_message() -> str:
    return _("JSON may have at most {size} MB.").format(size=MAX_JSON_MB)


def parse_strictly(model: type[Model], data: object) -> Model:
    """As `model.parse`, but `"1.750"` is not taken for a number, nor `1` for true."""
    parsed = model.parse(data)
    if mistakes := dict(islice(_coerced(data, parsed, ()), MAX_MISTAKES + 1)):
        raise InputError(mistakes)
    return parsed


def _coerced(sent: object, parsed: object, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(sent, dict) and isinstance(parsed, BaseModel):
        for name, value in sent.items():
            yield from _coerced(value, getattr(parsed, name, None), (*path, name))
    elif isinstance(sent, list) and isinstance(parsed, list | tuple):
        for index, pair in enumerate(zip(sent, parsed, strict=False)):
            yield from _coerced(*pair, (*path, str(index)))
    elif isinstance(parsed, bool):
        if not isinstance(sent, bool):
            yield ".".join(path), _("Must be true or false.")
    elif isinstance(parsed, int | float) and isinstance(sent, str | bool):
        yield ".".join(path), _("Must be a number, without quotation marks.")


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) <= _LONGEST_EXACT_INTEGER else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for name, value in pairs:
        if name in members:
            raise InputError({name.encode(errors="replace").decode(): _("Is given twice.")})
        members[name] = value
    return members


def _check_depth(data: object) -> None:
    level = [data]
    for _depth in range(MAX_DEPTH):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
        ]
    if any(isinstance(item, dict | list) for item in level):
        raise _too_deep()


def _too_deep() -> InputError:
    return _refusal(_("JSON may be nested at most {depth} levels deep.").format(depth=MAX_DEPTH))


def _refusal(message: str) -> InputError:
    return InputError({WHOLE_REQUEST: message})
