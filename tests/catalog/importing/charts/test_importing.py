import string
from pathlib import Path

import numpy as np
import pytest
from django.core.management import CommandError, call_command

import tracing
from benchmarks.drawn_charts import drawn_chart
from catalog.efficiency import efficiency_points
from catalog.importing import ImportOptions, import_file, start_import
from catalog.importing.charts import pages, reasons
from catalog.importing.running import apply_preview
from catalog.models import ImportJob
from hydraulics.findings import Finding
from service.jobs.runner import execute
from service.schemas import InputError
from tests.catalog.importing.charts.sheets import (
    A_PDF,
    at,
    chart,
    curve,
    efficiency,
    head,
    impellers,
    imported,
    page,
    pixel,
    power,
    read_as,
    table,
)
from tests.catalog.importing.samples import catalogue

pytestmark = pytest.mark.django_db


def left_out(report):
    return {(each.curve, each.code) for each in report.left_out}


def test_a_chart_becomes_a_family_that_cites_its_page(monkeypatch):
    report = imported(monkeypatch, page(chart(*impellers(200, 180), curve("npshr"))))
    [family] = catalogue()
    small, large = family.impellers
    assert (report.created, report.left_out, family.findings) == (1, [], [])
    assert (family.name, family.source) == ("BS 50", "linha.pdf, p. 1")
    assert (large.speed_rpm, large.diameter_mm, small.diameter_mm) == (3500, 200, 180)
    assert at(large.head_m, 50) == pytest.approx(62, abs=0.02)
    assert at(large.efficiency_pct, 60) == pytest.approx(75, abs=0.05)
    assert at(small.power_kw, 50) == pytest.approx(power(50, 180), rel=0.002)
    assert at(family.family_curves[0].points, 50) == pytest.approx(3, abs=0.01)
    assert imported(monkeypatch, page(chart(*impellers(200, 180), curve("npshr")))).unchanged == 1


def test_a_sum_of_pumps_neither_takes_nor_holds_the_plain_pump(monkeypatch):
    summed = curve("head", "+AB 2-30", doubt=("several_pumps", {"label": "+AB 2-30"}))
    plain = curve("head", "AB2-30", 160)
    report = imported(monkeypatch, page(chart(summed)), page(chart(plain), number=2))
    assert [family.name for family in catalogue()] == ["AB2-30"]
    assert left_out(report) == {("Head +AB 2-30", "several_pumps")}


def test_a_doubtful_head_curve_takes_only_its_own_curves_with_it(monkeypatch):
    unsure = curve("head", "Ø180", 180, doubt=("line_unsure",))
    report = imported(
        monkeypatch, page(chart(*impellers(200), unsure, curve("power", "Ø180", 180)))
    )
    assert [each.diameter_mm for each in catalogue()[0].impellers] == [200]
    assert left_out(report) == {("Head Ø180", "line_unsure"), ("Power Ø180", "head_left_out")}


@pytest.mark.parametrize(
    ("times", "others", "code", "keeps_efficiency"),
    [
        (0.3, ["efficiency"], "power_mismatch", True),
        (1.2, ["efficiency"], "power_mismatch", False),
        (0.3, [], "power_below_hydraulic", False),
        (-1, ["efficiency"], "value_negative", True),
    ],
)
def test_a_bad_power_panel_does_not_cost_the_heads(
    monkeypatch, times, others, code, keeps_efficiency
):
    curves = [*impellers(200, quantities=["head", *others]), curve("power", "Ø200", times=times)]
    report = imported(monkeypatch, page(chart(*curves)))
    [impeller] = catalogue()[0].impellers
    assert (impeller.power_kw, bool(impeller.efficiency_pct)) == ([], keeps_efficiency)
    assert ("Power Ø200", code) in left_out(report)


def test_power_that_includes_the_motor_is_not_the_pumps(monkeypatch):
    gross = curve("power", "Ø200", times=1.05, includes_motor=True)
    report = imported(monkeypatch, page(chart(curve("head", "Ø200"), gross)))
    assert catalogue()[0].impellers[0].power_kw == []
    assert [(each.code, each.is_doubtful) for each in report.left_out] == [
        ("includes_motor", False)
    ]


@pytest.mark.parametrize(
    ("curves", "code"),
    [
        ([curve("head", "Ø400")], "head_implausible"),
        ([curve("head", "Ø190", 180), curve("head", "Ø180", 190)], "curves_cross"),
        ([curve("head", "Ø190", 195), curve("head", "Ø190", 190)], "label_repeated"),
        ([curve("head", "", 195), curve("head", "", 190)], "no_label"),
        ([curve("head", "Ø200", times=200)], "value_out_of_range"),
        ([curve("head", doubt=("a_new_doubt",))], "other_doubt"),
    ],
)
def test_heads_that_the_audit_or_their_labels_put_in_doubt_are_held(monkeypatch, curves, code):
    report = imported(monkeypatch, page(chart(*curves)))
    assert {(each.code, each.is_doubtful) for each in report.left_out} == {(code, True)}
    assert ([problem.code for problem in report.problems], catalogue()) == (["no_curves_found"], [])


def test_a_line_that_runs_into_a_tick_starts_at_no_flow(monkeypatch):
    long = curve("head")
    long.points[0] = (60, long.points[0][1])
    report = imported(monkeypatch, page(chart(long), frequency_hz=50))
    assert catalogue()[0].impellers[0].head_m[0] == pytest.approx([0, 72], abs=0.03)
    assert "fifty_hertz" in [note.code for note in report.notes]


def test_one_efficiency_is_not_given_to_several_diameters(monkeypatch):
    heads = impellers(200, 180, quantities=["head"])
    report = imported(monkeypatch, page(chart(*heads, curve("efficiency"), curve("power"))))
    assert left_out(report) == {("Efficiency", "whose_curve"), ("Power", "no_label")}


def test_models_are_families_and_a_stages_power_goes_only_to_whole_stages(monkeypatch):
    heads = [curve("head", "-2"), curve("head", "-2-1", times=0.98), curve("head", "-1", times=0.5)]
    for each, stages in zip(heads, (2, 2, 1), strict=True):
        each.label.stages = stages
    stage = curve("power", times=0.5, per_stage=True)
    imported(monkeypatch, page(chart(*heads, stage, curve("efficiency"), curve("npshr"))))
    pumps = {family.name: family.impellers[0] for family in catalogue()}
    assert at(pumps["BS 50-2"].power_kw, 50) == pytest.approx(power(50), rel=0.002)
    assert at(pumps["BS 50-1"].power_kw, 50) == pytest.approx(power(50) / 2, rel=0.002)
    assert pumps["BS 50-2-1"].power_kw == []
    assert all(
        pump.efficiency_pct and pump.npshr_m and not pump.diameter_mm for pump in pumps.values()
    )


def test_contours_give_the_efficiency(monkeypatch):
    def contour(level, flow):
        line = [pixel("head", flow * size, head(flow) * size**2) for size in (0.8, 0.9, 1.01)]
        return tracing.Curve("contour", line, level=level)

    contours = [contour(60, 30), contour(70, 45), contour(70, 70), contour(None, 60)]
    report = imported(monkeypatch, page(chart(curve("head", "Ø200"), *contours)))
    [family] = catalogue()
    assert at(efficiency_points(family, family.impellers[0]), 37.5) == pytest.approx(65, abs=0.5)
    assert left_out(report) == {("Efficiency contour", "level_missing")}


def test_options_supply_only_what_a_page_does_not_state(monkeypatch):
    bare = page(chart(curve("head", "Ø200"), family="", speed_rpm=None))
    stating = page(chart(curve("head", "Ø200")), number=2)
    report = imported(monkeypatch, bare, stating)
    assert {each.option for each in report.left_out} == {"speed_rpm", "family"}
    imported(monkeypatch, bare, stating, family="Other", speed_rpm=3450)
    speeds = {family.name: family.impellers[0].speed_rpm for family in catalogue()}
    assert speeds == {"BS 50": 3500, "Other": 3450}


def test_the_manufacturer_is_the_users_or_else_the_files(monkeypatch):
    named = page(chart(curve("head")), maker="Sul Ltda")
    assert imported(monkeypatch, named, manufacturer=None).families[0].manufacturer == "Sul Ltda"
    assert imported(monkeypatch, named).families[0].manufacturer == "Bombas Sul"
    unnamed = imported(monkeypatch, page(chart(curve("head"))), manufacturer=None)
    assert [problem.option for problem in unnamed.problems] == ["manufacturer"]


def test_an_option_replaces_a_guessed_unit(monkeypatch):
    guessed = page(
        chart(curve("head", doubt=("unit_guessed", {"quantity": "flow", "unit": "m3/h"})))
    )
    assert imported(monkeypatch, guessed).left_out[0].option == "flow_unit"
    imported(monkeypatch, guessed, flow_unit="L/s")
    assert at(catalogue()[0].impellers[0].head_m, 180) == pytest.approx(62, abs=0.02)


def test_a_familys_pages_join_and_a_bad_page_loses_nothing(monkeypatch):
    slow = chart(curve("head", "Ø200", times=0.25), family="BS-50", speed_rpm=1750)
    damaged = tracing.Page(2, notes=[Finding("page_damaged")])
    report = imported(monkeypatch, page(chart(*impellers(200))), damaged, page(slow, number=3))
    [family] = catalogue()
    assert [each.speed_rpm for each in family.impellers] == [1750, 3500]
    assert family.source == "linha.pdf, p. 1, 3"
    assert [(each.page, each.code) for each in report.left_out] == [(2, "page_damaged")]


def test_a_family_that_the_catalogue_refuses_does_not_lose_the_others(monkeypatch):
    imported(monkeypatch, page(chart(curve("head", "Ø180", 180), curve("head", "Ø200"))))
    report = imported(monkeypatch, page(chart(curve("head")), chart(curve("head"), family="BS 65")))
    assert (report.created, report.updated, left_out(report)) == (
        1,
        0,
        {("BS 50", "option_needed")},
    )


def test_a_table_gives_its_pumps_and_the_motors_of_those_that_are_charted(monkeypatch):
    printed = table(**{"XA10/220V": 1.01, "XA20": 0.7})
    report = imported(monkeypatch, page(chart(curve("head", "XA10")), printed))
    charted, listed = (family.impellers[0] for family in catalogue())
    assert (len(charted.head_m), charted.factory_motor_cv) == (33, 20)
    assert (listed.speed_rpm, listed.head_m[2]) == (3500, [50, 43.4])
    assert left_out(report) == {("Table XA10/220V", "charted")}


def test_a_table_that_contradicts_a_chart_holds_both(monkeypatch):
    printed = page(table(XA10=1.25, XA20=0.7), number=2, speed_rpm=3500)
    report = imported(monkeypatch, page(chart(curve("head", "XA10"))), printed)
    assert [family.name for family in catalogue()] == ["XA20"]
    assert [each.message for each in report.left_out] == [
        f"Page {other} gives this pump heads that differ by 25 %." for other in (2, 1)
    ]


def test_every_code_of_the_reader_has_words_with_its_figures():
    def names(text):
        return {name for _, name, _, _ in string.Formatter().parse(str(text)) if name}

    for code, text in (tracing.DOUBTS | tracing.NOTES | tracing.REFUSALS).items():
        assert names(reasons.WORDINGS[code]) == names(text), code


@pytest.mark.parametrize("text", ["0", "5-3", "a", "1-", "1-99999999", "²"])
def test_pages_that_cannot_be_counted_are_refused(text):
    assert ImportOptions(pages="8, 3,5-7").page_numbers == [3, 5, 6, 7, 8]
    with pytest.raises(InputError, match=r"^pages: "):
        ImportOptions.parse({"pages": text})


def test_a_file_that_cannot_be_read_is_refused_with_the_reason(monkeypatch):
    def locked(content):
        raise tracing.Refused(Finding("file_encrypted"))

    monkeypatch.setattr(tracing, "count_pages", locked)
    assert [p.code for p in import_file(A_PDF, "a.pdf", ImportOptions()).problems] == [
        "file_encrypted"
    ]


def test_the_command_reads_the_named_pages_and_lists_what_it_left_out(
    monkeypatch, tmp_path, capsys
):
    unsure = curve("head", "Ø180", 180, doubt=("line_unsure",))
    empty = [page(number=number, notes=[Finding("no_chart")]) for number in (1, 3, 4)]
    asked = read_as(monkeypatch, *empty, page(chart(curve("head", "Ø200"), unsure), number=2))
    (file := tmp_path / "linha.pdf").write_bytes(A_PDF)
    given = [str(file), "--manufacturer=Sul", f"--overlay={tmp_path / 'seen'}"]
    call_command("import_catalog", *given, "--pages=2-4")
    output = capsys.readouterr().out
    assert "page 2 (Head Ø180): The line was hard to follow" in output
    assert "pages 3, 4: No chart of head against flow was found." in output
    assert sorted(each.name for each in (tmp_path / "seen").iterdir()) == [
        f"linha-p{number}.png" for number in (2, 3, 4)
    ]
    assert (sorted(asked), len(catalogue())) == ([2, 3, 4], 1)
    with pytest.raises(CommandError, match="Not imported"):
        call_command("import_catalog", *given, "--pages=1")
    assert "page 1: No chart" in capsys.readouterr().out


def run(job):
    execute(ImportJob, str(job.pk), watched=False)
    job.refresh_from_db()
    return job


def test_a_job_reads_each_page_once_through_a_retry_and_its_import(monkeypatch, owner):
    asked = read_as(monkeypatch, page(chart(curve("head"))), page(number=2))
    preview = run(start_import(A_PDF, "a.pdf", ImportOptions(manufacturer="Sul"), dry_run=True))
    assert (preview.page_count, preview.result.created, catalogue()) == (2, 1, [])
    preview.pages.filter(number=2).delete()
    run(preview.submit())
    assert run(apply_preview(preview, owner)).result.applied
    assert (asked, len(catalogue())) == ([1, 2, 2], 1)


def test_a_page_with_what_no_database_takes_loses_nothing_else(monkeypatch):
    broken = page(chart(curve("head")), number=2)
    broken.curves[0].points[3] = (float("nan"), 0)
    read_as(monkeypatch, page(chart(curve("head"), family="BS\0\ud80050")), broken)
    report = run(start_import(A_PDF, "a.pdf", ImportOptions(manufacturer="Sul"))).result
    assert (catalogue()[0].name, left_out(report)) == ("BS 50", {(None, "page_damaged")})


def test_a_job_that_runs_out_of_time_keeps_what_it_has_read(monkeypatch):
    read_as(monkeypatch, page(chart(curve("head"))), page(number=2))
    monkeypatch.setattr(pages, "_READING_SHARE", -1)
    report = run(start_import(A_PDF, "a.pdf", ImportOptions(manufacturer="Sul"))).result
    assert (report.created, left_out(report)) == (1, {(None, "out_of_time")})


@pytest.mark.slow
def test_a_drawn_pdf_goes_through_the_real_reader():
    drawn = drawn_chart(1, varies="diameter", diameter="Ø{:g}", placing="end", panels="stacked")
    assert import_file(drawn.pdf, "demo.pdf", ImportOptions(manufacturer="Sul")).applied
    stored = {each.diameter_mm: each.head_m for each in catalogue()[0].impellers}
    for pump in drawn.pumps:
        flow, true_head = pump.curves["head"][len(pump.curves["head"]) // 2]
        assert at(stored[pump.label.diameter_mm], flow) == pytest.approx(true_head, rel=0.01)


@pytest.mark.parametrize("name", ["hidden-layer-labels.pdf", "hidden-layer-curve.pdf"])
def test_a_layer_that_is_switched_off_is_not_read(db, name):
    content = (Path(__file__).parents[3] / "cases" / "catalogues" / name).read_bytes()
    import_file(content, name, ImportOptions(manufacturer="Example"))
    tops = [(each.diameter_mm, each.head_m[0][1]) for each in catalogue()[0].impellers]
    assert np.array(tops) == pytest.approx(np.array([(160, 32), (180, 40.5), (200, 50)]), rel=0.005)


@pytest.mark.parametrize(("is_guess", "name"), [(True, "Linha X"), (False, "BS 50")])
def test_the_family_option_wins_over_a_name_that_was_only_guessed(db, monkeypatch, is_guess, name):
    drawn = chart(curve("head"))
    drawn.family_is_guess = is_guess
    imported(monkeypatch, page(drawn), family="Linha X")
    assert [family.name for family in catalogue()] == [name]


def test_doubtful_curves_can_be_accepted_by_an_option(db, monkeypatch):
    curves = curve("head", "Ø200"), curve("head", "Ø180", 180, doubt=("line_unsure",))
    imported(monkeypatch, page(chart(*curves)), accept_doubtful=True)
    assert [each.diameter_mm for each in catalogue()[0].impellers] == [180, 200]


def test_impellers_of_one_diameter_and_different_cuts_are_families_of_their_own(db, monkeypatch):
    report = imported(
        monkeypatch, page(chart(curve("head", "Ø200"), curve("head", "Ø200/160", 180)))
    )
    found = [(family.name, family.published_diameters_only) for family in catalogue()]
    assert found == [("BS 50", False), ("BS 50 (200/160)", True)]
    assert "special_cut" in [note.code for note in report.notes]


def contoured(power_times):
    """Marks of the true efficiency from 30 to 70 m³/h, and power that is so many times out."""
    marks = [
        tracing.Curve(
            "contour",
            [pixel("head", flow, head(flow) + up) for up in (-0.1, 0.1)],
            level=efficiency(flow),
        )
        for flow in (30, 40, 50, 60, 70)
    ]
    return page(chart(curve("head", "Ø200"), *marks, curve("power", "Ø200", times=power_times)))


@pytest.mark.parametrize(
    ("times", "best", "has_power", "said"),
    [
        (0.95, 75, True, "contours_carried_on"),
        (0.85, 75, False, "contours_preferred"),
        (1.15, 75 / 1.15, True, "power_preferred"),
    ],
)
def test_where_contours_and_power_differ_one_is_used_and_named(
    db, monkeypatch, times, best, has_power, said
):
    report = imported(monkeypatch, contoured(times))
    (family,) = catalogue()
    flows, levels = np.array(efficiency_points(family, family.impellers[0])).T
    assert levels == pytest.approx(efficiency(flows) * best / 75, abs=0.6)
    assert bool(family.impellers[0].power_kw) == has_power
    assert said in [each.code for each in (*report.notes, *report.left_out)]
