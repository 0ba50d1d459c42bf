"""Each way in which a text by a plot could be a curve's label."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from statistics import median

from hydraulics import vocabulary
from tracing import parameters as p
from tracing.captions import read_title
from tracing.extract.marks import Text, gap_between, holds, number_in
from tracing.labels import SETTING, identity, read_label
from tracing.results import Box, Label

_NOT_A_PUMP = re.compile(
    r"%|\b(ISO|DIN|EN|NBR|ANSI)\b|^[-.,]?[\d.,]+ ?(m|ft|lp[ms]|gpm|bar|psi|l/\w+|m.?/h)$"
    r"|=.*[a-z]{2}/|\d\d?[/.-]\d\d?[/.-](19|20)\d\d|°C|([^\W\d]{4,}\W+){3}",
    re.IGNORECASE,
)
# OCR reads Ø as a zero or a letter, and no size starts with those.
_MISREAD_SIGN = re.compile(r"^[0oO@θ¢$ρσ] ?(?=[1-9]\d{2}(?!\d)|[1-9]\d?[.,]\d{2,3}\b)")
# Three figures, with what OCR made of a sign before them or of the grid after.
_SMUDGED = re.compile(r"\W?.?[. ]?([1-9]\d\d) ?(?:m ?m?)?[^\d%]?")
_RUN_TOGETHER = re.compile(r"[0Øø∅] ?[1-9]\d\d(?:/\d{3})?|[-+]?\d{1,2}°")
# The power of each kind of size that head grows with. Of the others, only the order is known.
EXPONENTS = {"diameter": 2, "speed": 2, "stages": 1, "count": 1}
_RANKED = (*EXPONENTS, "setting", "motor")


@dataclass(eq=False)
class Name:
    """A pump, as one or more texts of a chart call it."""

    label: Label
    kind: str
    cost: float
    texts: list[Text] = field(default_factory=list)

    @property
    def rank(self) -> tuple[float, float]:
        """Greater for more head."""
        label = self.label
        if self.kind == "diameter":
            figure = float(re.sub(r"[/°]", "", label.cut).replace(",", ".") or 0)
            return label.diameter_mm or 0, -1 / figure if "/" in label.cut and figure else -figure
        if self.kind in ("setting", "count"):
            found = re.match(r"[-+]?\d+(?:\.\d)?", label.text.replace("−", "-").replace(",", "."))
            return float(found[0]) if found else 0, 0
        return label.speed_rpm or label.stages or label.motor_cv or 0, 0

    @property
    def is_ranked(self) -> bool:
        return self.kind in _RANKED

    @property
    def is_legible(self) -> bool:
        return len(self.texts) > 1 or (self.texts[0].score or 1) >= p.LEGIBLE

    @property
    def speaks_for_itself(self) -> bool:
        """A bare figure, or a name unlike the others, needs the heads to bear it out."""
        is_weak = self.kind == "diameter" or (self.kind == "model" and self.texts[0].score)
        return self.is_legible and not (is_weak and self.cost > 1 and not self.label.cut)


def kind_of(written: str) -> str | None:
    if len(written) > 45 or _NOT_A_PUMP.search(written):
        return None
    if re.fullmatch(r"\d{1,2}\.?|[A-Z]", written):
        return "key"
    if number_in(written) is not None:
        return "number"
    if SETTING.fullmatch(written):
        return "setting"
    label = read_label(written)
    if label.model:
        is_prose = len(re.findall(r"[^\W\dA-Z]{4,}", label.model)) > 1
        is_title = read_title(label.model.split()[0]).name and not label.diameter_mm
        is_title = is_title and not re.match(r"[A-Z] \d\d", label.model)
        has_figure = re.search(r"\d", label.model) and not re.fullmatch(r"[\d., ]+", label.model)
        is_setting = SETTING.fullmatch(label.model.lstrip("x× "))
        return "model" if has_figure and not (is_prose or is_title or is_setting) else None
    stated = (label.diameter_mm, label.stages, label.speed_rpm, label.motor_cv)
    kinds = ("diameter", "stages", "speed", "motor")
    return next((kind for kind, value in zip(kinds, stated, strict=True) if value), None)


def mended(text: Text) -> str:
    """Without the ticks and grid that OCR took for letters."""
    if text.score is None:
        return text.text
    is_ticked = re.fullmatch(r"[-EF=\[]?([4-9]\d|0? ?\d{3})\W*|-.*[A-Za-z\"Øø∅].*|-0.*", text.text)
    return _MISREAD_SIGN.sub("Ø", text.figure if is_ticked else text.text.rstrip(".").lstrip("·"))


def apart(text: Text) -> list[Text]:
    """Labels that stand so close that they were read as one text."""
    found = list(_RUN_TOGETHER.finditer(text.text))
    if len(found) < 2 or _RUN_TOGETHER.sub("", text.text).strip(" -."):
        return [text]
    return [text.part(*each.span()) for each in found]


def series_in(texts: list[Text], phrases: list[Text], box: Box) -> list[list[Name]]:
    """A chart labels its curves in one way, so the names come as rival lists, one of each kind."""
    names: dict[tuple[object, ...], Name] = {}
    for text in texts:
        for kind, label, cost in _readings(text, phrases, box):
            name = names.setdefault((kind, *identity(label)), Name(label, kind, cost))
            name.texts.append(text)
            if cost < name.cost:
                name.label, name.cost = label, cost
    series: dict[str, list[Name]] = {}
    for name in names.values():
        name.cost += p.REPEATED_LABEL * (len(name.texts) > 1 and name.kind != "count")
        series.setdefault(name.kind, []).append(name)
    if "diameter" in series:
        series["diameter"] = _without_stumps(series["diameter"])
    for kind in series.keys() & {"diameter", "model"}:
        series[kind] = _without_misreadings(series[kind], box)
    forms = Counter(_form(name) for name in series.get("model", ()))
    for name in series.get("model", ()):
        could_be_noise = name.texts[0].score or len(forms) == 1 or max(forms.values()) > 1
        name.cost += p.LONE_FORM * bool(forms[_form(name)] == 1 and could_be_noise)
    return [sorted(alike, key=lambda name: name.rank, reverse=True) for alike in series.values()]


def _without_stumps(names: list[Name]) -> list[Name]:
    """A chart's impellers are much of a size. One that is not may be another, partly read."""
    sizes = [name.label.diameter_mm or 0 for name in names if name.cost <= 0]
    usual = median(sizes) if len(sizes) > 2 else None
    odd = [n for n in names if usual and not 0.55 < (n.label.diameter_mm or 0) / usual < 1.6]
    kept = []
    for name in names:
        digits = re.sub(r"\D", "", name.label.text)
        whole = [
            other
            for other in names
            if other not in odd and len(digits) < 3 and name.cost <= 0
            if (figure := f"{other.label.diameter_mm:g}").startswith(digits) and figure != digits
        ]
        if len(whole) == 1 and "." not in name.label.text and '"' not in name.label.text:
            whole[0].texts += name.texts
        else:
            name.cost += p.UNLIKELY * (name in odd)
            kept.append(name)
    return kept


def _without_misreadings(names: list[Name], box: Box) -> list[Name]:
    """A name read once, on the head plot, is a letter away from one that other panels repeat."""

    def is_on_head(name: Name) -> bool:
        return any(holds(box, text.x, text.y, 3 * text.height) for text in name.texts)

    elsewhere = [name for name in names if len(name.texts) > 1 and not is_on_head(name)]
    kept = []
    for name in names:
        meant = [
            other
            for other in elsewhere
            if len(name.texts) == 1 and name.texts[0].score and is_on_head(name)
            if _are_a_letter_apart(name.label.text, other.label.text)
        ]
        if len(meant) == 1:
            meant[0].texts += name.texts
        else:
            kept.append(name)
    return kept


def _are_a_letter_apart(one: str, other: str) -> bool:
    one, other = (re.sub(r"^[\WØø]+| ", "", text) for text in (one, other))
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return shared > 1 and max(len(one), len(other)) - shared == 1


def _form(name: Name) -> str:
    """How it starts: with which letters, or with a figure and what follows that."""
    text = re.sub(r"[\d.,]+", "9", name.label.text.lstrip("-*+ ").replace(" ", ""))
    return re.sub("^9[A-Z]", "9A", text[:2].upper())


def _readings(text: Text, phrases: list[Text], box: Box) -> Iterator[tuple[str, Label, float]]:
    written = mended(text)
    kind = kind_of(written)
    if kind == "key":
        if keyed := _keyed(written, text, phrases, box):
            yield "key", keyed, p.KINDS["key"]
        if written.isalpha():
            yield "letter", Label(written, model=written), p.KINDS["motor"] + p.ODD
        elif count := int(written.rstrip(".")):
            yield "count", Label(str(count), model=str(count)), p.KINDS["count"]
    if kind in ("key", "number") and (size := (label := read_label(written)).diameter_mm):
        # Two figures are more often an efficiency, and always so with a decimal.
        if size >= 100 or size % 1 == 0:
            yield "diameter", label, p.KINDS["number"] + p.ODD * (size < 100)
    elif kind and kind not in ("key", "number"):
        yield kind, read_label(written), p.KINDS[kind]
    if re.fullmatch(r"\d\d?\.\d{2,3}", written) and 3 < float(written) < 25:
        yield "diameter", replace(read_label(f'{written}"'), text=written), p.KINDS["number"]
    if re.fullmatch(r"[A-Z][A-Za-z]{2,11}", written) and read_title(written) == (None, None):
        yield "letter", Label(written, model=written), p.KINDS["motor"] + p.ODD
    if text.score and (count_on_line := re.fullmatch(r"-([1-9]\d?)-?", written)):
        # The dash may be the curve itself.
        yield "count", Label(count_on_line[1], model=count_on_line[1]), p.KINDS["count"]
    smudged = text.score and kind != "diameter" and _SMUDGED.fullmatch(text.text)
    if smudged and number_in(written) != int(smudged[1]):
        yield "diameter", read_label(f"Ø{smudged[1]}"), p.KINDS["number"] + p.PARTIAL_LABEL
    oblique = re.fullmatch(r"(\d{3})/(\d{2,3})", written)
    if oblique and 0.6 < int(oblique[2]) / int(oblique[1]) < 1:
        yield "diameter", replace(read_label(f"Ø{written}"), text=written), p.KINDS["number"]


def _keyed(key: str, mark: Text, phrases: list[Text], box: Box) -> Label | None:
    """A circled number stands for a line of the nearest list or table."""
    entries = [
        phrase
        for phrase in phrases
        if phrase is not mark
        and re.match(rf"{re.escape(key.rstrip('.'))}(\.$|\)$| ?[.):=–-] |$)", phrase.text)
        and gap_between(phrase.box, box)[0] < 8 * phrase.height
    ]
    found = []
    for entry in entries:
        beside = [
            phrase
            for phrase in phrases
            if abs(phrase.y - entry.y) < 0.6 * entry.height
            and 0 < phrase.box[0] - entry.box[2] < 8 * entry.height
        ]
        cell, written = entry, entry.text[len(key) :].lstrip(" .):=–-")
        if not written and beside:
            cell = min(beside, key=lambda phrase: phrase.x)
            written = cell.text
            if number_in(written) is not None:
                written += _unit_above(cell, phrases)
        if kind_of(written) in ("diameter", "model", "speed", "stages"):
            across, down = gap_between(cell.box, box)
            # A list is more often under its chart than over it.
            found.append((3 * across + down * (3 if cell.y < box[1] else 1), written))
    return replace(read_label(min(found)[1]), text=key) if found else None


def _unit_above(cell: Text, phrases: list[Text]) -> str:
    for phrase in sorted(phrases, key=lambda phrase: -phrase.y):
        across, down = gap_between(phrase.box, cell.box)
        if phrase.y < cell.y and across == 0 and down < 25 * cell.height:
            unit = {"speed_rpm": " rpm", "diameter_mm": " mm", "stages": " stages"}.get(
                vocabulary.read_quantity(phrase.text) or ""
            )
            if unit:
                return unit
    return ""
