"""Names of manufacturers and families, however they were typed."""

import unicodedata


def tidy_name(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).replace("\u200b", "").split())


def name_key(name: str) -> str:
    """The same for names that differ only in case, spacing or how their accents are encoded."""
    return tidy_name(name).casefold()
