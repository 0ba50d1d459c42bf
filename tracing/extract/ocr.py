"""The text in a picture, by the two networks that the `rapidocr` package carries.

They are run directly: its own pipeline pads every number to the width of a sentence, which takes
several times longer, and may download models, which a server must never do.
"""

import math
import os
import re
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import onnxruntime

from tracing.captions import read_title
from tracing.extract.blots import blots
from tracing.extract.marks import Text, phrase_of

_DETECTION_PIXELS = 2.0e6
_LINE_HEIGHT = 48
_MOST_TEXTS = 1200
_LEGIBLE = 0.5
_CORE = re.compile(r"^\W*(?:[0oOØø](?=[1-9]\d\d))?(\w.*?)\W*$")


def recognise(picture: np.ndarray) -> list[Text]:
    """Phrases with their words, from rows of RGB pixels."""
    colours = np.ascontiguousarray(picture[..., ::-1])
    phrases = []
    boxes = [box for box in _detect(colours) if not _is_a_dash(colours, box)]
    for box in sorted(boxes, key=lambda box: box.length / box.height)[:_MOST_TEXTS]:
        phrases += _read_box(colours, box)
    return _mended(phrases) + _overlooked(colours, phrases)


def _is_a_dash(colours: np.ndarray, box: Text) -> bool:
    """A table has hundreds, for its empty cells."""
    left, top, right, bottom = (max(0, round(side)) for side in box.box)
    patch = colours[top:bottom, left:right].mean(axis=2)
    if not patch.size or box.length > 2.5 * box.height:
        return False
    return bool((patch.min(axis=1) < (patch.min() + patch.max()) / 2).sum() <= 3)


def _mended(phrases: list[Text]) -> list[Text]:
    """Detection breaks a slanted label where a line crosses it."""
    whole: list[Text] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.x):
        for index, other in enumerate(whole):
            along, below = other.offsets(np.array([phrase.x, phrase.y]))
            gap = (along - (other.length + phrase.length) / 2) / other.height
            is_slanted = not (other.is_level or other.is_upright or phrase.is_level)
            if is_slanted and -0.5 < gap < 1 and abs(below) < 0.6 * other.height:
                whole[index] = phrase_of([*other.words, *phrase.words])
                break
        else:
            whole.append(phrase)
    return whole


def _overlooked(colours: np.ndarray, found: list[Text]) -> list[Text]:
    """Detection misses lone digits and text on a grid, so leftover ink is tried too."""
    if len(found) < 4:
        return []
    size = float(np.median([phrase.height for phrase in found]))
    phrases = []
    for box, patch in sorted(blots(colours, found, size), key=lambda blot: -blot[0].length)[:90]:
        middle = patch.shape[1] / 2, patch.shape[0] / 2
        words = _words(patch, Text("", *middle, patch.shape[1], 1.6 * box.height))
        if words and any(letter.isalnum() for letter in words[0].text):
            phrase = phrase_of(words)
            if (phrase.score or 0) > (0.9 if len(phrase.text) < 2 else 0.6):
                phrases.append(phrase.moved(box.x - middle[0], box.y - middle[1], 1))
    return phrases


@cache
def _network(job: str) -> Any:
    spec = find_spec("rapidocr")
    folder = Path(spec.origin).parent if spec and spec.origin else Path()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = False
    options.log_severity_level = 3
    cv2.setNumThreads(0)
    model = max(folder.glob(f"models/*_{job}_*.onnx"))
    return onnxruntime.InferenceSession(os.fspath(model), options, ["CPUExecutionProvider"])


@cache
def _alphabet() -> tuple[list[str], np.ndarray]:
    """The network's letters, and the places of those that a Western catalogue can hold."""
    listed = _network("rec").get_modelmeta().custom_metadata_map["character"].splitlines()
    letters = ["", *listed, " "]
    western = [i for i, letter in enumerate(letters) if letter < "\u0400" or letter in "”″⌀∅⅛⅜⅝⅞"]
    return [letters[index] for index in western], np.array(western)


def _run(job: str, colours: np.ndarray) -> np.ndarray:
    batch = (colours.astype(np.float32) / 127.5 - 1).transpose(2, 0, 1)[None]
    network = _network(job)
    return network.run(None, {network.get_inputs()[0].name: batch})[0][0]


def _detect(colours: np.ndarray) -> list[Text]:
    """The network marks the core of each line of text, which is then grown to its full size."""
    height, width = colours.shape[:2]
    scale = min(math.sqrt(_DETECTION_PIXELS / (height * width)), 1.3)
    size = [max(32, round(side * scale / 32) * 32) for side in (width, height)]
    chance = _run("det", cv2.resize(colours, size, interpolation=cv2.INTER_AREA))[0]
    marked = (chance > 0.25).astype(np.uint8)
    boxes = []
    for outline in cv2.findContours(marked, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        points = ((outline[:, 0] + 0.5) * (width / size[0], height / size[1])).astype(np.float32)
        (x, y), (long, short), degrees = cv2.minAreaRect(points)
        if long < short:
            long, short, degrees = short, long, degrees + 90
        degrees = (degrees + 90) % 180 - 90
        if long < 1.5 * short or abs(degrees) < 4 or abs(degrees) > 84:
            (x, y), (long, short), degrees = (
                (points.min(0) + points.max(0)) / 2,
                np.ptp(points, 0),
                0,
            )
        long, short = long + 1 / scale, short + 1 / scale
        if min(long, short) > 2.5:
            grown = 1.5 * long * short / (long + short)
            sides = float(long + grown), float(short + grown)
            boxes.append(Text("", float(x), float(y), *sides, math.radians(degrees)))
    return boxes


def _read_box(colours: np.ndarray, box: Text) -> list[Text]:
    """A tall box holds a narrow digit, or text that runs up or down the page."""
    tall = box.height / box.length
    turned = replace(box, length=box.height, height=box.length, angle=-math.pi / 2)
    ways = [box] if tall < 2.2 else []
    if tall > 0.85:
        ways += [turned, replace(turned, angle=math.pi / 2)]
    elif abs(box.angle) > 1:
        ways.append(replace(box, angle=box.angle - math.copysign(math.pi, box.angle)))
    best: list[Text] = []
    most = 0.0
    for way in ways:
        words = _words(colours, way)
        score = float(np.mean([word.score or 0 for word in words])) if words else 0
        letters = sum(len(word.text) for word in words)
        if way is not box and letters < 2:
            continue
        is_title = letters > 1 and bool(read_title(phrase_of(words).text).unit)
        if (
            worth := score + 0.03 * min(letters, 5) + 0.2 * is_title + 0.1 * (way is box)
        ) > most and score > _LEGIBLE:
            best, most = words, worth
        if score > 0.97 and (letters > 2 or (way is box and words[0].text.isdigit())):
            break
    phrases: list[list[Text]] = []
    for word in best:
        last = phrases[-1][-1] if phrases else None
        apart = math.hypot(word.x - last.x, word.y - last.y) if last else math.inf
        if last is None or apart - (word.length + last.length) / 2 > 1.5 * word.height:
            phrases.append([])
        phrases[-1].append(word)
    return [phrase_of(words) for words in phrases]


def _words(colours: np.ndarray, box: Text) -> list[Text]:
    scale = box.height / _LINE_HEIGHT
    width = min(max(round(box.length / scale), 16), 2400)
    cos, sin = math.cos(box.angle), math.sin(box.angle)
    turn = scale * np.array([[cos, -sin], [sin, cos]])
    corner = np.array([box.x - 0.5, box.y - 0.5]) - turn @ (width / 2, _LINE_HEIGHT / 2)
    strip = cv2.warpAffine(
        colours,
        np.column_stack([turn, corner]),
        (width, _LINE_HEIGHT),
        flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    )
    ground = np.median(strip.reshape(-1, 3)[::7], axis=0).tolist()
    padded = cv2.copyMakeBorder(strip, 0, 0, 8, 8 + -width % 8, cv2.BORDER_CONSTANT, value=ground)
    letters, western = _alphabet()
    chances = _run("rec", padded)[:, western]
    picked = chances.argmax(1)
    stride = padded.shape[1] / len(picked)
    steps = np.flatnonzero((picked != 0) & (np.diff(picked, prepend=0) != 0))
    read = [(letters[picked[i]], (i + 0.5) * stride - 8, float(chances[i].max())) for i in steps]
    words = []
    for word in _split(read):
        start, end = word[0][1] - 0.22 * _LINE_HEIGHT, word[-1][1] + 0.22 * _LINE_HEIGHT
        top, bottom = _inked_rows(strip[:, max(int(start), 0) : max(int(end), 0) + 2])
        along = ((start + end) / 2 - width / 2) * scale
        below = ((top + bottom) / 2 - _LINE_HEIGHT / 2) * scale
        text = "".join(letter for letter, _, _ in word)
        # The network hardly knows Ø, and a stray mark at either end changes no figure.
        core = _CORE.search(text)
        score = min(chance for _, _, chance in (word[slice(*core.span(1))] if core else word))
        place = box.x + along * cos - below * sin, box.y + along * sin + below * cos
        words.append(
            Text(text, *place, (end - start) * scale, (bottom - top) * scale, box.angle, score)
        )
    return words


def _inked_rows(strip: np.ndarray) -> tuple[float, float]:
    """The top and bottom of the letters, which have upright edges as a passing line has not."""
    edges = np.abs(np.diff(strip.mean(axis=2), axis=1)).sum(axis=1)
    rows = np.flatnonzero(edges > edges.min() + 0.3 * np.ptp(edges))
    if len(rows) < 0.3 * _LINE_HEIGHT:
        return 0.2 * _LINE_HEIGHT, 0.8 * _LINE_HEIGHT
    run = max(np.split(rows, np.flatnonzero(np.diff(rows) > 4) + 1), key=len)
    return float(run[0]), float(max(run[-1] + 1, run[0] + 0.3 * _LINE_HEIGHT))


def _split(read: list[tuple[str, float, float]]) -> list[list[tuple[str, float, float]]]:
    """Into words, at spaces and at gaps. A tick beside a number is read as a dash, and dropped."""
    # A crossing of the grid is read as a plus too, but a clear one before a model adds that pump.
    text = "".join(letter[0] for letter in read)
    if (plus := re.match(r"\+ ?(?=[A-Za-z]{2}.*\d)", text)) and read[0][2] > _LEGIBLE:
        name = _split(read[plus.end() :])
        return [[read[0], *word] for word in name[:1]] + name[1:]
    words: list[list[tuple[str, float, float]]] = [[]]
    for letter in read:
        last = words[-1][-1] if words[-1] else letter
        widest = 0.95 if (last[0] + letter[0]).isdigit() else 1.4
        is_rule = letter[0] == last[0] == "-"
        if letter[0] == " " or is_rule or letter[1] - last[1] > widest * _LINE_HEIGHT:
            words.append([])
        if letter[0] != " ":
            words[-1].append(letter)
    for word in words:
        while word and word[-1][0] in "-_|+~:,":
            word.pop()
        # So is a grid line that touches the last digit.
        if (
            len(word) > 2
            and word[-1][0] in "fltT]}"
            and word[-2][0].isdigit()
            and word[-1][2] < 0.9
        ):
            word.pop()
        while word and word[0][0] in "_|+~:\"'":
            word.pop(0)
    # A lone, unsure letter is a piece of the grid.
    return [w for w in words if len(w) > 1 or (w and w[0][2] > 0.7 and w[0][0] not in ".;'`·")]
