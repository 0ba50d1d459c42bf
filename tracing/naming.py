"""Give a plot's curves their labels."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from hydraulics import vocabulary
from tracing.doubts import add_doubt
from tracing.labels import is_a_sum, name_key, read_label
from tracing.marks import Stroke, Text, gap_between, number_in
from tracing.pairing import REACH, Pair, pair_up, same_pen
from tracing.results import Box, Curve, Label
from tracing.shapes import heights_at
from tracing.titles import read_title

# OCR's confidence under which a label is checked by a person.
_LEGIBLE = 0.85
_NOT_A_PUMP = re.compile(r"%|\bHz\b|\b(ISO|DIN|EN|NBR|ANSI)\b|^[\d.,]+ ?(m|ft|lpm|gpm)$", re.I)
# How much likelier each kind of text is to be a curve's label than a contour's or a remark.
_KINDS = {
    "diameter": 1.0,
    "stages": 1.0,
    "model": 0.95,
    "speed": 0.9,
    "number": 0.7,
    "key": 0.65,
    "motor": 0.5,
}

Drawn = dict[Stroke, Curve]


def kind_of(text: str) -> str | None:
    if len(text) > 45 or _NOT_A_PUMP.search(text):
        return None
    if re.fullmatch(r"\d{1,2}\.?|[A-Z]", text):
        return "key"
    if number_in(text) is not None:
        return "number"
    label = read_label(text)
    if label.model:
        is_prose = len(re.findall(r"[^\W\dA-Z]{4,}", label.model)) > 1
        is_title = read_title(label.model.split()[0]).name and not label.diameter_mm
        is_name = re.search(r"\d", label.model) and not is_prose and not is_title
        return "model" if is_name else None
    stated = (label.diameter_mm, label.stages, label.speed_rpm, label.motor_cv)
    kinds = ("diameter", "stages", "speed", "motor")
    return next((kind for kind, value in zip(kinds, stated, strict=True) if value), None)


def mended(text: Text) -> str:
    """OCR reads Ø as a zero or a letter, and no size starts with those."""
    if text.score is None:
        return text.text
    is_ticked = re.fullmatch(r"-?([4-9]\d|0? ?\d{3})\D*|-.*[A-Za-z\"].*", text.text)
    written = text.figure if is_ticked or text.text[:2] in ("-ø", "-Ø") else text.text.rstrip(".")
    return re.sub(r"^[0oO@θ¢$ρσ] ?(?=[1-9]\d{2}\b|[1-9]\d?[.,]\d{2,3}\b)", "Ø", written)


def head_pairs(lines: list[Stroke], texts: list[Text], others: list[Stroke]) -> dict[Stroke, Pair]:
    """A chart labels its curves in one way: the kind of text that fits them best."""
    by_kind = defaultdict(list)
    for text in texts:
        if kind := kind_of(mended(text)):
            by_kind[kind].append(text)
    # Where OCR lost some of the signs, bare numbers stand in for diameters.
    if by_kind["diameter"] and by_kind["diameter"][0].score is not None:
        by_kind["diameter"] += [t for t in by_kind["number"] if (number_in(t.figure) or 0) >= 100]
    best: dict[Stroke, Pair] = {}
    most = 0.0
    for kind, alike in by_kind.items():
        pairs = pair_up(lines, alike, others, REACH if _KINDS[kind] > 0.8 else REACH / 2)
        names = {pair.text.text for pair in pairs.values()}
        if kind == "key" and any(name.isdigit() and int(name) > 2 * len(lines) for name in names):
            # These are efficiencies, unless they stand at the curves' ends.
            pairs = {line: p for line, p in pairs.items() if _is_at_an_end(p.text, line)}
        worth = sum(1 - 0.4 * pair.distance / REACH for pair in pairs.values())
        worth *= _KINDS[kind] * len(names) / max(len(pairs), len(names), 1)
        if worth > most:
            best, most = pairs, worth
    if len(best) < len(lines):
        for kind in ("diameter", "speed", "number"):
            if pairs := _by_size(lines, by_kind[kind], best):
                return pairs
    return best


def _by_size(
    lines: list[Stroke], texts: list[Text], placed: dict[Stroke, Pair]
) -> dict[Stroke, Pair]:
    """With as many sizes as curves, the largest gives most head, if the square law agrees."""

    def size(text: Text) -> float:
        label = read_label(mended(text))
        return label.diameter_mm or label.speed_rpm or 0

    sizes = {size(text): text for text in texts if size(text) >= 80}
    if (
        len(sizes) != len(lines)
        or len(lines) < 2
        or any(p.text not in texts for p in placed.values())
    ):
        return {}
    ordered = [Pair(sizes[each], 0, False) for each in sorted(sizes, reverse=True)]
    return dict(zip(_from_the_top(lines), ordered, strict=True))


def _from_the_top(lines: Collection[Stroke]) -> list[Stroke]:
    across = np.array([max(line.box[0] for line in lines)])
    return sorted(lines, key=lambda line: heights_at(line, across)[0])


def _is_at_an_end(text: Text, line: Stroke) -> bool:
    return text.x < line.box[0] + 2 * text.height or text.x > line.box[2] - text.height


def name_heads(
    heads: Drawn, pairs: dict[Stroke, Pair], family: str, phrases: list[Text], box: Box
) -> None:
    dashed = sum(mended(pair.text).startswith("-") for pair in pairs.values())
    for line, curve in heads.items():
        if line not in pairs:
            if len(heads) > 1:
                add_doubt(curve.doubts, "no_label")
            continue
        text, _, is_clear = pairs[line]
        written = mended(text)
        # A dash that few of the labels have is the curve itself, read by OCR.
        if text.score is not None and dashed < len(pairs) / 2:
            written = written.lstrip("-")
        curve.label = read_label(written, family)
        if kind_of(written) == "key":
            keyed = _keyed(written, text, phrases, box, family)
            curve.label = keyed or curve.label
            is_clear &= keyed is not None
        elif kind_of(written) == "motor":
            curve.label.model = f"{family} {written}".strip()
        if not is_clear or (text.score or 1) < _LEGIBLE:
            add_doubt(curve.doubts, "label_unsure", label=written)
        if is_a_sum(curve.label):
            add_doubt(curve.doubts, "several_pumps", label=written)
    _doubt_twins(heads)


def name_lone_head(curve: Curve, texts: list[Text]) -> None:
    """A chart of one curve often states the impeller's diameter in its heading instead."""
    stated = {}
    for text in texts:
        name = re.split(r"\d", text.text)[0]
        size = text.text[len(name) :]
        is_impeller = len(name.strip()) > 2 and vocabulary.read_quantity(name) == "diameter_mm"
        if is_impeller and (diameter := read_label(f"Ø{size}").diameter_mm):
            stated[diameter] = size
    if len(stated) == 1 and not curve.label.diameter_mm:
        curve.label.diameter_mm, size = stated.popitem()
        curve.label.text = curve.label.text or f"Ø{size}"


def _doubt_twins(drawn: Drawn) -> None:
    labels = [identity(curve.label) for curve in drawn.values()]
    for curve in drawn.values():
        if curve.label.text and labels.count(identity(curve.label)) > 1:
            add_doubt(curve.doubts, "label_unsure", label=curve.label.text)


def identity(label: Label) -> tuple[object, ...]:
    if label.model:
        return name_key(label.model), label.diameter_mm, label.speed_rpm
    return label.diameter_mm, label.stages, label.speed_rpm


def _keyed(key: str, mark: Text, phrases: list[Text], box: Box, family: str) -> Label | None:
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
    return replace(read_label(min(found)[1], family), text=key) if found else None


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


def name_like_heads(
    drawn: Drawn, heads: Drawn, texts: list[Text], others: list[Stroke], family: str
) -> None:
    """Efficiency, power and NPSHr take a head curve's label: by text, colour, or end of range."""
    known = {identity(c.label): c.label for c in heads.values() if c.label.text}
    known |= {(label.text,): label for label in known.values()}

    def label_of(text: Text) -> Label | None:
        written = mended(text)
        if len(written) < 3:
            return known.get((written,))
        return known.get((written,)) or known.get(identity(read_label(written.lstrip("-"), family)))

    pairs = pair_up(list(drawn), [text for text in texts if label_of(text)], others)
    for line, (text, _, is_clear) in pairs.items():
        drawn[line].label = label_of(text) or Label()
        if not is_clear:
            add_doubt(drawn[line].doubts, "label_unsure", label=drawn[line].label.text)
    _doubt_twins(drawn)
    if len(drawn) == 1:
        (line, curve), *_ = drawn.items()
        if len(heads) == 1:
            curve.label = next(iter(heads.values())).label
        elif not pairs:
            strangers = [text for text in texts if kind_of(mended(text)) == "diameter"]
            if pair := pair_up([line], strangers, others).get(line):
                add_doubt(curve.doubts, "label_unsure", label=pair.text.text)
        return
    for line, curve in drawn.items():
        if line in pairs:
            continue
        twin = _only(line, heads, drawn, same_pen) or _only(line, heads, drawn, _end_together)
        taken = [other.label for other in drawn.values()]
        if twin and heads[twin].label.text and heads[twin].label not in taken:
            curve.label = heads[twin].label
        else:
            add_doubt(curve.doubts, "no_label")
    if all(curve.quantity == "power" and not curve.label.text for curve in drawn.values()):
        _name_by_order(drawn, heads)


def _end_together(one: Stroke, other: Stroke) -> bool:
    return abs(one.box[2] - other.box[2]) < 4


def _only(
    line: Stroke, heads: Drawn, drawn: Drawn, alike: Callable[[Stroke, Stroke], bool]
) -> Stroke | None:
    twins = [head for head in heads if alike(line, head)]
    is_alone = sum(alike(line, other) for other in drawn) == 1
    return twins[0] if len(twins) == 1 and is_alone else None


def _name_by_order(drawn: Drawn, heads: Drawn) -> None:
    """More head takes more power. That stays in doubt until the efficiencies bear it out."""
    if len(drawn) != len(heads):
        return
    for line, head in zip(_from_the_top(drawn), _from_the_top(heads), strict=True):
        if (label := heads[head].label).text:
            drawn[line].label = label
            drawn[line].doubts = [d for d in drawn[line].doubts if d.code != "no_label"]
            add_doubt(drawn[line].doubts, "label_unsure", label=label.text)
