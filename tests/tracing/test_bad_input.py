import io
import struct
import zlib

import psutil
import pytest
from PIL import Image
from pypdf import PdfWriter

from tests.tracing.pages import chart, line, pdf
from tracing import NOTES, Limits, Refused, count_pages, is_chart_file, read_pages
from tracing.documents import Document


def png(width, height):
    """A small picture whose heading claims this size."""
    output = io.BytesIO()
    Image.new("1", (8, 8)).save(output, "PNG")
    content = output.getvalue()
    heading = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + heading + struct.pack(">I", zlib.crc32(heading)) + content[33:]


def encrypted():
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.encrypt("secret")
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def notes_of(page):
    for note in page.notes:
        assert NOTES[note.code].format(**note.params)
    return [note.code for note in page.notes]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (encrypted(), "file_encrypted"),
        (b"%PDF-1.7 and nothing more", "file_damaged"),
        (png(8, 8)[:40], "file_damaged"),
        (png(8_000, 8_000), "too_many_pixels"),
        (png(90_000, 90_000), "too_many_pixels"),
    ],
    ids=["encrypted", "cut PDF", "cut picture", "large picture", "huge picture"],
)
def test_a_file_that_cannot_be_opened_is_refused_with_the_cause(content, code):
    with pytest.raises(Refused) as refused:
        Document(content)
    assert refused.value.finding.code == code


def test_what_is_too_large_or_no_chart_is_refused_unopened():
    with pytest.raises(Refused, match="larger than 1 MB"):
        count_pages(pdf("") + bytes(2**20), Limits(megabytes=1))
    with pytest.raises(Refused, match="neither a PDF nor a picture"):
        count_pages(b"flow,head\n")
    assert not is_chart_file(b"BMW 320,flow,head\n")


def test_a_page_with_too_many_paths_keeps_its_picture():
    page = Document(pdf(chart()), Limits(paths=50)).read(1)
    assert notes_of(page) == ["too_many_paths"]
    assert Image.open(io.BytesIO(page.picture)).size == (page.width, page.height)


@pytest.mark.parametrize("size", [(1, 1), (3, 900), (300, 200)])
def test_without_ocr_a_picture_says_what_to_install(size):
    output = io.BytesIO()
    Image.new("RGBA", size).save(output, "PNG")
    page = Document(output.getvalue(), ocr=False).read(1)
    assert notes_of(page) == ["needs_ocr"]
    assert Image.open(io.BytesIO(page.picture)).getpixel((0, 0)) == (255, 255, 255)


def test_the_child_reads_the_pages_asked_for_and_is_gone_afterwards():
    before = psutil.Process().children()
    pages = list(read_pages(pdf("", chart(), ""), [3, 2, 2]))
    assert [(page.number, len(page.curves)) for page in pages] == [(2, 3), (3, 0)]
    assert psutil.Process().children() == before


@pytest.mark.slow
def test_refusals_come_back_from_the_child():
    with pytest.raises(Refused, match="needs a password"):
        count_pages(encrypted())
    with pytest.raises(Refused, match="no page 3: the file has 2"):
        next(read_pages(pdf("", ""), range(1, 10**12)))
    with pytest.raises(Refused, match="3 pages are more than the 2"):
        next(read_pages(pdf("", "", ""), limits=Limits(pages=2)))


@pytest.mark.slow
def test_a_page_that_takes_too_long_does_not_lose_the_others():
    painting = "0 0 m 595 842 l 0 842 l 595 0 l f\n" * 150_000
    first, second = read_pages(pdf(painting, chart()), limits=Limits(page_seconds=4))
    assert (notes_of(first), len(second.curves)) == (["page_too_slow"], 3)


@pytest.mark.slow
def test_a_page_that_takes_too_much_memory_does_not_lose_the_others():
    pieces = line([(1, 1), (2, 2)]) * 1_200_000
    before, large, after = read_pages(
        pdf(chart(), pieces, chart()), limits=Limits(memory_megabytes=260)
    )
    assert (len(before.curves), notes_of(large), len(after.curves)) == (3, ["page_too_large"], 3)
