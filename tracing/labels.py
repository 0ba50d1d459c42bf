"""What a curve's label says: a diameter, a model, stages, a speed or a motor."""

import re
import unicodedata

from hydraulics import vocabulary
from hydraulics.units import INCH, MM
from tracing.results import Label

_NUMBER = r"\d{1,4}(?:[.,]\d{1,3})?"
_FRACTION = rf"(?:\d{{1,2}}[ -])?\d{{1,2}}/\d{{1,2}}|{_NUMBER}"
_SIGN = r"[Øø⌀∅ΦφϕФ]"
_NAME = r"(?:rotor|impeller|impulsor|rodete|imp|di[aâá]m\w*|dia|D2?)\b\.?"
_INCHES = re.compile(rf"(?:{_SIGN} ?)?({_FRACTION}) ?(?:\"|”|″|''|in\b\.?|pol\b\.?)(?: ?D\w*\.?)?")
_MILLIMETRES = re.compile(
    rf"(?:(?:{_NAME}|{_SIGN})[ :=]*)+({_NUMBER})(?: ?mm)?|({_NUMBER}) ?(?:mm\b ?{_SIGN}?|{_SIGN})",
    re.IGNORECASE,
)
SPEED = re.compile(
    r"(?<![\d.,/-])(\d[., ]?\d{3}|\d{3}) ?"
    r"(?:r\.? ?p\.? ?m\b\.?|min ?[-−⁻]? ?[1¹]|(?:1|r|rev|tr|u|rot)/min)",
    re.IGNORECASE,
)
_MOTOR = re.compile(rf"\(?(?<![\w/.,-])({_FRACTION}) ?(hp|cv|kw)\b\)?", re.IGNORECASE)
_COUNT = re.compile(r"(?<![\w/.,-])(\d{1,3}) ?([^\W\d]{3,})\.?")
# After a diameter: the smaller one of an oblique trim, or the angle of the cut or of the blades.
_CUT = re.compile(
    r" ?(?:/ ?(\d{2,4})(?: ?mm)?(?![\d.,])|[x×(]? ?([-+]?\d{1,2}(?:[.,]\d)?) ?[°º˚]\)?)"
)
# One pump at several settings: its blades' angle, its voltage, or its share of full speed.
SETTING = re.compile(r"([-+−]?\d{1,3}(?:[.,]\d)?) ?([°º˚]|V|Hz|[Vv]olts?)")
_MARKED = re.compile(rf"{_SIGN}|\b{_NAME}", re.IGNORECASE)
# `A-2 + B-3`, either half of it, or `2 x A-2`. A sign that only ends a word, `A+ 32`, is a name's.
_SUM = re.compile(r"^[\W_]*\+| \+|\d.*\+\S*\w|^[2-9] ?[x×] ?[^\W\d]")


def read_label(text: str, family: str = "") -> Label:
    """`Ø 203`, `8½"`, `3 stages`, `2900 rpm`, `XY 40-4 (5 cv)`. A bare number is a diameter."""
    label = Label(" ".join(text.split())[:100])
    rest = re.sub(
        "[¼½¾⅛⅜⅝⅞]", lambda sign: f" {unicodedata.normalize('NFKC', sign[0])}", label.text
    )
    rest = " ".join(re.sub(r" ?\*+\d?$", "", rest).replace("⁄", "/").split())
    rest = re.sub(r"(?<=\d)([.,]) (?=\d+ ?[\"”″])", r"\1", rest)
    rest = re.sub(r"^(?=\d{3} ?/ ?\d{2,3} ?mm)", "Ø", rest)
    if found := SPEED.search(rest):
        label.speed_rpm = speed_of(found)
        rest = re.sub(r"^n ?=", "", rest.replace(found[0], " "))
    if found := _MOTOR.search(rest):
        size = vocabulary.unit_factor(found[2], "factory_motor_cv") or 1
        label.motor_cv = round(_value(found[1]) * (size if found[2].lower() == "kw" else 1), 2)
        rest = rest.replace(found[0], " ")
    if (found := _COUNT.search(rest)) and vocabulary.read_quantity(found[2]) == "stages":
        label.stages = int(found[1]) or None
        rest = rest.replace(found[0], " ")
    if (found := _INCHES.search(rest)) and not _is_a_bore(found):
        label.diameter_mm = round(_value(found[1]) * INCH / MM, 1) or None
        rest = re.sub(_NAME, "", rest.replace(found[0], " "), flags=re.IGNORECASE)
    elif (found := _MILLIMETRES.search(rest)) and not rest[: found.start()][-1:].isalnum():
        size = _value(found[1] or found[2])
        # No impeller is as small as 25 mm, so this is in inches.
        is_inches = size < 25 and "mm" not in found[0]
        label.diameter_mm = (round(size * INCH / MM, 1) if is_inches else size) or None
        if cut := _CUT.match(rest, found.end()):
            label.cut = f"/{cut[1]}" if cut[1] else f"{cut[2]}°"
        rest = f"{rest[: found.start()]} {rest[(cut or found).end() :]}"
    rest = " ".join(rest.replace("()", "").split()).strip(" ,;:=").rstrip(" -/")
    if re.fullmatch(_NUMBER, rest) and not label.diameter_mm and _value(rest) >= 40:
        label.diameter_mm = _value(rest)
    elif any(letter.isalnum() for letter in rest):
        # In `XY 1 cv` the rating is all that tells the model.
        is_rated = label.motor_cv and not (label.diameter_mm or re.search(r"\d", rest))
        label.model = _whole_name(label.text if is_rated else rest, family)
    return label


def _is_a_bore(inches: re.Match[str]) -> bool:
    """Beside a model's name, inches that nothing calls a diameter are a well's or a flange's."""
    name = inches.string.replace(inches[0], " ")
    is_model = re.search(r"\d", name) and re.search(r"[^\W\d]", name)
    return bool(is_model) and not _MARKED.search(inches.string)


def is_a_sum(label: Label) -> bool:
    """Whether it names pumps that work together, in series or in parallel."""
    return bool(label.model and _SUM.search(label.text))


def speed_of(found: re.Match[str]) -> float:
    return float(re.sub(r"\D", "", found[1]))


def _whole_name(name: str, family: str) -> str:
    if name.startswith("-") and not SETTING.fullmatch(name):
        return family + name
    is_partial = len(name) < 3 or not any(map(str.isalpha, name)) or SETTING.fullmatch(name)
    return f"{family} {name}".strip() if is_partial else name


def fraction_in(text: str) -> float | None:
    return _value(text) if re.fullmatch(_FRACTION, text) else None


def _value(text: str) -> float:
    if "/" not in text:
        return float(text.replace(",", "."))
    *whole, over, under = map(int, re.split("[ /-]", text))
    return sum(whole) + (over / under if under else 0)


def name_key(name: str) -> str:
    """`XY 32-200/5.5` and `xy32-200-5,5` are one name; `+XY 32-200/5.5` is another."""
    return "-".join(re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+|\+", name.casefold().replace(",", ".")))


def identity(label: Label) -> tuple[object, ...]:
    """Equal for two spellings of one pump's label."""
    size = label.diameter_mm, label.cut, label.speed_rpm
    if label.model:
        # An angle's sign is all that tells two settings apart.
        return name_key(label.model), label.text.startswith(("-", "−")) and "°" in label.text, *size
    return label.stages, *size, None if label.stages or any(size) else label.motor_cv
