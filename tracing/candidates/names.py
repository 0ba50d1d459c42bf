"""What the text around a chart states: its family, speed, stages, nozzles and maker."""

import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from hydraulics import vocabulary
from tracing.captions import is_a_measure, read_title
from tracing.extract.marks import Text, gap_between
from tracing.labels import SPEED, name_key, read_label, speed_of
from tracing.results import Box, Point
from tracing.solve import assign

_SPEED_NAMED = re.compile(
    r"(?:speed|rota[çc][ãa]o|velocidade?|\brpm|\bn ?=)[^\d\n]{0,12}?(?:\[min ?-1\])?[ :=≈~]*"
    r"(\d[.,]?\d{3}|[5-9]\d\d)(?![\d.,/-]| ?(?:mm|[Vm]\b))",
    re.IGNORECASE,
)
_SPEED_LIMIT = re.compile(
    r"\b(?:m[aá]x|m[ií]n(?![ -]*[-⁻1¹]))(?:im\w+)?\b\.? ?(?:speed|rota|veloc|rpm).*", re.I
)
_FREQUENCY = re.compile(r"(?<![\d/])([56]0) ?Hz", re.IGNORECASE)
_COMPANY = re.compile(
    r"((?:[A-ZÀ-Ý][\w&-]+ ){1,4})(?:S\.p\.A|S\.? ?A\.|A/S|Ltda|LTDA|Ltd|GmbH|Inc\b|S\.r\.l|LLC)"
)
_SITE = re.compile(r"www\.([a-z][a-z-]{2,30})\.", re.IGNORECASE)
_NOT_A_NAME = re.compile(
    r"\([^)]*\)|[Øø⌀].*|^\d[.)] |\bQH\b|\bH2O\b|\b\d\d?[/.-]\d\d?[/.-]\d{2,4}$"
    r"|\b(?:19|20)\d\d[/.-]\d\d[/.-]\d\d?\b"
    r"|\b(?:ISO|DIN|EN|NBR|ANSI|API|JIS|IEC|REV|Rev|Fig|Figura|Page|P[áa]gina|DN|PN)"
    r"\.?:? ?[\d.-]+\w*"
    r"|(?i:(?<![\w-])[\d.,/]+ ?(?:hz|r\.?p\.?m|hp|cv|kw|mm|[li]p[sm]|gpm|m|pol[oe]s|v|volts?|%)\b"
    r"|=.*|[x×]? ?[\d.,]+ ?[°º])"
)
# Captions, in plain letters, before the figure that they explain.
_MODEL = re.compile(r"(?:pump |bomba )?(?:model[oe]?|modell|type?|tipo|serie|series)\b[ .:]*", re.I)
_SIZE = re.compile(r"(?:pump )?(?:size|tamanho|tamano|baugrosse)\b[ .:]*", re.I)
_PAPERWORK = re.compile(
    r"\b(?:n[o°º]|nr|number|numero|dwg|drawing|desenho|plano|date|fecha|rev|revision|revisao|ref"
    r"|code|codigo|order|pattern|vers|version|issue|project|projeto|tag|page|folha|phone|tel|fax"
    r"|motor|seal|flange|material)\b[ .:#]*(?:type[ :]*)?[A-Z-]*$",
    re.IGNORECASE,
)
_BORE = r"\b[^\d]{0,14}?(?:dn ?(\d{2,4})|(\d{2,4}) ?mm)"
_NOZZLES = {
    "suction_mm": re.compile(rf"\b(?:suc|succao|suction|succion|inlet|aspiracion){_BORE}", re.I),
    "discharge_mm": re.compile(
        rf"\b(?:rec|recalque|discharge|descarga|outlet|impulsion|flange de pressao){_BORE}", re.I
    ),
}
_STAGES = re.compile(
    r"\b(?:stages|estagios|etapas) ?: ?(\d\d?)$|\b(\d\d?) (?:stages|estagios|etapas)", re.I
)
# What each kind of evidence for a family's name is worth, against the logarithm of its text's size.
_CAPTIONED, _REPEATED, _IN_PLACE, _SHARED = 0.5, 0.3, 0.7, 0.5
_CAPTION_WORDS = 4


@dataclass
class Family:
    name: str = ""
    is_guess: bool = False
    text: Text | None = None


def _unaccented(text: str) -> str:
    return "".join(unicodedata.normalize("NFD", letter)[0] for letter in text)


def statements(texts: list[Text]) -> list[Text]:
    """The texts, each after its caption if a title block has that in the cell beside or above."""
    level = [text for text in texts if text.is_level][:600]
    boxes = np.array([text.box for text in level]).reshape(-1, 4)
    left, top, right, bottom = boxes.T
    joined = {}
    for text in level:
        x0, _, x1, y1 = text.box
        beside = (np.abs((top + bottom) / 2 - text.y) < 0.6 * text.height) & (left > x1 - 1)
        under = (top > y1 - 1) & (left < x1) & (right > x0)
        after = [level[i] for i in np.flatnonzero(beside)[left[beside].argsort()[:1]]]
        below = [level[i] for i in np.flatnonzero(under)[top[under].argsort()[:2]]]
        if re.search(r"\d", text.text):
            is_unit = after and re.fullmatch(r"r\.?p\.?m\.?|mm", after[0].text, re.IGNORECASE)
            if is_unit and after[0].box[0] - x1 < 2 * text.height:
                joined[text] = replace(text, text=f"{text.text} {after[0].text}")
        elif len(text.text.split()) <= _CAPTION_WORDS:
            # A column of figures is a table's, and each is of another pump.
            is_column = len(below) > 1 and below[1].text[:1].isdigit()
            is_column = is_column and below[1].box[1] - below[0].box[3] < 2 * below[0].height
            values = [t for t in below[: not is_column] if t.box[1] - y1 < 3.5 * text.height]
            has_colon = text.text.endswith(":")
            next_to = [t for t in after if t.box[0] - x1 < (25 if has_colon else 14) * text.height]
            values = next_to + values if has_colon else values + next_to
            for value in [
                v for v in values if re.search(r"\d", v.text) and v.height < 2.2 * text.height
            ][:1]:
                joined.setdefault(
                    value, replace(value, text=f"{text.text.rstrip(':')}: {value.text}")
                )
    return [joined.get(text, text) for text in texts]


def nozzles_in(texts: list[Text]) -> dict[str, float]:
    """By `Chart`'s field, those that the page states once."""
    stated = {
        name: sole({float(m[1] or m[2]) for t in texts if (m := form.search(_unaccented(t.text)))})
        for name, form in _NOZZLES.items()
    }
    return {name: size for name, size in stated.items() if size}


def stages_in(texts: list[Text]) -> int | None:
    found = (_STAGES.search(_unaccented(text.text)) for text in texts)
    return int(sole({float(each[1] or each[2]) for each in found if each}) or 0) or None


def diameter_in(texts: list[Text]) -> str:
    """The one impeller's diameter that the page states, as a label."""
    stated = {}
    for text in texts:
        name = re.split(r"\d", text.text)[0]
        size = text.text[len(name) :]
        is_impeller = len(name.strip()) > 2 and vocabulary.read_quantity(name) == "diameter_mm"
        is_impeller |= bool(re.fullmatch(r"D2? ?= ?", name)) and size.endswith("mm")
        label = read_label(f"Ø{size}")
        if is_impeller and label.diameter_mm and not label.cut:
            stated[label.diameter_mm] = label.text
    return stated.popitem()[1] if len(stated) == 1 else ""


def speeds_in(text: str) -> set[float]:
    text = _SPEED_LIMIT.sub("", text)
    found = (*SPEED.finditer(text), *_SPEED_NAMED.finditer(text))
    return {speed for match in found if 300 <= (speed := speed_of(match)) <= 7200}


def frequency_in(text: str) -> float | None:
    return sole({float(found) for found in _FREQUENCY.findall(text)})


def sole(values: set[float]) -> float | None:
    return next(iter(values)) if len(values) == 1 else None


def maker_in(text: str) -> str:
    """A word that is also a web address, or else the words before a company's legal form."""
    words = set(re.findall(r"[\w-]+", _SITE.sub(" ", text).casefold()))
    sites = [name for name in _SITE.findall(text) if name.casefold() in words]
    names = Counter(name.strip().title() for name in sites or _COMPANY.findall(text))
    return names.most_common(1)[0][0] if names else ""


def speed_by(box: Box, texts: list[Text], rivals: list[Box]) -> float | None:
    """The page's one speed or, where it has several, the one stated nearest to this chart only."""
    stated = [(text, speed) for text in texts for speed in speeds_in(text.text)]
    return sole({speed for _, speed in stated}) or sole(
        {
            speed
            for text, speed in stated
            if all(_away(text, box) < _away(text, rival) for rival in rivals)
        }
    )


def _away(text: Text, box: Box) -> float:
    """A heading belongs to what is under it."""
    across, down = gap_between(text.box, box)
    return 2 * across + down * (3 if text.y > box[3] else 1)


def families_of(boxes: list[Box], texts: list[Text], places: list[Point]) -> list[Family]:
    """Each chart's: the largest and nearest designation, and its own if there are enough.

    `places` are where the file's earlier pages had theirs.
    """
    offers = [
        family for text in texts if text.is_level and (text.score or 1) > 0.8
        if (family := _family_in(text, texts)).name
    ]  # fmt: skip
    counts = Counter(family.name for family in offers)
    # `XY 32` in a page's corner is the series, where `XY 32-200` stands by the only chart.
    keys = {name: name_key(name) for name in counts}
    fuller = {
        name: [k for k in keys.values() if k.startswith(f"{key}-")] for name, key in keys.items()
    }

    def worth(family: Family, box: Box) -> float:
        text = family.text
        assert text
        if any(
            other is not box and gap_between(other, (text.x, text.y) * 2) == (0, 0)
            for other in boxes
        ):
            return -math.inf
        reach = max(box[2] - box[0], box[3] - box[1])
        is_in_place = any(math.dist(place, (text.x, text.y)) < 2 * text.height for place in places)
        evidence = _CAPTIONED * (not family.is_guess) + _REPEATED * (counts[family.name] > 1)
        size = math.log(text.height / (1 + 1.5 * _away(text, box) / reach))
        evidence -= _CAPTIONED * (len(set(fuller[family.name])) == 1 and not family.is_guess)
        return size + evidence + _IN_PLACE * is_in_place

    if not offers or not boxes:
        return [Family() for _ in boxes]
    costs = -np.array([[worth(family, box) for family in offers] for box in boxes]) - 100
    shared = np.hstack([costs, *[costs + _SHARED] * (len(boxes) - 1)])
    pairs = assign(shared)
    return [offers[pairs[i] % len(offers)] if i in pairs else Family() for i in range(len(boxes))]


def _family_in(text: Text, texts: list[Text]) -> Family:
    plain = _unaccented(text.text)
    if _PAPERWORK.search(re.split(r"\d", plain)[0]) and not _MODEL.match(plain):
        return Family()
    start = 0
    while caption := _MODEL.match(plain, start):
        start = caption.end()
    value = text.text[start:]
    # `Type of seal: AB 12` names no pump.
    start *= ":" not in value and not re.match(r"[a-z]", value)
    name = designation_in(value.rpartition(": ")[2]) or designation_in(value)
    if start and re.fullmatch(r"\d{3,5}", value):
        name = value
    if start and name:
        sizes = [
            (t, _SIZE.match(_unaccented(t.text))) for t in texts if abs(t.y - text.y) < 5 * t.height
        ]
        own = [t.text[found.end() :] for t, found in sizes if found and re.search(r"\d", t.text)]
        name = " ".join([name, *(size for size in own[:1] if size not in name)])
    return Family(name, not start, text)


def shared_start(models: list[str]) -> str:
    """`XY 32` of `XY 32-160` and `XY 32-200`: whole words and figures only."""
    parts = [re.findall(r"[\d.,]+|[^\W\d]+|.", model) for model in models if model]
    shared = takewhile(lambda column: len(set(column)) == 1, zip(*parts, strict=False))
    return "".join(column[0] for column in shared).strip(" -/(")


def designation_in(text: str) -> str:
    """Capitals and figures, as `XY 32-200`, without the words and ratings around them."""
    for part in re.split(r"[|,;:] | [-–] |\|", _NOT_A_NAME.sub("|", text)):
        words = [word if _is_of_a_name(word) else "|" for word in part.split()]
        for run in " ".join(words).split("|"):
            tokens = run.split()
            figures = [index for index, token in enumerate(tokens) if re.search(r"\d", token)]
            if figures:
                name = " ".join(tokens[max(figures[0] - 2, 0) : figures[0] + 3])
                is_name = (
                    name[0].isalnum() and re.search(r"[A-Z]|\d\d[-x]\d\d", name) and len(name) > 2
                )
                if is_name and not is_a_measure(name):
                    return name
    return ""


def _is_of_a_name(word: str) -> bool:
    if re.search(r"\d", word):
        return bool(re.fullmatch(r"[\w./,+-]+", word))
    is_caption = len(word) > 3 and (
        vocabulary.read_quantity(word) in ("family", "series")
        or read_title(word).name
        or vocabulary.plain(word).startswith(("curv", "perform"))
    )
    return word.isalpha() and word[0].isupper() and len(word) < 11 and not is_caption
