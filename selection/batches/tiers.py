"""Headers that take more than one row: groups above the names, or units below them."""

from collections import Counter

from catalog.importing.cells import is_blank, text_of
from hydraulics.vocabulary import SCHEDULE, read_label, read_unit
from selection.batches.headers import FIELD_UNITS, read_heading
from service.spreadsheets import Cell


def texts_of(row: list[Cell]) -> list[str]:
    return [" ".join((text_of(cell) or "").split()) for cell in row]


def has_figures(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) or cell[:1].isdigit() for cell in row)


def with_row_below(headers: list[str], cells: list[Cell]) -> list[str]:
    """Each header with its unit, or with the name within its group."""
    joined = headers + [""] * (len(cells) - len(headers))
    group = ""
    for index, (header, cell) in enumerate(zip(joined, cells, strict=False)):
        group, below = header or group, str(cell)
        if below[:1] in ("(", "[") and below[-1:] in (")", "]"):
            below = below[1:-1]
        if is_blank(cell) or below == header:
            continue
        has_unit = (own := read_heading(group)) and FIELD_UNITS.get(own.field)
        names = [f"{group} {below}".strip(), *([] if read_unit(below) else [below])]
        unknown = f"{group} ({below})" if has_unit or read_unit(below) else names[0]
        if read_unit(below) and own and own.field not in FIELD_UNITS and read_heading(below):
            names = [below]  # As `GPM` under `Pump`.
        joined[index] = next(filter(read_heading, names), unknown).strip()
    return joined


def is_row_of_groups(above: list[Cell], headers: list[str]) -> bool:
    """Whether the row over the headers is theirs: it heads a column that they leave blank."""
    texts = texts_of(above)
    own = [
        text
        for index, text in enumerate(texts)
        if text and headers[index : index + 1] in ([], [""], [text])
    ]
    if has_figures(above) or any(":" in text for text in texts):
        return False
    filled = list(filter(None, texts))
    has_groups = len(filled) > 1 and len(set(filter(None, headers))) < len(
        list(filter(None, headers))
    )
    return has_groups or (bool(own) and (len(filled) > 1 or bool(read_heading(own[0]))))


def with_row_above(above: list[Cell], headers: list[str]) -> list[str]:
    """A name that is understood stands alone, unless its group makes it another that is."""
    groups = texts_of(above)
    width = max(len(groups), len(headers))
    joined, group, counts = [], "", Counter(headers)
    for top, own in zip(groups + [""] * width, (headers + [""] * width)[:width], strict=False):
        group = top or group
        both = f"{group} ({own})" if read_unit(own) else f"{group} {own}"
        if not own or own == top:
            joined.append(top)
            group = ""  # It spans both rows, and no other column.
        elif _is_made_another(both, own) or not _stands_alone(own, group, counts[own]):
            joined.append(both.strip())
        else:
            joined.append(own)
    return joined


def _is_made_another(both: str, header: str) -> bool:
    """`Suction` makes another column of `Pressure`, but `Pump` makes no tag of `GPM`."""
    found = read_heading(both)
    return found is not None and (found.field in FIELD_UNITS or not read_unit(header))


def _stands_alone(header: str, group: str, times: int) -> bool:
    """Not the `m` under `Length`; nor the `Flow` under `Minimum`, beside one under `Duty`."""
    if not group:
        return True
    label, outer = read_label(header, SCHEDULE), read_heading(group)
    if read_heading(header) is None or (
        label and not label.is_named and outer and outer.field in FIELD_UNITS
    ):
        return False
    return times == 1
