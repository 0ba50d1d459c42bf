"""What the text around a chart states: its family, speed, frequency and maker."""

import re
from collections import Counter
from itertools import takewhile

from hydraulics import vocabulary
from tracing.labels import SPEED, speed_of
from tracing.marks import Text, gap_between
from tracing.results import Box
from tracing.titles import read_title

_SPEED_NAMED = re.compile(
    r"(?:speed|rota[çc][ãa]o|velocidade?|\brpm|\bn ?=)[^\d\n]{0,12}?(?:\[min ?-1\])?[ :=≈~]*"
    r"(\d[.,]?\d{3}|[5-9]\d\d)(?![\d.,/-]| ?(?:mm|[Vm]\b))",
    re.IGNORECASE,
)
_FREQUENCY = re.compile(r"(?<![\d/])([56]0) ?Hz", re.IGNORECASE)
_COMPANY = re.compile(
    r"((?:[A-ZÀ-Ý][\w&-]+ ){1,4})(?:S\.p\.A|S\.? ?A\.|A/S|Ltda|LTDA|Ltd|GmbH|Inc\b|S\.r\.l|LLC)"
)
_SITE = re.compile(r"www\.([a-z][a-z-]{2,30})\.", re.IGNORECASE)
_NOT_A_NAME = re.compile(
    r"\([^)]*\)|[Øø⌀].*|^\d[.)] |\bQH\b|\bH2O\b|\b\d\d?[/.-]\d\d?[/.-]\d{2,4}$"
    r"|\b(?:ISO|DIN|EN|NBR|ANSI|API|JIS|IEC|REV|Rev|Fig|Figura|Page|P[áa]gina|DN|PN)"
    r"\.?:? ?[\d.-]+\w*"
    r"|(?i:(?<![\w-])[\d.,/]+ ?(?:hz|r\.?p\.?m|hp|cv|kw|mm|[li]p[sm]|gpm|m|pol[oe]s|v|%)\b)"
)


def speeds_in(text: str) -> set[float]:
    found = (*SPEED.finditer(text), *_SPEED_NAMED.finditer(text))
    return {speed for match in found if 300 <= (speed := speed_of(match)) <= 7200}


def frequency_in(text: str) -> float | None:
    return sole({float(found) for found in _FREQUENCY.findall(text)})


def sole(values: set[float]) -> float | None:
    return next(iter(values)) if len(values) == 1 else None


def maker_in(text: str) -> str:
    """A word that is also a web address, or else the words before a company's legal form."""
    words = set(re.findall(r"[\w-]+", _SITE.sub(" ", text).casefold()))
    sites = [name for name in _SITE.findall(text) if name.casefold() in words]
    names = Counter(name.strip().title() for name in sites or _COMPANY.findall(text))
    return names.most_common(1)[0][0] if names else ""


def speed_by(box: Box, texts: list[Text], rivals: list[Box]) -> float | None:
    """The page's one speed or, where it has several, the one stated nearest to this chart only."""
    stated = [(text, speed) for text in texts for speed in speeds_in(text.text)]
    return sole({speed for _, speed in stated}) or sole(
        {
            speed
            for text, speed in stated
            if all(_away(text, box) < _away(text, rival) for rival in rivals)
        }
    )


def _away(text: Text, box: Box) -> float:
    """A heading belongs to what is under it."""
    across, down = gap_between(text.box, box)
    return 2 * across + down * (3 if text.y > box[3] else 1)


def family_by(box: Box, texts: list[Text]) -> str:
    """The largest and nearest text that reads like a pump's designation."""
    reach = max(box[2] - box[0], box[3] - box[1])
    names = [
        (text.height / (1 + 1.5 * _away(text, box) / reach), name)
        for text in texts
        if text.is_level and (text.score or 1) > 0.8 and (name := designation_in(text.text))
    ]
    return max(names, default=(0, ""))[1]


def shared_start(models: list[str]) -> str:
    """`XY 32` of `XY 32-160` and `XY 32-200`: whole words and figures only."""
    parts = [re.findall(r"[\d.,]+|[^\W\d]+|.", model) for model in models if model]
    shared = takewhile(lambda column: len(set(column)) == 1, zip(*parts, strict=False))
    return "".join(column[0] for column in shared).strip(" -/(")


def designation_in(text: str) -> str:
    """Capitals and figures, as `XY 32-200`, without the words and ratings around them."""
    for part in re.split(r"[|,;:] | [-–] |\|", _NOT_A_NAME.sub("|", text)):
        words = [word if _is_of_a_name(word) else "|" for word in part.split()]
        for run in " ".join(words).split("|"):
            tokens = run.split()
            figures = [index for index, token in enumerate(tokens) if re.search(r"\d", token)]
            if figures:
                name = " ".join(tokens[max(figures[0] - 2, 0) : figures[0] + 3])
                is_name = (
                    name[0].isalnum() and re.search(r"[A-Z]|\d\d[-x]\d\d", name) and len(name) > 2
                )
                if is_name and not read_title(name).unit:
                    return name
    return ""


def _is_of_a_name(word: str) -> bool:
    if re.search(r"\d", word):
        return bool(re.fullmatch(r"[\w./,+-]+", word))
    is_caption = len(word) > 3 and (
        vocabulary.read_quantity(word) in ("family", "series")
        or read_title(word).name
        or vocabulary.plain(word).startswith(("curv", "perform"))
    )
    return word.isalpha() and word[0].isupper() and len(word) < 11 and not is_caption
