"""The findings on one page, and then every step that gave them."""

from django.utils.translation import gettext as _

from reports.blocks import (
    Block,
    Chart,
    Columns,
    Facts,
    Figures,
    Paragraph,
    SinglePage,
    Table,
    Title,
    section,
)
from reports.content.checks import graded
from reports.content.installed import measurement, savings
from reports.typesetting import FONT_FAMILY
from selection.presenting import installed_summary as summary
from selection.presenting.formatting import labelled_name, number
from selection.schema.installed import Assessment, InstalledPumpInput
from service.charts import ChartStyle


def assessment(given: InstalledPumpInput, found: Assessment, opening: list[Block]) -> list[Block]:
    blocks = [
        SinglePage([*opening, *_findings(found)]),
        *section(_("The readings"), *measurement.readings(given, found)),
        *section(_("Head and efficiency"), *measurement.head_and_efficiency(given, found)),
        *section(_("Against its curve"), *measurement.against_catalogue(found)),
        *section(_("What the process needs"), *measurement.duty_needed(given, found)),
    ]
    kept = [
        block
        for each in found.adjustments
        for block in section(
            _title(summary.adjustment_option(each)),
            *savings.adjustment(given, found, each),
            level=2,
        )
    ]
    new = [
        block
        for each in found.replacements
        for block in section(
            _title(summary.replacement_option(each)),
            *savings.replacement(given, found, each),
            level=2,
        )
    ]
    return [*blocks, *section(_("Keeping this pump"), *kept), *section(_("Replacing it"), *new)]


def _findings(found: Assessment) -> list[Block]:
    blocks: list[Block] = [
        Figures(
            [
                (_("Flow"), number(found.flow_m3h), "m³/h"),
                (_("Total head"), number(found.head_m), "m"),
                (_("Efficiency of the pump"), number(found.efficiency_pct), "%"),
                (_("Input power"), number(found.input_power_kw, 2), "kW"),
            ]
        )
    ]
    facts = Facts(summary.catalogue_facts(found) + summary.measured_facts(found))
    if new := found.catalogue:
        style = ChartStyle(font_family=FONT_FAMILY, interactive=False, width=430, height=380)
        chart = Chart(summary.curve_chart(found, style=style), _("Against its curve"))
        title = Title(labelled_name(new.family), summary.build(new.curve))
        blocks = [title, *blocks, Columns([[facts], [chart]])]
    else:
        blocks.append(facts)
    return [
        *blocks,
        *section(_("Warnings"), graded(found.warnings)),
        *section(
            _("What each change would save"),
            _options(found),
            Paragraph(summary.basis(found), quiet=True),
        ),
    ]


def _options(found: Assessment) -> Table:
    options = [
        *map(summary.adjustment_option, found.adjustments),
        *map(summary.replacement_option, found.replacements),
    ]
    head = ["\n".join(filter(None, column)) for column in summary.option_columns(found)]
    rows = [[_described(option), *option.figures] for option in options]
    return Table(["", *head], rows, "W" + "r" * len(head))


def _described(option: summary.Option) -> str:
    critical = [each.message for each in option.warnings if each.severity == "critical"]
    detail = option.obstacle.message if option.obstacle else option.detail
    return "\n".join([_name(option), detail, *critical])


def _name(option: summary.Option) -> str:
    return labelled_name(option.family) if option.family else option.name


def _title(option: summary.Option) -> str:
    return " · ".join(filter(None, [_name(option), option.detail]))
