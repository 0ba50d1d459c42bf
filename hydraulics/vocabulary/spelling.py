"""Text without what varies between writers: case, accents, signs and linking words."""

import re
import unicodedata

_SYMBOLS = str.maketrans(
    {"η": " eta ", "ø": " diam ", "⌀": " diam ", "∅": " diam ", "φ": " diam ", "%": " pct "}
    | {'"': " in ", "”": " in ", "″": " in ", "º": " ", "°": " ", "$": "s "}
    | {"ρ": " rho ", "ν": " nu ", "μ": " mu ", "δ": " delta ", "∆": " delta ", "△": " delta "}
)
_LINKS = {"de", "do", "da", "del", "of", "the", "em", "en", "per", "por", "dos", "das", "la", "el"}


def plain(text: str) -> str:
    """Lower-case words without accents, signs or linking words: `Vazão (m³/h)` is `vazao m3 h`."""
    # Where a letter stands for the degree sign, `oF` is not `of`.
    text = re.sub(r"\boF\b", "°F", text) if "oF" in text else text
    text = unicodedata.normalize("NFKD", text.casefold().translate(_SYMBOLS))
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(word for word in re.findall(r"[^\W_]+", letters) if word not in _LINKS)


def apart(text: str) -> str:
    """`flowRate` as `flow Rate`."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)


def squeezed(text: str) -> str:
    return plain(text).replace(" ", "")


def spellings(groups: dict[str, str]) -> dict[str, str]:
    """From each name's other spellings, between commas, to the name of each squeezed spelling."""
    return {
        squeezed(spelling): name
        for name, others in groups.items()
        for spelling in (name, *others.split(","))
        if squeezed(spelling)
    }
