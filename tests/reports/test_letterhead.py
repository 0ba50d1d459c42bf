import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from reports.logos import MAX_BYTES, clean_logo, printed_height_mm
from reports.models import Letterhead
from tests.reports.reading import pages

CHANGE = "/admin/reports/letterhead/1/change/"


def picture(size=(300, 100), kind="PNG", mode="RGB", colour="navy", **options):
    stored = io.BytesIO()
    Image.new(mode, size, colour).save(stored, kind, **options)
    return stored.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))


@pytest.fixture
def save(admin_client):
    def post(logo=None, **fields):
        admin_client.get("/admin/reports/letterhead/")
        upload = {"new_logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
        return admin_client.post(CHANGE, {"name": "Águas & Cia", **upload, **fields})

    return post


def test_the_name_and_logo_head_every_page(save, snapshot_of, render):
    assert save(picture()).status_code == 302
    pdf = render(snapshot_of("plain"))
    assert ["Águas & Cia" in page for page in pages(pdf)] == [True, True]
    for page in PdfReader(io.BytesIO(pdf)).pages:
        assert [each.image.size for each in page.images] == [(300, 100)]


def test_the_logo_stays_until_it_is_removed(save, admin_client):
    save(picture())
    save(name="Other")
    assert "data:image/png;base64," in admin_client.get(CHANGE).text
    save(remove_logo="on")
    assert not Letterhead.current().logo


@pytest.mark.parametrize(
    ("upload", "problem"),
    [
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a whole PNG or JPEG"),
        (lambda: picture(kind="GIF"), "not a whole PNG or JPEG"),
        (lambda: picture()[:-60], "not a whole PNG or JPEG"),
        (lambda: picture() + bytes(MAX_BYTES), "at most 5 MB"),
        (lambda: picture((6000, 6000), mode="1", colour=0), "25 million pixels"),
    ],
    ids=["svg", "gif", "cut short", "heavy", "huge"],
)
def test_a_bad_logo_is_refused_and_the_old_one_kept(save, upload, problem):
    save(picture())
    kept = bytes(Letterhead.current().logo)
    assert problem in save(upload()).text
    assert bytes(Letterhead.current().logo) == kept


def test_only_the_picture_is_stored():
    stored = clean_logo(picture((3000, 600), "JPEG", "CMYK", comment=b"private") + b"trailer")
    assert (opened(stored).format, opened(stored).size) == ("PNG", (900, 180))
    assert b"private" not in stored
    assert b"trailer" not in stored


def test_a_photograph_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6
    assert opened(clean_logo(picture((200, 100), "JPEG", exif=exif))).size == (100, 200)


def test_sixteen_bit_grey_keeps_its_shade():
    stored = clean_logo(picture(mode="I;16", colour=0x4000))
    assert opened(stored).getpixel((0, 0)) == (64, 64, 64, 255)


@pytest.mark.parametrize(("size", "height_mm"), [((100, 100), 12), ((900, 100), 5)])
def test_a_logo_is_printed_within_45_by_12_mm(size, height_mm):
    assert printed_height_mm(picture(size)) == height_mm


def test_staff_without_the_right_cannot_open_the_letterhead(client, owner):
    owner.is_staff = True
    owner.save()
    client.force_login(owner)
    assert client.get("/admin/reports/letterhead/").status_code == 403
    assert not Letterhead.objects.exists()
