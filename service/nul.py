"""PostgreSQL refuses the NUL character in any text, so none may reach a database."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from django.db import connection


def without_nul(value: Any) -> Any:
    """A text, or the texts in a list or dict, with each NUL shown as an unreadable character."""
    if isinstance(value, str):
        return value.replace("\0", "\ufffd") if "\0" in value else value
    if isinstance(value, dict):
        return {without_nul(name): without_nul(each) for name, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(without_nul, value))
    return value


def queries_without_nul() -> AbstractContextManager[None]:
    """For what no form checks, such as a cookie, a header or a path: it then matches nothing."""
    return connection.execute_wrapper(_execute)


def _execute(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: Any) -> Any:
    return execute(sql, without_nul(params), many, context)
