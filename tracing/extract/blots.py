"""Ink of the size of a word that no text accounts for, lifted off its grid."""

from collections.abc import Iterator

import cv2
import numpy as np

from tracing.extract.marks import Text


def blots(colours: np.ndarray, found: list[Text], size: float) -> Iterator[tuple[Text, np.ndarray]]:
    """Each one's box, and a picture of it alone, centred on white. `size` is a digit's height."""
    grey = cv2.cvtColor(colours, cv2.COLOR_BGR2GRAY)
    dark = cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, np.ones((round(size) | 1,) * 2, np.uint8))
    long = round(2.4 * size) | 1
    lines = np.maximum(
        *(
            cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones(s, np.uint8))
            for s in ((1, long), (long, 1))
        )
    )
    rest = cv2.subtract(dark, lines)
    # Closing mends the letters that a line ran through.
    mended = np.minimum(cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8)), dark)
    _, parts, stats, _ = cv2.connectedComponentsWithStats((mended > 70).astype(np.uint8))
    widths, heights, areas = stats[:, 2:5].T
    is_letter = (heights > 0.3 * size) & (heights < 2.1 * size) & (widths < 4 * size)
    # A ring around a number is mostly empty, and so is the box of a slanting dash.
    is_letter &= areas > 0.22 * widths * heights
    is_letter &= (widths < 1.5 * size) | (heights < 1.5 * size) | (areas > 0.33 * widths * heights)
    is_letter[0] = False
    for word in (word for phrase in found for word in phrase.words):
        left, top, right, bottom = (max(0, round(side)) for side in word.box)
        is_letter[parts[top : bottom + 1, left : right + 1]] = False
    letters = is_letter[parts].astype(np.uint8)
    joined = cv2.dilate(letters, np.ones((3, round(0.7 * size) | 1), np.uint8))
    count, words, stats, _ = cv2.connectedComponentsWithStats(joined)
    for index in range(1, count):
        left, top, width, height = stats[index, :4].tolist()
        if not 0.7 * size < height - 2 < 2.3 * size or width > 14 * size:
            continue
        # A tick would be read as a 1, which is as thin but stands in a ring.
        is_thin = width - round(0.7 * size) < 0.27 * height
        if is_thin and not _is_ringed(dark, left + width // 2, top + height // 2, height):
            continue
        window = np.s_[top : top + height, left : left + width]
        own = cv2.dilate(letters[window] * (words[window] == index), np.ones((3, 3), np.uint8))
        patch = np.pad(255 - mended[window] * own, ((height,) * 2, (4, 4)), constant_values=255)
        box = Text("", left + width / 2, top + height / 2, width, height - 2)
        yield box, np.dstack([patch] * 3)


def _is_ringed(dark: np.ndarray, x: int, y: int, height: int) -> bool:
    turns = np.linspace(0, 2 * np.pi, 8, endpoint=False)[:, None]
    reaches = np.arange(0.6 * height, 1.5 * height)
    rows = (y + reaches * np.sin(turns)).astype(int).clip(0, dark.shape[0] - 1)
    columns = (x + reaches * np.cos(turns)).astype(int).clip(0, dark.shape[1] - 1)
    return bool((dark[rows, columns] > 70).any(axis=1).all())
