"""The speed, stages and diameter written within a title, a header or a series' name."""

import re
from functools import lru_cache

from hydraulics.units import INCH, MM
from hydraulics.vocabulary import names_impeller, plain

Figures = dict[str, float]

_START = r"(?<![\d.,/])"
_EQUALS = r"\s*[:=]?\s*"
_SPEED = re.compile(
    rf"(?:\b(?:n|speed|rota[çc][ãa]o|rotaci[óo]n|velocidade?){_EQUALS}|@\s*)?"
    rf"{_START}(\d{{1,2}}[.,]\d{{3}}|\d{{2,5}})[ _]?"
    r"(?:r\.?p\.?m\.?|1/min|min-1|min⁻¹|r/min|rev/min)(?![^\W_])"
    r"|\brpm\s*[:=]\s*(\d{1,2}[.,]\d{3}|\d{3,5})\b"
    r"|\bn\s*=\s*(\d{1,2}[.,]\d{3}|\d{3,5})\b",
    re.IGNORECASE,
)
_STAGE_WORD = r"(?:est[áa]gios?|etapas?|stages?)"
_STAGES = re.compile(
    rf"(?<![\w.,/-])(\d{{1,3}})[ -]?{_STAGE_WORD}\b|\b{_STAGE_WORD}\s*[:=]\s*(\d{{1,3}})\b",
    re.IGNORECASE,
)
_IMPELLER = r"(?:rotor|impeller|impulsor|rodete|impelidor|imp\.?|trim)"
_DIAMETER_WORD = r"(?:di[aâá]m(?:etro|eter|\.)?|dia\.?|[Øø⌀∅Φφ])"
_SIZE_LABEL = (
    rf"(?:(?<![^\W_])(?:{_DIAMETER_WORD} ?(?:d[oe]l? )?)?{_IMPELLER}[ _]?{_DIAMETER_WORD}?"
    rf"|(?<![^\W_]){_DIAMETER_WORD}|[Øø⌀∅]|\bD2?(?= ?=))(?: (?:de|of)\b)?{_EQUALS}"
)
_MILLIMETRES = r"(?P<mm>\d{2,4}(?:[.,]\d{1,2})?)(?![\d]|[.,]\d)(?: ?[x×] ?\d{1,2}(?:[.,]\d)?)?"
_INCHES = (
    r"(?P<whole>\d{1,2})(?:[ .-](?P<over>\d{1,2})/(?P<under>[1-9]\d?)|(?P<part>[.,]\d{1,4}))?"
    r"[ _]?(?:\"|”|″|''|(?:in|inch|inches|pol|pulg)\b\.?)"
)
_DIAMETER = re.compile(
    rf"(?:(?P<label>{_SIZE_LABEL})|(?:\bD ?)?{_START})"
    rf"(?:{_INCHES}|{_MILLIMETRES}(?P<unit>[ _]?mm(?![^\W_]))?)"
    rf"(?P<after> {_IMPELLER}(?![^\W_])(?! ?\d)| {_DIAMETER_WORD}(?![^\W_])(?! ?\d))?",
    re.IGNORECASE,
)
# Before a figure, these make it a limit or the size of something else.
_NOT_THE_CURVES = re.compile(
    r"\b(?:ate|hasta|up to|max\w*|min\w*|entre|between|from|desde|succ\w+|suction|recalque|"
    r"descarga|discharge|inlet|outlet|eixo|eje|shaft|tub\w+|pipe|solid\w*|poco|pozo|well|dn)"
    r"(?: \w+){0,2}$"
)
_NOZZLE = re.compile(r"(?:succ|suction|recalque|descarga|discharge|inlet|outlet|bsp|npt)")
# What else has a diameter, in plain words.
_OTHER_PART = (
    r"(?:pumps?|submers\w+|sumergible|corpo|cuerpo|body|motor|pocos?|pozos?|wells?|bore|"
    r"borehole|casing|boca[ls]?|bocais|nozzles?|flanges?|brida|saida|salida|entrada|aspirac\w+|"
    r"impulsion|mangueira|manguera|hose|tub\w+|pipes?|passagem|paso|passage|dn)"
)
_PART_BEFORE = re.compile(rf"\b{_OTHER_PART}(?: de| of)?$")
# With a figure of its own, as in `Ø 177 motor 5 cv`, the part is another matter.
_PART_AFTER = re.compile(rf"{_OTHER_PART}$")
_RANGE = re.compile(r"\d\s*(?:[-–/]|\b(?:a|to|e|y|and|ou|or)\b)\s*$")
_LONGEST = 300


@lru_cache(maxsize=2_000)
def figures_in(text: str, *, bare_sizes: bool = True) -> tuple[Figures, str]:
    """What the text states once, and the rest of it.

    Without `bare_sizes`, `190 mm` is a diameter only beside a word that says so.
    """
    figures: Figures = {}
    if len(text) > _LONGEST:
        return figures, text
    text = " ".join(text.split())
    for field, pattern in (("speed_rpm", _SPEED), ("stages", _STAGES)):
        found = list(pattern.finditer(text))
        if len(found) == 1 and _is_the_curves(found[0]):
            figures[field] = float(re.sub(r"\D", "", next(filter(None, found[0].groups()))))
            text = _without(found[0])
    sizes = [size for size in _DIAMETER.finditer(text) if _is_a_size(size, bare_sizes)]
    if len(sizes) == 1 and _is_the_curves(sizes[0]):
        figures["diameter_mm"] = _millimetres(sizes[0])
        text = _without(sizes[0])
    return figures, text


def names_another_part(header: str) -> bool:
    """Whether a diameter so headed is not the impeller's: `Pump diameter`, `Ø (mm) (poço)`."""
    is_other = re.search(rf"\b(?:{_OTHER_PART}|bombas?)\b", plain(header))
    return bool(is_other) and not names_impeller(header)


def _is_a_size(found: re.Match[str], bare_sizes: bool) -> bool:
    has_unit = found["unit"] or found["whole"]
    if re.match(r" ?(?:rpm|hz|cv|hp|kw)\b|[-/]\d", found.string[found.end() :], re.IGNORECASE):
        return False
    # Among other words, inches are mostly a well's or a nozzle's.
    if found["whole"] and not bare_sizes and not re.search(_IMPELLER, found[0], re.IGNORECASE):
        return False
    before, after = plain(found.string[: found.start()]), plain(found.string[found.end() :])
    if _NOZZLE.match(after):
        return False
    if (_PART_BEFORE.search(before) or _PART_AFTER.match(after)) and not names_impeller(found[0]):
        return False
    return bool(found["label"] or (has_unit and (bare_sizes or found["after"])))


def _is_the_curves(found: re.Match[str]) -> bool:
    before = found.string[: found.start()]
    is_range = found[0][0].isdigit() and _RANGE.search(before) and not before.endswith(" - ")
    return not is_range and not _NOT_THE_CURVES.search(plain(before))


def _millimetres(found: re.Match[str]) -> float:
    if found["mm"]:
        return float(found["mm"].replace(",", "."))
    inches = float(found["whole"] + (found["part"] or "").replace(",", "."))
    inches += int(found["over"]) / int(found["under"]) if found["over"] else 0
    return round(inches * INCH / MM, 6)


def _without(found: re.Match[str]) -> str:
    rest = f"{found.string[: found.start()]} {found.string[found.end() :]}"
    return " ".join(re.sub(r"[(\[][\s,;@-]*[)\]]", " ", rest).split())
