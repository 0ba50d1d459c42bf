import numpy as np
import pytest

from tracing import read_label
from tracing.labels import is_a_sum
from tracing.stages import count_stages


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ø 203", {"diameter_mm": 203}),
        ("ø139,5", {"diameter_mm": 139.5}),
        ("Rotor 180 mm", {"diameter_mm": 180}),
        ("D=250", {"diameter_mm": 250}),
        ("174", {"diameter_mm": 174}),
        ('9½"', {"diameter_mm": 241.3}),
        ('ø5.150"', {"diameter_mm": 130.8}),
        ('12. 20"', {"diameter_mm": 309.9}),
        ("7 1/4 in", {"diameter_mm": 184.1}),
        ("3 estágios", {"stages": 3}),
        ("n = 1.750 rpm", {"speed_rpm": 1750}),
        ("2900 min-1", {"speed_rpm": 2900}),
        ("-14-2", {"model": "XY 32-14-2"}),
        ("70/20", {"model": "XY 32 70/20"}),
        ("AB07 R03-6 (1/3 HP)", {"model": "AB07 R03-6", "motor_cv": 0.33}),
        ("AB2 R100-52F (6”) (10 HP)", {"model": "AB2 R100-52F (6”)", "motor_cv": 10}),
        ('AB 4" 10-5', {"model": 'AB 4" 10-5'}),
        ('AB 40 Ø6"', {"model": "AB 40", "diameter_mm": 152.4}),
        ('AB 40 rotor 6"', {"model": "AB 40", "diameter_mm": 152.4}),
        ('AB 40 6" DIA.', {"model": "AB 40", "diameter_mm": 152.4}),
        ('6" (5 HP)', {"diameter_mm": 152.4, "motor_cv": 5}),
        ("ZD32-160/3", {"model": "ZD32-160/3"}),
    ],
)
def test_a_label_states_only_what_it_says(text, expected):
    stated = {name: value for name, value in vars(read_label(text, "XY 32")).items() if value}
    assert stated == {"text": text} | expected


@pytest.mark.parametrize(
    "text", ["+AB2-30", "*+AB2-30", "AB 2 + AB 3", "A2+A3", "A2 +", "2 x AB 3"]
)
def test_a_sum_of_pumps_or_half_of_one_is_known(text):
    assert is_a_sum(read_label(text, "XY 32"))


@pytest.mark.parametrize("text", ["AB+ 32-4", "AB2+ 25-40", "AB 32+", "2X-40", "3x2-8", "+Ø200"])
def test_other_signs_are_no_sum(text):
    assert not is_a_sum(read_label(text, "XY 32"))


@pytest.mark.parametrize(
    ("names", "tops", "expected"),
    [
        ("-2,-3,-5,-8", [20, 29.5, 49, 78], [2, 3, 5, 8]),
        ("-20,-30,-50,-80,-80/7", [20, 30, 50, 80, 70], [2, 3, 5, 8, 7]),
        ("-1,-2,-3,-4,-5,-6,-7-1", [32, 61, 90, 120, 150, 180, 197], [1, 2, 3, 4, 5, 6, 7]),
        ("-1,-2-2,-2,-3,-4", [20, 32, 40, 60, 80], [1, 2, 2, 3, 4]),
        ("R21-3,R33-5,R55-8,R81-12", [60, 100, 160, 240], [3, 5, 8, 12]),
        ("R20-3,R30-5,R50-8,R75-12,R100-16", [30, 50, 80, 120, 160], [3, 5, 8, 12, 16]),
        ("9/10,9/12,9/15,9/20", [40, 47, 55, 65], None),
        ("Q 35,Q 55,Q 70,Q 85", [45, 71, 90, 110], None),
        ("M2 (2 cv),M3 (3 cv),M4 (4 cv),M5 (5 cv)", [40, 60, 80, 100], None),
        ("-2,-3,-4", [20, 30, 40], None),
    ],
    ids=[
        "plain",
        "in tens",
        "the ends a little out",
        "reduced impellers",
        "the closer of two figures",
        "beside a rating",
        "not through zero",
        "nominal heads",
        "motors",
        "too few",
    ],
)
def test_a_figure_counts_stages_only_where_the_heads_show_it(names, tops, expected):
    labels = [read_label(name, "XY") for name in names.split(",")]
    count_stages(labels, np.array(tops, float))
    assert [label.stages for label in labels] == (expected or [None] * len(tops))


@pytest.mark.usefixtures("_ocr")
@pytest.mark.parametrize(
    ("printed", "kept"), [("+AB2-30", "+AB2-30"), ("+ AB 2-30", "+AB 2-30"), ("+200", "200")]
)
def test_ocr_keeps_the_plus_before_a_model(printed, kept):
    split = pytest.importorskip("tracing.extract.ocr")._split
    words = split([(letter, 20.0 * place, 0.95) for place, letter in enumerate(printed)])
    assert " ".join("".join(letter for letter, *_ in word) for word in words) == kept
