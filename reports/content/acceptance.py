"""The record of an acceptance test, for both parties to sign."""

from django.utils.translation import gettext as _

from reports.blocks import (
    Blanks,
    Block,
    Chart,
    Checks,
    Columns,
    Facts,
    Heading,
    Paragraph,
    Signature,
    Table,
    Title,
    Together,
    Warnings,
    known,
    section,
)
from reports.typesetting import FONT_FAMILY
from selection.presenting import acceptance as said
from selection.presenting.formatting import amount, number, speed
from selection.schema.acceptance import Acceptance, AcceptanceInput
from service.charts import ChartStyle
from service.notices import SEVERITY_NAMES


def acceptance_record(
    given: AcceptanceInput, found: Acceptance, opening: list[Block], engineer: Signature
) -> list[Block]:
    cross = said.cross_chart(given, found, style=_style(330))
    curves = said.curves_chart(given, found, style=_style(520))
    brought = said.corrected_title(given)
    named = [given.reference, given.pump, given.serial_number, said.criterion(found)]
    return [
        *opening,
        Title(said.verdict(found), said.criterion(found)),
        Columns([_subject(given), _guarantee(given)]),
        *section(_("Result"), Checks(said.checks(given, found)), _warnings(found)),
        *section(_("Tolerance cross"), Together([Chart(cross, _("Tolerance cross"))])),
        *section(_("Points measured"), _points(given, found)),
        Together(section(brought, Chart(curves, brought))),
        *section(_("Method"), Paragraph(_method())),
        Together(
            [
                # What is signed must stand on the page of the signatures.
                Heading(" · ".join(filter(None, [said.verdict(found), *named]))),
                Blanks([_("Place and date of the test"), _("Instruments and calibration")]),
                Columns(
                    [
                        [engineer],
                        [Signature([*filter(None, [given.supplier]), _("For the supplier")])],
                    ]
                ),
            ]
        ),
    ]


def _subject(given: AcceptanceInput) -> list[Block]:
    rows = known(
        (_("Pump"), given.pump),
        (_("Serial number"), given.serial_number),
        (_("Supplier"), given.supplier),
        (_("Density of the test liquid"), amount(given.density_kg_m3, "kg/m³", None)),
    )
    return section(_("Pump tested"), Facts(rows))


def _guarantee(given: AcceptanceInput) -> list[Block]:
    aim = given.guarantee
    rows = known(
        (_("Flow"), amount(aim.flow_m3h, "m³/h", 2)),
        (_("Head"), amount(aim.head_m, "m", 2)),
        (_("Speed"), speed(aim.speed_rpm)),
        (_("Efficiency"), amount(aim.efficiency_pct, "%", None)),
    )
    return section(_("Guarantee"), Facts(rows))


def _warnings(found: Acceptance) -> Warnings | None:
    grades = [(each.severity, str(SEVERITY_NAMES[each.severity])) for each in found.warnings]
    return Warnings([each.message for each in found.warnings], grades=grades) if grades else None


def _points(given: AcceptanceInput, found: Acceptance) -> Table:
    rows = [
        [
            place,
            speed(point.speed_rpm, ""),
            *(number(value, 2) for value in (point.flow_m3h, point.head_m, point.shaft_power_kw)),
            *corrected,
        ]
        for point, (place, *corrected) in zip(given.points, said.corrected_rows(found), strict=True)
    ]
    figures = ["Q\nm³/h", "H\nm", "P\nkW"]
    converted = [label.replace("\n", "’\n") for label in figures]
    return Table([_("Point"), "n\nrpm", *figures, *converted, "η\n%"], rows, "R" * 9)


def _method() -> str:
    return _(
        "After ISO 9906; this record does not certify that the test complies with it. Each point "
        "is brought from its speed n to the guaranteed n’ by Q’ = Q·n’/n, H’ = H·(n’/n)² and "
        "P’ = P·(n’/n)³, where P is the shaft power. Curves pass through the points and are not "
        "extended. Flow and head pass if the curve crosses either bar of the tolerance cross. "
        "Efficiency, η = ρ·g·Q’·H’/P’, is read where the line from the origin through the "
        "guarantee meets the curve. The instruments' uncertainty is not added to the tolerances."
    )


def _style(height: int) -> ChartStyle:
    return ChartStyle(font_family=FONT_FAMILY, interactive=False, height=height)
