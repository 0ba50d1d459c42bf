"""A selection as text for a terminal."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from catalog.schema import FamilySummary
from selection.presenting import station
from selection.presenting.application_figures import application_line
from selection.presenting.formatting import rating_cv, reasons_to_rank_later
from selection.presenting.marks import graded, marks
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from service.notices import gravest_first
from service.numbers import UNKNOWN, format_number

if TYPE_CHECKING:
    from selection.schema.installed import ReplacedPump

Column = tuple[str, str, Callable[[Candidate], str]]
_DEMO_MARK = "*"


def selection_text(snapshot: Snapshot, replaced: "ReplacedPump | None" = None) -> str:
    sections: list[Callable[[Snapshot], Iterator[str]]] = [_heading, _ranking, _application]
    sections += [_sizes, _plan]
    sections += [partial(_savings, replaced)] if replaced else []
    sections += [_advice, _marks, _warnings, _near_misses, _demo_note]
    paragraphs = ("\n".join(section(snapshot)) for section in sections)
    return "\n\n".join(filter(None, paragraphs))


def _heading(snapshot: Snapshot) -> Iterator[str]:
    duty = snapshot.duty
    if snapshot.request.reference:
        yield _printable(snapshot.request.reference)
    if snapshot.demand:
        yield station.demand_line(snapshot.demand)
    yield _("Duty: {flow} m³/h at {head} m ({static} m static), NPSHa {npsha}, {hertz} Hz").format(
        flow=format_number(round(duty.flow_m3h, 4) if snapshot.demand else duty.flow_m3h, None),
        head=format_number(duty.head_m, 2),
        static=format_number(duty.static_head_m, 2),
        npsha=UNKNOWN if duty.npsha_m is None else f"{format_number(duty.npsha_m, 2)} m",
        hertz=snapshot.request.frequency_hz,
    )
    yield _("Families searched: {searched}. Pumps that fit: {found}.").format(
        searched=format_number(snapshot.families_searched, 0),
        found=snapshot.found_text,
    )
    for warning in gravest_first(snapshot.warnings):
        yield f"! {_printable(graded(warning))}"
    if not snapshot.families_searched:
        yield _("To add pumps, run `recalque import_catalog` or `recalque load_demo`.")


def _ranking(snapshot: Snapshot) -> Iterator[str]:
    if snapshot.candidates:
        columns = _columns(snapshot)
        names, units, cells = zip(*columns, strict=True)
        rows = [[cell(pump) for cell in cells] for pump in snapshot.candidates]
        yield from _aligned([names, units, *rows])


def _columns(snapshot: Snapshot) -> list[Column]:
    def figure(name: str, decimals: int | None = 1) -> Callable[[Candidate], str]:
        return lambda pump: format_number(getattr(pump, name), decimals)

    columns: list[Column] = [("#", "", lambda pump: str(pump.rank)), (_("Pump"), "", _pump_name)]
    if any(pump.stages > 1 for pump in snapshot.candidates):
        columns.append((_("Stages"), "", figure("stages", 0)))
    columns += [
        (_("Impeller"), "mm", figure("diameter_mm")),
        (_("Speed"), "rpm", lambda pump: f"{pump.speed_rpm:.0f}"),
        (_("Head"), "m", figure("head_m")),
        (_("Effic."), "%", figure("efficiency_pct")),
        (_("Shaft"), "cv", figure("shaft_power_cv", 2)),
        (_("Motor"), "cv", lambda pump: rating_cv(pump.motor)),
        ("NPSHr", "m", figure("npshr_m")),
        (_("Runs at"), "m³/h", lambda pump: format_number(pump.operating_point.flow_m3h)),
        (_("Score"), "", figure("score")),
    ]
    if any(pump.sku for pump in snapshot.candidates):
        columns.append((_("Item code"), "", lambda pump: _printable(pump.sku or "")))
    if any(pump.price is not None for pump in snapshot.candidates):
        columns.append((_("Price"), snapshot.currency, figure("price", 2)))
    if snapshot.request.energy:
        columns.append((_("Energy"), _("kWh/year"), _yearly_energy))
    if snapshot.request.rank_by == "life_cycle_cost":
        columns.append((_("Life cycle"), snapshot.currency, _life_cycle_cost))
    if not all(pump.is_recommended for pump in snapshot.candidates):
        columns.append(("", "", _standing))
    return columns


def _yearly_energy(pump: Candidate) -> str:
    return format_number(pump.energy.kwh_per_year if pump.energy else None, 0)


def _life_cycle_cost(pump: Candidate) -> str:
    return format_number(pump.energy.life_cycle_cost if pump.energy else None, 0)


def _aligned(rows: Sequence[Sequence[str]], names: int = 1) -> Iterator[str]:
    """The column of `names` stands to the left and the figures to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if index == names else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _standing(pump: Candidate) -> str:
    critical = [] if pump.is_sound else [gravest_first(pump.warnings)[0].severity_name.upper()]
    return "; ".join([*critical, *reasons_to_rank_later(pump)])


def _advice(snapshot: Snapshot) -> Iterator[str]:
    return (_printable(advice.message) for advice in snapshot.advice)


def _application(snapshot: Snapshot) -> Iterator[str]:
    for pump in snapshot.candidates:
        if line := application_line(pump, snapshot.request):
            yield f"#{pump.rank}: {line}"


def _sizes(snapshot: Snapshot) -> Iterator[str]:
    if study := snapshot.economic_diameter:
        yield _("Economic diameter")
        yield from _station_table(station.sizes_table(study, snapshot.currency))
        yield from (f"! {graded(warning)}" for warning in gravest_first(study.warnings))


def _plan(snapshot: Snapshot) -> Iterator[str]:
    """Of the first pump alone: `--json` has them all."""
    if snapshot.candidates and (table := station.plan_table(snapshot, snapshot.candidates[0])):
        yield f"#1: {_('The plan, year by year')}"
        yield from _station_table(table)


def _station_table(table: station.StationTable) -> Iterator[str]:
    rows = [*zip(*table.head, strict=True), *([*map(_printable, row)] for row in table.rows)]
    yield from _aligned(rows, table.text_columns - 1)
    yield from table.notes


def _savings(replaced: "ReplacedPump", snapshot: Snapshot) -> Iterator[str]:
    from selection.presenting.installed_words import measured_text, saving_text

    yield f"{measured_text(replaced)}."
    yield from (f"! {graded(warning)}" for warning in gravest_first(replaced.warnings))
    for rank, saving in enumerate(replaced.savings, 1):
        yield f"#{rank}: {saving_text(saving, snapshot.currency)}."


def _marks(snapshot: Snapshot) -> Iterator[str]:
    return (f"#{rank}: {mark}" for rank, mark in sorted(marks(snapshot).items()))


def _warnings(snapshot: Snapshot) -> Iterator[str]:
    ranks: dict[str, list[str]] = {}
    for warning in gravest_first(each for pump in snapshot.candidates for each in pump.warnings):
        if warning.code != "demo_data":  # The pump's name is marked instead.
            ranks[graded(warning)] = []
    for pump in snapshot.candidates:
        for message in ranks.keys() & map(graded, pump.warnings):
            ranks[message].append(f"#{pump.rank}")
    if ranks:
        yield _("Warnings")
    shared = set(map(graded, snapshot.shared_warnings))
    for message, concerned in ranks.items():
        whose = _("Every pump") if message in shared else ", ".join(concerned)
        yield f"  {whose}: {_printable(message)}"


def _near_misses(snapshot: Snapshot) -> Iterator[str]:
    if snapshot.rejected:
        yield _("Near misses")
    for miss in _misses_shown(snapshot):
        size = f"{format_number(miss.diameter_mm, None)} mm, " if miss.diameter_mm else ""
        yield f"  {_family_name(miss.family, miss.count)}, {size}{miss.speed_rpm:.0f} rpm"
        yield from (f"    {_printable(reason.message)}" for reason in miss.reasons)
    if others := len(snapshot.rejected) - len(_misses_shown(snapshot)):
        yield "  " + _("{count} more: see --json.").format(count=others)


def _misses_shown(snapshot: Snapshot) -> list[Rejection]:
    """Few beside a ranking, which must not scroll off the screen."""
    return snapshot.rejected[: 3 if snapshot.candidates else 10]


def _demo_note(snapshot: Snapshot) -> Iterator[str]:
    pumps: list[Candidate | Rejection] = [*snapshot.candidates, *_misses_shown(snapshot)]
    if any(pump.family.is_demo for pump in pumps):
        yield f"{_DEMO_MARK} " + _("Demonstration data: a fictional pump, not for purchase.")


def _pump_name(pump: Candidate) -> str:
    return _family_name(pump.family, pump.group.count)


def _family_name(family: FamilySummary, count: int) -> str:
    name = _printable(f"{family.manufacturer} {family.name}") + _DEMO_MARK * family.is_demo
    return name if count == 1 else f"{count} × {name}"


def _printable(text: str) -> str:
    """Users' text must not move the cursor."""
    return "".join(character if character.isprintable() else " " for character in text)
