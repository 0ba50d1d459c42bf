"""Log lines that hold no secrets."""

import logging
import re

_SECRETS = re.compile(
    r"""
      (?P<password>://[^\s/:@]*:)[^\s/]+(?=@)
    | (?P<header>\b(?:Token|Bearer)\ )[\w.-]{16,}
    | (?P<parameter>(?:token|password|secret|key)=)[^\s&"']+
    | (?P<link>/shared/)[\w-]+
    """,
    re.VERBOSE | re.IGNORECASE,
)


def redact(text: str) -> str:
    """The text without URL passwords, API tokens or share-link tokens."""
    return _SECRETS.sub(lambda found: f"{found[found.lastindex or 0]}***", text)


class RedactingFormatter(logging.Formatter):
    def __init__(self) -> None:
        line = "{asctime} {levelname} [{process}] {name}: {message}"
        super().__init__(line, datefmt="%Y-%m-%dT%H:%M:%S%z", style="{")

    def format(self, record: logging.LogRecord) -> str:
        return redact(super().format(record))
