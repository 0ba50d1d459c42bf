"""Accept an uploaded logo only as a picture that we have decoded and written again."""

import base64
import io

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

MAX_BYTES = 5 * 2**20
MAX_PIXELS = 25_000_000
_STORED_PIXELS = (900, 240)
_PRINTED_MM = (45, 12)


def clean_logo(data: bytes) -> bytes:
    """A small PNG of a PNG or JPEG file."""
    too_large = ValidationError(_("The logo may have at most 5 MB and 25 million pixels."))
    if len(data) > MAX_BYTES:
        raise too_large
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as upload:
            if upload.width * upload.height > MAX_PIXELS:
                raise too_large
            picture = ImageOps.exif_transpose(upload)
            if picture.mode == "I;16":  # Converting would clip it to white.
                picture = picture.point(lambda shade: shade / 256)
            picture = picture.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(_("This is not a whole PNG or JPEG picture.")) from None
    picture.thumbnail(_STORED_PIXELS)
    picture.info.clear()
    stored = io.BytesIO()
    picture.save(stored, "PNG")
    return stored.getvalue()


def data_url(logo: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(logo).decode()}"


def as_svg(logo: bytes) -> bytes:
    """Typst takes files from memory only as text."""
    with Image.open(io.BytesIO(logo)) as picture:
        size = f'width="{picture.width}" height="{picture.height}"'
    image = f'<image {size} href="{data_url(logo)}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'.encode()


def printed_height_mm(logo: bytes) -> float:
    """As tall as the header allows, unless that would make it too wide."""
    widest, tallest = _PRINTED_MM
    with Image.open(io.BytesIO(logo)) as picture:
        return min(tallest, widest * picture.height / picture.width)
