import pytest

from tracing import read_label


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
        ("ZD32-160/3", {"model": "ZD32-160/3"}),
    ],
)
def test_a_label_states_only_what_it_says(text, expected):
    stated = {name: value for name, value in vars(read_label(text, "XY 32")).items() if value}
    assert stated == {"text": text} | expected
