"""Hand what may be imported to the import's one path, and list all that is left out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

import tracing
from catalog.import_report import ImportMessage, LeftOut
from catalog.importing.charts.items import HELD, READY, Item, Pump
from catalog.importing.charts.judging import Verdict, judge
from catalog.importing.charts.pages import READING_PERCENT, ChartFile, ReviewedPage
from catalog.importing.charts.reasons import code_of, option_for, reason_for
from catalog.importing.drafts import CurveDraft, Draft, Place, Reading
from catalog.importing.options import ImportOptions
from catalog.models import SourcePage
from catalog.source_pictures import source_page
from hydraulics.findings import Finding
from service.jobs import Progress
from service.notices import Notice
from service.spreadsheets import Worksheet


@dataclass
class _PageSheet(Worksheet):
    """Its rows are a file's pages, and its name is a family's."""

    def place(self, row: int, column: int | None = None) -> str:
        return _("page {numbers}").format(numbers=row)


class ChartReading(Reading):
    """A family that cannot be saved is left out, where a table's would refuse its whole file."""

    def __init__(self, options: ImportOptions, progress: Progress) -> None:
        rest = (90 - READING_PERCENT) / 80
        super().__init__(options, lambda percent: progress(READING_PERCENT + rest * percent))
        self.left_out: list[LeftOut] = []
        self.source_pages: dict[str, SourcePage] = {}

    def refuse(
        self, code: str, message: str, place: Place | None = None, option: str | None = None
    ) -> None:
        if place is None:
            super().refuse(code, message, place, option)
        else:
            where = {"page": place.row, "curve": place.sheet.name, "is_doubtful": True}
            self.left_out.append(LeftOut(code=code, message=message, option=option, **where))

    def read(self, file: ChartFile, name: str) -> None:
        if refusal := file.refusal:
            self.refuse(code_of(refusal), refusal.message, option=option_for(refusal))
            return
        verdict = judge(file.pages, self.options)
        self.left_out += [found for page in file.pages for found in _left_out(page, verdict)]
        if not verdict.pumps:
            return
        maker = verdict.manufacturer or self.supplied("manufacturer")
        if not maker:
            return
        if not self.options.manufacturer:
            message = _("The manufacturer was taken from the file's text: {name}.")
            self.note("maker_read", message.format(name=maker), option="manufacturer")
        pages = {reviewed.page.number: reviewed.page for reviewed in file.pages}
        sources = {n: source_page(pages[n]) for n in {pump.head.page for pump in verdict.pumps}}
        if any(pages[number].frequency_hz == 50 for number in sources):
            message = _(
                "These pumps are for 50 Hz. A selection assumes 60 Hz, unless you change its mains "
                "frequency."
            )
            self.note("fifty_hertz", message)
        self.source_pages = {source.key: source for source in sources.values()}
        for pump in verdict.pumps:
            place = Place(_PageSheet(pump.family, []), pump.head.page)
            draft = self.draft(maker, pump.family, place)
            _add(draft, pump, place)
            _cite(draft, pump, sources[pump.head.page], name)
        self._note_how(verdict.pumps)

    def _note_how(self, pumps: list[Pump]) -> None:
        families: dict[tuple[str, str], dict[str, None]] = {}
        for pump in pumps:
            for notice in pump.notes:
                families.setdefault((code_of(notice), notice.message), {})[pump.family] = None
        for (code, message), names in families.items():
            self.note(code, f"{', '.join(names)}: {message}")

    def refuse_if_empty(self, families: int) -> None:
        if not (families or self.problem_count):
            message = _("No curve was read with confidence.")
            if any(found.is_doubtful for found in self.left_out):
                message += " " + _("Doubtful ones can be reviewed in the admin's import.")
            self.refuse("no_curves_found", message)


def _add(draft: Draft, pump: Pump, place: Place) -> None:
    def fill(series: CurveDraft, item: Item) -> None:
        for flow, value in pump.points(item):
            series.add(flow, value, place)

    for field, item in pump.curves.items():
        if field == "npshr_m" and item.is_shared and pump.diameter_mm:
            # Two charts of one speed each have their own, and the later goes to its impellers.
            shared = draft.family_curve((*pump.key[:2], None))
            if list(map(list, shared.values.items())) in ([], item.points):
                fill(shared, item)
                continue
        fill(draft.series(pump.key, field), item)
    for item in pump.usable_contours:
        fill(draft.family_curve((*pump.key[:2], item.level)), item)
    draft.attributes.update(pump.attributes)
    if pump.motor_cv:
        draft.impeller(pump.key).attributes["factory_motor_cv"] = pump.motor_cv


def _cite(draft: Draft, pump: Pump, source: SourcePage, name: str) -> None:
    where = {"key": source.key, "file": name, "page": pump.head.page, "chart": pump.chart}
    for cited in draft.source_pages:
        if where.items() <= cited.items():
            cited["impellers"].append(list(pump.key))
            return
    draft.source_pages.append(where | {"impellers": [list(pump.key)]})


def _left_out(reviewed: ReviewedPage, verdict: Verdict) -> Iterator[LeftOut]:
    def entry(notice: Notice, item: Item | None = None) -> LeftOut:
        return LeftOut(
            code=code_of(notice),
            message=notice.message,
            option=option_for(notice),
            page=reviewed.page.number,
            curve=item and _in_full(item, reviewed),
            is_doubtful=item is not None and item.state == HELD,
        )

    yield from map(entry, page_notes(reviewed))
    for item in verdict.on_page(reviewed.page.number):
        yield from (entry(notice, item) for notice in item.reasons)


def page_notes(reviewed: ReviewedPage) -> list[Notice]:
    return [reason_for(note) for note in reviewed.page.notes]


def _in_full(item: Item, reviewed: ReviewedPage) -> str:
    if item.id.startswith("t"):
        return f"{_('Table')} {item.name}".strip()
    charts = reviewed.page.charts
    index, panel, curve = map(int, item.id.split("-"))
    if len(charts) == 1 or charts[index].panels[panel].curves[curve].label.model:
        return item.name
    return f"{charts[index].family or index + 1}, {item.name}"


def grouped(left_out: list[LeftOut]) -> list[ImportMessage]:
    """For people: a line for a page's curves that share a reason, or for all pages that do."""
    groups: dict[tuple[int | None, str], list[LeftOut]] = {}
    for each in left_out:
        groups.setdefault((each.page if each.curve else None, each.message), []).append(each)
    lines = []
    for (page, message), alike in groups.items():
        pages = ", ".join(dict.fromkeys(str(each.page) for each in alike))
        place = (_("pages {numbers}") if "," in pages else _("page {numbers}")).format(
            numbers=pages
        )
        if page:
            place += f" ({'; '.join(dict.fromkeys(each.curve or '' for each in alike))})"
        lines.append(
            ImportMessage(code=alike[0].code, message=message, place=place, option=alike[0].option)
        )
    return lines


def overlays(file: ChartFile, options: ImportOptions) -> Iterator[tuple[int, bytes]]:
    """Each page's number and picture, with all that is not imported drawn as doubtful."""
    verdict = judge(file.pages, options)
    for reviewed in file.pages:
        if not reviewed.page.picture:
            continue
        ready = {item.id for item in verdict.on_page(reviewed.page.number) if item.state == READY}
        copy = ReviewedPage.from_json(reviewed.to_json())
        for id, _chart, _panel, curve in copy.curves():
            curve.doubts = [] if id in ready else [Finding("left_out")]
        page = replace(copy.page, picture=reviewed.page.picture)
        yield page.number, tracing.draw_overlay(page)
