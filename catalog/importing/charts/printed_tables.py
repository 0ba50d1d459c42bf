"""A page's selection tables, through the reader of every other table."""

from catalog.importing.charts.items import Item, Pump, printed_name
from catalog.importing.charts.pages import ReviewedPage, table_id
from catalog.importing.charts.reasons import reason, reason_for
from catalog.importing.drafts import Reading
from catalog.importing.formats import read_tables
from catalog.importing.options import ImportOptions
from service.spreadsheets import Worksheet
from tracing.results import FIELD_OF

# Stands in for a speed that is still to be asked for, so that the pumps can be listed.
_ANY_SPEED = 1000


def table_pumps(
    reviewed: ReviewedPage, index: int, options: ImportOptions
) -> tuple[list[Item], list[Pump]]:
    page, id = reviewed.page, table_id(index)
    table = page.tables[index]
    charted = {chart.speed_rpm for chart in page.charts}
    speed = (charted.pop() if len(charted) == 1 else None) or page.speed_rpm or options.speed_rpm
    given = ImportOptions(manufacturer="?", speed_rpm=_ANY_SPEED, decimal_mark=".")
    reading = Reading(given, lambda percent: None)
    read_tables(reading, [Worksheet("", [list(row) for row in table.rows])])

    names = {printed_name(draft.name) for draft in reading.drafts.values()}

    def new_item(name: str, since: int, quantity: str = "head") -> Item:
        item = Item(page.number, id, quantity, name, reviewed.decisions.get(id, ""))
        for doubt in table.doubts:
            # A doubt that names a row is of that pump alone.
            row = printed_name(str(doubt.params.get("row", "")))
            if row == name or row not in names or not name:
                item.doubt(reason_for(doubt))
        for problem in list(reading.problems)[since:]:
            item.block(reason("table_unread", problem=problem.message))
        if not speed:
            item.block(reason("speed_missing"))
        return item

    if reading.problems or not reading.drafts:
        item = new_item("", 0)
        item.block(reason("table_unread", problem=""))
        return [item], []
    pumps = []
    for draft in reading.drafts.values():
        for (_speed, stages, diameter), part in draft.impellers.items():
            if "head_m" not in part.series:
                continue
            since = len(reading.problems)
            points = reading.points(draft, part.series["head_m"])
            item = new_item(printed_name(draft.name), since)
            item.points = points
            motor = part.attributes.get("factory_motor_cv")
            pumps.append(Pump(item, item.name, speed or 0, None, diameter, stages, True, motor))
            for quantity, field in FIELD_OF.items():
                if field in part.series and quantity != "head":
                    points = reading.points(draft, part.series[field])
                    pumps[-1].others[field] = new_item(item.name, since, quantity)
                    pumps[-1].others[field].points = points
    return [item for pump in pumps for item in (pump.head, *pump.others.values())], pumps
