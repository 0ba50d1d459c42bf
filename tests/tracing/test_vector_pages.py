import json

import numpy as np
import pytest

from tests.catalog.importing.charts import sheets
from tests.tracing.pages import (
    TOPS,
    axes,
    chart,
    curve_points,
    curves,
    labels,
    line,
    place,
    read,
    text,
    true_head,
)
from tracing import DOUBTS, from_json, to_json
from tracing.checks import check_chart


def assert_true_curves(page, head_size=1.0):
    (found,) = page.charts
    panel = found.panels[0]
    assert [curve.label.diameter_mm for curve in panel.curves] == list(TOPS)
    for curve in panel.curves:
        flows, heads = panel.values(curve).T
        assert curve.doubts == []
        assert flows[[0, -1]] == pytest.approx([0, 34], abs=0.3)
        expected = head_size * true_head(curve.label.diameter_mm, flows)
        assert heads == pytest.approx(expected, rel=0.004)


def doubts_of(page):
    for doubt in (doubt for curve in page.curves for doubt in curve.doubts):
        assert DOUBTS[doubt.code].format(**doubt.params)
    return [{doubt.code for doubt in curve.doubts} for curve in page.curves]


def test_a_plain_page_gives_its_family_speed_and_curves_and_survives_json():
    page = read(chart())
    assert_true_curves(page)
    assert (page.family, page.speed_rpm, page.source) == ("DMX 40-200", 3500, "vector")
    assert from_json(json.loads(json.dumps(to_json(page))), page.picture) == page


def two_point_pieces(points):
    return "".join(line(points[[i + 1, i]]) for i in np.random.default_rng(1).permutation(34))


def ribbon(points):
    outline = np.vstack([np.add(points, (0, 0.15)), np.add(points, (0, -0.15))[::-1]])
    return line(outline).replace(" S", " h f")


def loose_dashes_then_solid(points):
    return "".join(line(points[i : i + 2]) for i in range(0, 10, 2)) + line(points[10:])


def drawn_twice(points):
    return line(points) + line(points[12:])


@pytest.mark.parametrize("pen", [two_point_pieces, ribbon, loose_dashes_then_solid, drawn_twice])
def test_a_curve_is_whole_however_it_is_drawn(pen):
    assert_true_curves(read(axes() + "".join(pen(curve_points(d)) for d in TOPS) + labels()))


@pytest.mark.parametrize(
    "hidden",
    [
        f"q 1 0 0 1 0 -900 cm {chart()} Q\n",
        f"q 0 0 1 1 re W n {line(curve_points(160) * (1, 0.7))} Q\n",
        line(curve_points(160) * (1, 0.7)) + text(440, 450, "Ø140") + "1 g 0 0 595 842 re f 0 g\n",
    ],
    ids=["off the page", "clipped", "painted over"],
)
def test_what_cannot_be_seen_is_not_read(hidden):
    assert_true_curves(read(hidden + chart()))


@pytest.mark.parametrize(
    ("content", "extra"),
    [
        (f"q 0 0.7 -0.7 0 600 100 cm {chart()} Q", ""),
        (chart(), "/Rotate 90"),
        (chart(), "/CropBox[40 300 560 800]"),
    ],
    ids=["on its side", "rotated", "cropped"],
)
def test_a_page_may_be_turned_or_cropped(content, extra):
    assert_true_curves(read(content, extra=extra))


def test_a_misprinted_tick_is_passed_over_and_feet_become_metres():
    page = read(axes(head_title="H (ft)", heads=(0, 0, 20, 30, 40, 50, 60)) + curves() + labels())
    assert_true_curves(page, head_size=0.3048)


def second_scale(metres_a_foot):
    ticks = [(feet, feet * metres_a_foot) for feet in range(0, 151, 50)]
    return text(505, 712, "H (ft)") + "".join(
        line([(40, head), (40.5, head)]) + text(508, 397 + 5 * head, str(feet))
        for feet, head in ticks
    )


def test_a_second_scale_must_agree():
    assert_true_curves(read(chart() + second_scale(0.3048)))
    assert doubts_of(read(chart() + second_scale(0.38))) == [{"scales_disagree"}] * 3


def test_a_unit_that_is_not_stated_is_a_doubt():
    assert doubts_of(read(axes(flow_title="Vazão") + curves() + labels())) == [{"unit_guessed"}] * 3


def test_a_multiplier_by_a_scale_is_a_doubt():
    assert doubts_of(read(chart() + text(400, 372, "x 100"))) == [{"unit_guessed"}] * 3


def test_a_point_or_comma_before_three_figures_marks_thousands():
    heads = ["0", *(f"{count}.000" for count in range(1, 7))]
    page = read(
        axes(head_title="H (ft)", heads=heads).replace("3500 rpm", "") + curves() + labels()
    )
    assert_true_curves(page, head_size=30.48)


def test_heads_must_fall_in_order_of_diameter():
    page = read(axes() + curves() + labels(("Ø180", "Ø200", "Ø160")))
    assert doubts_of(page) == [{"out_of_order"}] * 3


@pytest.mark.parametrize(
    ("start", "end", "code"), [(0.3, -1.5, "out_of_order"), (0.1, 0.1, "label_unsure")]
)
def test_close_curves_that_cross_or_cannot_be_told_apart_are_doubted(start, end, code):
    lower = sheets.curve("head", "Ø200")
    upper = sheets.curve("head", "Ø202")
    metres = np.linspace(start, end, len(upper.points))
    upper.points = [(x, y - 4 * more) for (x, y), more in zip(upper.points, metres, strict=True)]
    check_chart(sheets.chart(upper, lower), False)
    assert [[doubt.code for doubt in curve.doubts] for curve in (upper, lower)] == [[code]] * 2


def test_close_curves_in_order_all_along_are_not_doubted():
    close = sheets.impellers(202, 200, quantities=["head"])
    check_chart(sheets.chart(*close), False)
    assert [curve.doubts for curve in close] == [[], []]


def test_curves_of_pumps_in_series_keep_their_text_and_are_doubted():
    page = read(axes() + curves() + labels(("+AB2-40", "+AB2-20", "AB2-90 S")))
    assert [curve.label.model for curve in page.curves] == ["+AB2-40", "+AB2-20", "AB2-90 S"]
    assert doubts_of(page) == [{"several_pumps"}, {"several_pumps"}, {"label_unsure"}]


def test_a_curve_without_a_label_is_a_doubt_and_the_rest_are_not():
    page = read(axes() + curves() + labels(("Ø200", "Ø180")))
    assert doubts_of(page) == [set(), set(), {"no_label"}]


def test_the_one_diameter_stated_by_a_lone_curve_is_its_label():
    page = read(axes() + line(curve_points(200)) + text(100, 740, "Diâmetro do rotor: 200 mm"))
    assert [(curve.label.diameter_mm, curve.doubts) for curve in page.curves] == [(200, [])]


def test_efficiencies_marked_along_the_curves_become_contours():
    marks = ""
    for diameter in TOPS:
        for flow, level in ((10, 50), (18, 62), (28, 58)):
            head = true_head(diameter, flow)
            marks += line([(flow - 0.1, head - 0.7), (flow + 0.1, head + 0.7)])
            marks += text(98 + 10 * flow, 406 + 5 * head, str(level), 6)
    page = read(chart() + marks + text(400, 680, "Rendimento (%)"))
    panel = page.charts[0].panels[0]
    found = [(c.level, round(panel.values(c)[:, 0].mean())) for c in panel.curves if c.level]
    assert sorted(found) == sorted([(50, 10), (62, 18), (58, 28)] * 3)


def lower_panel(title, values_of, top, bottom):
    drawn = "0.3 w\n" + text(70, bottom + 108, title)
    for step in range(5):
        y = bottom + 25 * step
        drawn += f"96 {y} m 500 {y} l S\n" + text(80, y - 3, f"{top * step / 4:g}")
    flows = np.linspace(4, 34, 31)
    heights = (bottom - 400 + 100 * values_of(flows) / top) / 5
    return drawn + "1.2 w\n" + line(np.column_stack([flows, heights]))


def with_power(factor, title="P2 (kW)"):
    def efficiency(flows):
        return 70 * flows / 24 * (2 - flows / 24)

    def power(flows):
        return factor * 9.80665 * flows / 3600 * true_head(200, flows) / (efficiency(flows) / 100)

    content = axes() + line(curve_points(200)) + labels(("Ø200",))
    return read(
        content + lower_panel("Eta (%)", efficiency, 80, 230) + lower_panel(title, power, 12, 80)
    )


def test_power_must_agree_with_head_and_efficiency_but_never_costs_the_head():
    assert doubts_of(with_power(1)) == [set()] * 3
    assert doubts_of(with_power(1.2)) == [set(), {"power_disagrees"}, {"power_disagrees"}]


def test_input_power_is_marked_as_the_motors():
    page = with_power(1.2, "P1 (kW)")
    assert doubts_of(page) == [set()] * 3
    assert [curve.includes_motor for curve in page.curves] == [False, False, True]


def test_a_chart_against_anything_but_flow_gives_no_curves():
    page = read(axes(flow_title="Temperatura (°C)") + curves() + labels())
    assert (page.charts, [note.code for note in page.notes]) == ([], ["no_chart"])


def test_a_coverage_chart_gives_no_curves():
    tiles = ""
    for start, top in ((1, 50), (14, 52), (27, 54), (1, 25), (14, 27), (27, 29)):
        edge = [(start + step, top - 0.04 * step**2) for step in range(13)]
        tiles += line([*edge, (start + 10, top - 20)])
        tiles += f"BT /F 8 Tf {place(start + 3, top - 9)} Td (DMX {start}-{top}) Tj ET\n"
    page = read(axes() + tiles)
    assert (page.charts, [note.code for note in page.notes]) == ([], ["coverage_chart"])


def test_the_speed_may_come_from_another_page_if_the_file_has_only_one():
    silent = chart().replace("3500 rpm", "")
    assert read(silent, text(99, 99, "Rotação: 1.750")).charts[0].speed_rpm == 1750
    assert read(silent, text(99, 99, "1750 rpm ou 3500 rpm")).charts[0].speed_rpm is None


def table(factor, names=("DK 1", "DK 2", "DK 3")):
    drawn = text(250, 300, "Vazão (m³/h)") + text(250, 272, "Altura (m)") + text(100, 286, "Modelo")
    for column, flow in enumerate((0, 10, 20, 30)):
        drawn += text(220 + 40 * column, 286, str(flow))
        for row, diameter in enumerate(TOPS):
            head = f"{factor * true_head(diameter, flow):.1f}".replace(".", ",")
            drawn += text(218 + 40 * column, 258 - 14 * row, head)
    return drawn + "".join(text(100, 258 - 14 * row, name) for row, name in enumerate(names))


def test_a_selection_table_is_read_and_compared_with_its_chart():
    named = axes() + curves() + labels(("DK 1", "DK 2", "DK 3"))
    page = read(named + table(1))
    (found,) = page.tables
    assert found.rows[:3] == [
        ["Model", "Flow (m3/h)", "Head (m)"],
        ["DK 1", "0", "50"],
        ["DK 1", "10", "48.5"],
    ]
    assert (found.doubts, doubts_of(page)) == ([], [set()] * 3)
    page = read(named + table(1.2))
    assert [doubt.code for doubt in page.tables[0].doubts] == ["table_disagrees"]
    assert doubts_of(page) == [{"table_disagrees"}] * 3


def column(title, cells):
    return "".join(text(170, 286 - 14 * row, cell) for row, cell in enumerate([title, "", *cells]))


def test_rows_of_one_model_are_told_apart_by_impeller_or_motor_or_else_doubted():
    def read_table(names, extra=""):
        (found,) = read(table(1, names) + extra).tables
        return list(found.pumps), [doubt.code for doubt in found.doubts]

    same = ["DK 1"] * 3
    by_impeller = read_table(same, column("Rotor", ["200", "180", "160"]))
    assert by_impeller == (["DK 1 Ø200", "DK 1 Ø180", "DK 1 Ø160"], [])
    by_motor = read_table(same, column("cv", ["10", "5", "9/2"]))
    assert by_motor == (["DK 1 10 cv", "DK 1 5 cv", "DK 1 4.5 cv"], [])
    assert read_table(same) == (["DK 1"], ["label_unsure"])
    assert read_table(["", "DK 1", ""]) == (["DK 1"], ["label_unsure"])


@pytest.mark.parametrize(
    ("title", "names", "pumps"),
    [
        ("Diam.", ["DK 1", "DK 2", "DK 3"], ["DK 1", "DK 2", "DK 3"]),
        ("Rotor", ["DK 1", "DK 2", "DK 3"], ["DK 1 Ø200", "DK 2 Ø150", "DK 3 Ø100"]),
        ("Diam.", ["DK 1"] * 3, ["DK 1 Ø200", "DK 1 Ø150", "DK 1 Ø100"]),
    ],
)
def test_a_bare_diameter_beside_each_model_may_be_its_bore(title, names, pumps):
    (found,) = read(table(1, names) + column(title, ["200", "150", "100"])).tables
    assert list(found.pumps) == pumps


@pytest.mark.parametrize("remark", ["50 Hz", "230 V", "2", "1.5 kW", "Max. speed: 3600 rpm"])
def test_a_remark_by_a_lone_curve_changes_neither_its_name_nor_its_speed(remark):
    page = read(axes() + line(curve_points(200)) + labels([remark]))
    assert (page.family, page.charts[0].speed_rpm) == ("DMX 40-200", 3500)
    assert [(curve.label.text, curve.doubts) for curve in page.curves] == [("", [])]


@pytest.mark.parametrize(
    ("names", "field", "expected"),
    [
        (("3 cv", "2 cv", "1,5 cv"), "motor_cv", [3, 2, 1.5]),
        (("160A", "160B", "160C"), "model", ["160A", "160B", "160C"]),
        (("CP 200", "AL 135", "XPm 130"), "model", ["CP 200", "AL 135", "XPm 130"]),
        (("Ø200", "180/175", "160/150 mm"), "cut", ["", "/175", "/150"]),
        (("Ø200 x 5°", "Ø200 (20°)", "Ø200 (35°)"), "cut", ["5°", "20°", "35°"]),
        (("8.00", "7.20", "6.40"), "diameter_mm", [203.2, 182.9, 162.6]),
        (("5", "4", "3"), "stages", [5, 4, 3]),
        (("120 V", "105 V", "90 V"), "model", [f"DMX 40-200 {n} V" for n in (120, 105, 90)]),
    ],
)
def test_makers_label_their_curves_in_many_ways(names, field, expected):
    page = read(axes() + curves() + labels(names))
    assert [getattr(curve.label, field) for curve in page.curves] == expected
    assert doubts_of(page) == [set()] * 3


def power_panel(names):
    """Each impeller's ρgQH/η, with η peaking at 70 %."""
    drawn = lower_panel("P2 (kW)", lambda flows: 0 * flows, 12, 230).rpartition("1.2 w")[0]
    flows = np.linspace(4, 34, 31)
    for diameter, name in zip(TOPS, names, strict=True):
        efficiency = 0.7 * flows / 24 * (2 - flows / 24)
        heights = 230 + 100 / 12 * 9.80665 * flows / 3600 * true_head(diameter, flows) / efficiency
        drawn += "1.2 w\n" + line(np.column_stack([flows, (heights - 400) / 5]))
        drawn += text(445, heights[-1] - 3, name)
    return drawn


@pytest.mark.parametrize("on_heads", [("Ø200", "Ø1", "Ø160"), ("Ø200", "", "Ø160"), ()])
def test_another_panel_and_the_square_law_make_up_for_a_lost_label(on_heads):
    page = read(axes() + curves() + labels(on_heads) + power_panel(["Ø200", "Ø180", "Ø160"]))
    assert [curve.label.diameter_mm for curve in page.curves] == [200, 180, 160] * 2
    assert doubts_of(page) == [set()] * 6


def test_a_label_with_no_curve_and_a_scale_with_no_line_are_noted():
    lone = lower_panel("NPSH (m)", lambda flows: 0 * flows, 8, 230).rpartition("1.2 w")[0]
    page = read(chart() + text(330, 430, "Ø140") + lone)
    assert [(note.code, note.params["text"]) for note in page.notes] == [
        ("unused_scale", "m"),
        ("unused_label", "Ø140"),
    ]
    assert from_json(json.loads(json.dumps(to_json(page))), page.picture) == page


def test_a_short_head_curve_and_a_u_shaped_npshr_are_kept():
    short = line(curve_points(160, last=7) * (1, 0.75)) + text(174, 514, "Ø139")
    npshr = lower_panel("NPSH (m)", lambda flows: 2 + 0.012 * (flows - 22) ** 2, 8, 230)
    page = read(chart() + short + npshr)
    assert [curve.label.diameter_mm for curve in page.curves] == [200, 180, 160, 139, None]
    assert page.curves[-1].quantity == "npshr"


@pytest.mark.parametrize(
    ("family", "doubts"), [("DK3 40-200", set()), ("DK 40", {"stages_unsure"})]
)
def test_stages_that_are_not_printed_follow_from_the_tip_speed(family, doubts):
    # At 1750 rpm, u²/2g of a 200 mm impeller is 17.1 m: 50 m takes three stages.
    page = read(chart().replace("3500", "1750").replace("DMX 40-200", family))
    assert {(c.label.stages, c.label.stages_inferred) for c in page.curves} == {(3, True)}
    assert doubts_of(page) == [doubts] * 3


def test_a_title_block_gives_the_model_speed_and_nozzles_and_not_its_drawings_number():
    cells = [("Desenho", "KC-142.07"), ("Modelo", "DK 25-150"), ("Rotação (rpm)", "3500")]
    cells += [("Sucção", "32 mm"), ("Recalque", "25 mm")]
    block = "".join(
        text(100 + 90 * place, 790, caption, 7) + text(100 + 90 * place, 776, value, 11)
        for place, (caption, value) in enumerate(cells)
    )
    (found,) = read(chart().replace("DMX 40-200", "").replace("3500 rpm", "") + block).charts
    assert (found.family, found.family_is_guess, found.speed_rpm) == ("DK 25-150", False, 3500)
    assert (found.suction_mm, found.discharge_mm) == (32, 25)


def grid_of(rows, left=100, top=300):
    return "".join(
        text(left + 60 * column, top - 14 * row, cell)
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
    )


def test_a_table_of_flows_under_heads_gives_its_shut_off_column():
    rows = [
        ["", "H máx.", "", "Altura (m)"],
        ["Modelo", "", "10", "20", "30", "40"],
        ["", "", "", "Vazão (m³/h)"],
        ["DK 1", "50", "52", "45", "37", "26"],
        ["DK 2", "41", "45", "37", "27", "8"],
    ]
    (found,) = read(grid_of(rows)).tables
    assert [points[:2] for points in found.pumps.values()] == [
        [(0, 50), (26, 40)],
        [(0, 41), (8, 40)],
    ]


def test_a_table_that_lists_a_point_a_row_is_read_and_checked_against_its_power():
    def listed(last_power):
        rows = [
            ["Model", "Q (m3/h)", "H (m)", "Eff. (%)", "P2 (kW)"],
            ["", "30", "52", "60", "7.1"],
            ["DK 65-200", "50", "50", "72", "9.4"],
            ["", "60", "47", "71", last_power],
        ]
        return read(grid_of(rows)).tables[0]

    assert listed("10.8").pumps == {"DK 65-200": [(30, 52), (50, 50), (60, 47)]}
    assert [len(listed(power).doubts) for power in ("10.8", "18.0")] == [0, 1]


def test_a_lone_curve_among_several_labels_is_not_taken_for_its_familys():
    strays = text(120, 440, "DK 40-2") + text(120, 410, "DK 40-1")
    assert doubts_of(read(axes() + line(curve_points(200)) + strays)) == [{"no_label"}]


@pytest.mark.parametrize(("numbers", "count"), [((0, 4), 4), ((2, 3), 3)])
def test_two_numbers_make_a_scale_only_at_the_ends_of_a_frame(numbers, count):
    frame = "0.3 w 100 230 400 100 re S\n" + text(60, 338, "NPSH (m)")
    frame += "".join(f"100 {230 + 25 * step} m 500 {230 + 25 * step} l S\n" for step in (1, 2, 3))
    frame += "".join(text(86, 227 + 25 * number, str(number)) for number in numbers)
    flows = np.linspace(4, 34, 31)
    page = read(
        chart() + frame + "1.2 w\n" + line(np.column_stack([flows, -24 + 0.004 * flows**2]))
    )
    assert len(page.curves) == count
