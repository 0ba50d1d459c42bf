"""A motor's supply as schedules write it: `380 V`, `trifásico 220V`, `460/3/60`, `4,16 kV`."""

import re

from hydraulics.vocabulary import squeezed, words

_VOLTS = re.compile(r"(\d{1,2}(?:[.,]\d{1,2})?) ?kv\b|(\d{3,5}) ?(?:v(?:ac|ca|olts?)?\b)?")
_HERTZ = re.compile(r"\b([56]0)(?: ?hz)?\b")


def read_supply(text: str) -> dict[str, float] | None:
    """The fields that the text sets; None unless it is understood and has one voltage."""
    text = re.sub("[øφϕ]", "ph", text[:80].lower())
    if len(stated := _VOLTS.findall(text)) != 1:
        return None
    kilovolts, volts = stated[0]
    found = {"voltage_v": float(volts or round(1000 * float(kilovolts.replace(",", "."))))}
    text = _VOLTS.sub(" ", text)
    if hertz := _HERTZ.search(text):
        found["frequency_hz"] = int(hertz[1])
    if rest := squeezed(_HERTZ.sub(" ", text, 1)).removesuffix("x"):
        if rest not in words.PHASES:
            return None
        found["phases"] = int(words.PHASES[rest])
    return found
