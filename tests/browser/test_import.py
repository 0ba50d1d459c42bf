import pytest
from playwright.sync_api import expect

from catalog.admin import importing
from catalog.models import ImportJob
from service.jobs import job
from service.jobs.runner import execute
from tests.catalog.importing.samples import FAMILIES, TABLE, as_xlsx, catalogue

# The powers are in cv.
CELLS = """\
Rotor\tDébito\tAltura (m)\tRendimento (%)\tPotência
200\t0\t84\t0\t11
\t30\t80,5\t58,5\t15,3
\t60\t70\t78\t19,9
\t80\t58\t72\t23,9
"""


@pytest.fixture
def page(page, owner, sign_in):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    sign_in(page, owner)
    page.goto("/admin/catalog/family/")
    page.get_by_role("link", name="Import", exact=True).click()
    return page


def press(page, name):
    page.get_by_role("button", name=name).click()


def test_pasted_cells_are_mapped_previewed_corrected_and_imported(page, check_page):
    check_page(page)
    page.get_by_label("Or pasted cells").fill(CELLS)
    page.get_by_label("Manufacturer").fill("Bombas Sul")
    page.get_by_label("Family", exact=True).fill("BS 50-200")
    page.get_by_label("Speed (rpm)").fill("3500")
    press(page, "Preview the import")

    verdict = page.locator(".import-verdict")
    expect(verdict).to_contain_text("A column of flows")
    check_page(page)
    page.get_by_label("Débito").select_option(label="Flow (m³/h)")
    press(page, "Preview again")
    expect(verdict).to_contain_text("The efficiencies fit cv.")

    page.get_by_label("Unit of power").select_option("kW")
    press(page, "Preview again")
    expect(page.locator(".import-finding")).to_contain_text("Power in cv/hp taken for kW")
    expect(page.locator(".import-charts svg:visible")).to_have_count(1)
    check_page(page)

    page.get_by_label("Unit of power").select_option("cv")
    press(page, "Preview again")
    expect(page.locator(".import-finding")).to_have_count(0)
    assert catalogue() == []
    press(page, "Confirm the import")
    expect(verdict).to_contain_text("The file was imported.")
    assert catalogue()[0].impellers[0].power_kw[2] == pytest.approx([60, 14.64], abs=0.01)

    page.get_by_role("link", name="Bombas Sul BS 50-200").click()
    expect(page.locator("[name=name]")).to_have_value("BS 50-200")


def test_a_large_file_shows_its_progress_until_a_worker_has_read_it(page, monkeypatch):
    monkeypatch.setattr(importing, "AT_ONCE_BYTES", 0)
    upload = {"name": "linha.xlsx", "mimeType": "application/zip", "buffer": as_xlsx(TABLE)}
    page.get_by_label("File", exact=True).set_input_files(upload)
    with monkeypatch.context() as no_worker:
        no_worker.setattr(job, "enqueue", lambda *message: None)
        press(page, "Preview the import")
        expect(page.get_by_role("progressbar")).to_be_visible()
    execute(ImportJob, str(ImportJob.objects.get().pk), watched=False)

    press(page, "Confirm the import")
    expect(page.locator(".import-verdict")).to_contain_text("The file was imported.")
    assert catalogue() == FAMILIES
