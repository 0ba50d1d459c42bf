"""All or nothing, previews, merging with the catalogue, jobs and limits."""

import gc
import io
import zipfile

import openpyxl
import pytest

from catalog.importing import MAX_FILE_BYTES, ImportOptions, import_file, running, start_import
from catalog.models import CatalogState, CompiledFamily, FamilyRevision, ImportJob
from catalog.store import save_families
from catalog.upkeep import save_family
from selection.schema.request import SelectionRequest
from selection.search import search
from service.spreadsheets import MAX_ROWS, workbooks
from tests.catalog.importing.samples import (
    FAMILIES,
    HEADER,
    MAKER,
    ROWS,
    TABLE,
    as_ods,
    as_text,
    as_xlsx,
    attempt,
    catalogue,
    changed,
    imported,
    places,
    refused,
    saved,
)
from tests.factories import family

pytestmark = pytest.mark.django_db

CLEAN = as_text(TABLE)


@pytest.fixture
def run_job(django_capture_on_commit_callbacks, owner):
    def run(text, **how):
        with django_capture_on_commit_callbacks(execute=True):
            job = start_import(text, "curves.csv", ImportOptions(), user=owner, **how)
        return ImportJob.objects.get(pk=job.pk)

    return run


def edit_seal(seal):
    record = catalogue()[0]
    record.seal = seal
    save_family(record)


def test_every_error_is_reported_at_once_by_row_and_nothing_is_written():
    rows = changed(3, "head_m", "tall")
    rows[4][4] = None
    rows[5][6] = 158.5
    rows[8][7] = -5.5
    rows[9][2] = 0
    assert [problem.row for problem in refused(as_text(rows))] == [3, 5, 6, 9, 10]


def test_two_heads_at_one_flow_are_refused():
    rows = [*TABLE, [*ROWS[1][:5], 40, None, None]]
    assert places(refused(as_text(rows))) == [("points_conflict", "row 11")]


def test_a_flood_of_errors_is_counted_and_cut_short():
    report = attempt(as_text([HEADER, *[[*ROWS[0][:5], "x"]] * 1500]))
    assert (report.problem_count, len(report.problems)) == (1500, 1000)


def test_a_dry_run_says_what_would_change_and_changes_nothing():
    imported(as_text(TABLE[:7]))
    before = catalogue()
    report = import_file(as_text(changed(3, "head_m", 65)), "c", ImportOptions(), dry_run=True)
    assert (report.applied, report.created, report.updated) == (False, 1, 1)
    assert [change.message for outcome in report.families for change in outcome.changes] == [
        "180 mm at 3500 rpm, head (m) at 27.5 m³/h: 65.2 → 65",
        "New family; impellers: 1.",
    ]
    assert catalogue() == before


def test_importing_again_writes_nothing():
    imported(CLEAN)
    revision = CatalogState.current_revision()
    report = attempt(as_xlsx(changed(2, "manufacturer", MAKER.upper())))
    assert (report.created, report.updated, report.unchanged) == (0, 0, 2)
    assert (CatalogState.current_revision(), FamilyRevision.objects.count()) == (revision, 2)


def test_what_a_file_omits_stays_unless_it_is_to_replace():
    imported(CLEAN)
    edit_seal("mechanical")
    heads = as_text([row[:6] for row in changed(3, "head_m", 65)[:4]])
    small, large = imported(heads)
    assert small.impellers[0].head_m[1] == [27.5, 65]
    assert small.impellers[0].npshr_m == FAMILIES[0].impellers[0].npshr_m
    assert (len(small.impellers), small.seal) == (2, "mechanical")

    small, large = imported(heads, replace=True)
    assert (len(small.impellers), small.impellers[0].npshr_m, small.seal) == (1, [], "")
    assert large == FAMILIES[1]


def test_a_file_is_audited_together_with_what_the_catalogue_holds():
    imported(CLEAN)
    rows = [HEADER, *([*row[:3], 150, row[4], 2 * row[5]] for row in ROWS[:3])]
    assert [problem.code for problem in refused(as_text(rows))] == ["smaller_impeller_far_above"]


def test_real_curves_never_join_a_demonstration_manufacturer():
    save_families([family(manufacturer=MAKER, is_demo=True)])
    assert {problem.code for problem in refused(CLEAN)} == {"manufacturer_is_demo"}


def test_an_import_is_recorded_under_its_user_and_compiled_for_the_search(owner):
    seen = []
    import_file(CLEAN, "range.csv", ImportOptions(), user=owner, progress=seen.append)
    recorded = set(FamilyRevision.objects.values_list("user_name", "note"))
    assert recorded == {("owner", "Imported from range.csv")}
    assert CompiledFamily.objects.count() == 2
    assert len(seen) > 2
    assert seen == sorted(seen)


def test_a_finding_follows_the_pump_into_selections():
    rows = [[*HEADER, "power_kw"], *([*row, 12 + row[4] / 7] for row in ROWS[3:6])]
    assert attempt(as_text(rows)).flagged == 1
    [pump] = search(SelectionRequest(flow_m3h=50, head_m=72)).candidates
    assert "power_mismatch" in [warning.code for warning in pump.warnings]


def test_an_edit_made_while_the_file_is_read_is_not_lost():
    imported(CLEAN)

    def edit_once(percent):
        if percent == 80 and not catalogue()[0].seal:
            edit_seal("packing")

    import_file(as_text(changed(3, "head_m", 65)), "c", ImportOptions(), progress=edit_once)
    small = catalogue()[0]
    assert (small.seal, small.impellers[0].head_m[1]) == ("packing", [27.5, 65])


def test_a_job_previews_and_then_imports(run_job):
    preview = run_job(CLEAN, dry_run=True)
    assert (preview.status, preview.result.created, catalogue()) == ("done", 2, [])
    assert run_job(CLEAN, basis=preview.basis).result.applied
    assert catalogue() == FAMILIES


def test_a_preview_that_no_longer_holds_is_not_applied(run_job):
    imported(CLEAN)
    text = as_text(changed(3, "head_m", 65))
    preview = run_job(text, dry_run=True)
    edit_seal("packing")
    job = run_job(text, basis=preview.basis)
    assert (job.status, job.result.applied) == ("failed", False)
    assert "Someone changed these families" in job.error
    assert catalogue()[0].impellers == FAMILIES[0].impellers


def test_a_refused_job_fails_with_its_problems(run_job):
    job = run_job(as_text(changed(3, "head_m", "tall")))
    assert job.status == "failed"
    assert places(job.result.problems) == [("cell_unreadable", "row 3, column F")]


def test_the_garbage_collector_runs_again_after_a_large_file(monkeypatch):
    monkeypatch.setattr(running, "_LARGE_FILE_BYTES", 1)
    refused("nothing")
    assert gc.isenabled()


def stray_cell():
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active["XFD900000"] = 1
    return saved(workbook)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: bytes(MAX_FILE_BYTES + 1), "100 MB"),
        (lambda: "Q,H\n" + "1,2\n" * MAX_ROWS, "1,000,000 rows"),
        (lambda: "Q,H" + ",x" * 2000 + "\n" + "1,2\n" * 20_000, "30,000,000 cells"),
        (stray_cell, "30,000,000 cells"),
        (lambda: as_ods([[1, 2]], repeat=10**9), "1,000,000 rows"),
    ],
)
def test_a_file_past_a_limit_is_refused_with_that_limit(make, limit):
    [problem] = refused(make())
    assert limit in problem.message


def test_a_workbook_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2**20)
    packed = io.BytesIO(as_xlsx(TABLE))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2**20))
    assert "Unpacked" in refused(packed.getvalue())[0].message
