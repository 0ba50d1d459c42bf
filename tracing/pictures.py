"""Open a picture, bring it to a size that suits reading, and straighten it."""

import io
import warnings

import numpy as np
from PIL import Image, ImageOps

from hydraulics.findings import Finding
from tracing.doubts import Refused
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
