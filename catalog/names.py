"""Names of manufacturers and families, however they were typed."""

import re
import unicodedata

_COMPANY_WORDS = {
    "bomba",
    "bombas",
    "motobombas",
    "pump",
    "pumps",
    "pompe",
    "pumpen",
    "hidraulicas",
}
_COMPANY_WORDS |= {"ltda", "ltd", "sa", "inc", "gmbh", "spa", "srl", "co", "cia", "do", "brasil"}


def tidy_name(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).replace("\u200b", "").split())


def name_key(name: str) -> str:
    """The same for names that differ only in case, spacing or how their accents are encoded."""
    return tidy_name(name).casefold()


def loose_key(name: str) -> str:
    """The same for `MULTI35-3` and `Multi 35 3`, but not for `MULTI 353` or `MULTI 35,3`."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    text = re.sub(r"(?<=\d)[.,](?=\d)", "\x00", text)
    text = re.sub(r"(?<=\d)[^\w+*\x00]+(?=\d)|(?<=\d)_+(?=\d)", "\x01", text)
    return re.sub(r"[^\w+*\x00\x01]|_", "", text).translate({0: ".", 1: "-"}) or name_key(name)


def maker_key(name: str) -> str:
    """Also the same for `Imbil` and `Bombas Imbil Ltda.`, which only may be one maker."""
    words = [loose_key(word) for word in name.split() if any(map(str.isalnum, word))]
    return "".join(word for word in words if word not in _COMPANY_WORDS) or loose_key(name)
