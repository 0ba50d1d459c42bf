"""Open a picture, bring it to a size that suits reading, and straighten it."""

import io
import math
import warnings

import numpy as np
from PIL import Image, ImageOps
from scipy import ndimage

from hydraulics.arrays import Floats
from hydraulics.findings import Finding
from tracing.doubts import Refused
from tracing.extract.marks import Text, merged_rules
from tracing.limits import PICTURE_FORMATS, Limits

# Of the longer side. Small pictures are enlarged, so that lines and letters have a few pixels.
_SMALLEST, _LARGEST = 1400, 2400
_MOST_SKEW = 6.0


def opened(content: bytes, limits: Limits) -> Image.Image:
    """In RGB, with white behind whatever was transparent."""
    too_large = Refused(Finding("too_many_pixels", {"megapixels": limits.megapixels}))
    try:
        with warnings.catch_warnings(action="ignore"):
            picture: Image.Image = Image.open(io.BytesIO(content), formats=PICTURE_FORMATS)
            if picture.width * picture.height > limits.megapixels * 1e6:
                raise too_large
            picture = ImageOps.exif_transpose(picture)
        if picture.mode.startswith("I"):
            picture = Image.fromarray((np.asarray(picture) // 256).astype(np.uint8))
        if picture.has_transparency_data:
            ground = Image.new("RGBA", picture.size, "white")
            picture = Image.alpha_composite(ground, picture.convert("RGBA"))
        picture = picture.convert("RGB")
    except Refused:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Refused(Finding("file_damaged")) from None
    side = max(picture.size)
    scale = min(max(side, _SMALLEST), _LARGEST, 3 * side) / side
    size = max(1, round(picture.width * scale)), max(1, round(picture.height * scale))
    return picture.resize(size, Image.Resampling.LANCZOS)


def straightened(picture: Image.Image) -> Image.Image:
    """Turned so that its lines are level; the very same picture if they already are."""
    degrees = _skew(np.asarray(picture.convert("L"), np.float32))
    if abs(math.radians(degrees)) * max(picture.size) < 0.8:
        return picture
    ground = tuple(int(value) for value in np.median(np.asarray(picture)[::9, ::9], axis=(0, 1)))
    return picture.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=ground)


def _skew(grey: np.ndarray) -> float:
    """The angle at which the ink falls most sharply into rows and columns."""
    ink = ndimage.uniform_filter(grey, 9) - grey
    down, across = np.nonzero(ink > 12)
    if len(down) < 200:
        return 0.0
    generator = np.random.default_rng(0)
    chosen = generator.permutation(len(down))[:80_000]
    weights = ink[down[chosen], across[chosen]]
    # Without the jitter, the pixels' own rows would make 0° look sharpest.
    y, x = (side[chosen] + generator.random(len(chosen)) for side in (down, across))

    def sharpness(degrees: float) -> float:
        slope = math.tan(math.radians(degrees))
        return sum(
            float((np.diff(np.bincount((line - line.min()).astype(int), weights), 1) ** 2).sum())
            for line in (y - slope * x, x + slope * y)
        )

    best = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.01, 0.1).tolist(), key=sharpness)
    fine = best + np.linspace(-0.12, 0.12, 25)
    scores = ndimage.gaussian_filter1d([sharpness(degrees) for degrees in fine], 2)
    return float(fine[scores.argmax()])


def rules_in(colours: np.ndarray, texts: list[Text]) -> tuple[Floats, Floats]:
    """The level and the upright lines of a picture, as `Marks` holds them."""
    dark = 255 - colours.mean(axis=2, dtype=np.float32)
    lettered = np.zeros(dark.shape, bool)
    for text in texts:
        left, top, right, bottom = (max(0, round(side)) for side in text.box)
        lettered[max(top - 1, 0) : bottom + 2, left : right + 1] = True
    return _level_rules(dark, lettered), _level_rules(dark.T, lettered.T)


def _level_rules(dark: np.ndarray, lettered: np.ndarray) -> Floats:
    thin = dark - ndimage.grey_opening(dark, size=(11, 1))
    long = ndimage.gaussian_filter(ndimage.grey_opening(thin, size=(1, 4)), (1.1, 1.5))
    above, middle, below = long[:-2], long[1:-1], long[2:]
    crest = (middle > 9) & (middle >= above) & (middle > below) & ~lettered[1:-1]
    runs, count = ndimage.label(crest, [[0, 0, 0], [1, 1, 1], [0, 0, 0]])
    rows, columns = np.nonzero(crest)
    run = runs[crest] - 1
    shift = (below - above)[crest] / (2 * (2 * middle - above - below)[crest])
    lengths = np.bincount(run, minlength=count)
    places = np.bincount(run, rows + 1.5 + shift, count) / np.maximum(lengths, 1)
    starts = columns[np.searchsorted(run, np.arange(count))]
    pieces = np.column_stack([places, starts, starts + lengths])[lengths >= 4]
    return merged_rules([(y, left, right) for y, left, right in pieces.tolist()], 12, 1.3)


def looks_like_a_chart(picture: Image.Image) -> bool:
    """Mostly plain paper, with two long lines that meet: few photographs are both."""
    grey = np.asarray(picture.convert("L"))[::3, ::3].astype(int)
    if np.median(grey) < 130 or (np.abs(grey - np.median(grey)) < 25).mean() < 0.45:
        return False
    level, upright = rules_in(np.asarray(straightened(picture)), [])
    level, upright = (rules[rules[:, 2] - rules[:, 1] > 150][:500] for rules in (level, upright))
    x, y = upright[None, :, 0], level[:, None, 0]
    along = (x > level[:, None, 1] - 9) & (x < level[:, None, 2] + 9)
    return bool((along & (y > upright[None, :, 1] - 9) & (y < upright[None, :, 2] + 9)).any())
