"""What a file may be, and what reading it may cost."""

from dataclasses import dataclass
from importlib.util import find_spec

PICTURE_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")
_PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*")


@dataclass(frozen=True)
class Limits:
    megabytes: int = 50
    # Read at once: a longer file can be read in parts.
    pages: int = 300
    megapixels: int = 50
    # Drawn objects and their segments, on one page.
    paths: int = 400_000
    page_seconds: float = 120
    memory_megabytes: int = 1500


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def is_chart_file(content: bytes) -> bool:
    """Whether it starts as a PDF or a picture does, whatever its name."""
    return (
        is_pdf(content)
        or content.startswith(_PICTURE_STARTS)
        or (content[:4], content[8:12]) == (b"RIFF", b"WEBP")
        or (content[:2], content[6:10]) == (b"BM", bytes(4))
    )


def has_ocr() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))
