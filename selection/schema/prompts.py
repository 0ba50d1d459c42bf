"""How a person is asked for a field of the request.

A field annotated with a `Prompt` gets its box in the wizard and among equivalents, its option of
`recalque select` and, if it has `headers`, its column in a schedule.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

Section = Literal["mains", "pump", "motor", "margins"]


@dataclass(frozen=True, eq=False)
class Prompt:
    label: Any
    # The group of boxes in which the wizard shows it.
    section: Section
    # For `recalque select --help`.
    help: str
    _: KW_ONLY
    # Default: the field's name, with dashes.
    flag: str = ""
    unit: str = ""
    # Under its box.
    hint: Any = ""
    # The name of each value that it may take, the default first. "" stands for null.
    choices: Mapping[Any, Any] = field(default_factory=dict)
    # What a schedule's header may call it, between commas.
    headers: str = ""
    # For a filter: the code of the rejection that it causes.
    rejection: str = ""
    # Filled in from the field's annotation.
    kind: Literal["switch", "number", "text", "list"] = "text"


def prompts_of(model: type[BaseModel]) -> dict[str, Prompt]:
    return {
        name: replace(
            prompt, flag=prompt.flag or f"--{name.replace('_', '-')}", kind=_kind(info.annotation)
        )
        for name, info in model.model_fields.items()
        for prompt in info.metadata
        if isinstance(prompt, Prompt)
    }


def _kind(annotation: Any) -> Any:
    if annotation is bool or get_origin(annotation) is list:
        return "switch" if annotation is bool else "list"
    if annotation in (int, float) or isinstance(annotation, int):
        return "number"
    return "number" if "number" in map(_kind, get_args(annotation)) else "text"
