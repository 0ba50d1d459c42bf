"""Verdicts, warnings and operating points of one pump."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from catalog.schema import FamilySummary
from reports.blocks import Block, Bullets, Checks, Paragraph, Table, section
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot
from selection.verdicts import verdicts
from selection.wording import family_name, in_cv, number, point_status
from service.notices import Notice


def checks(pump: Candidate) -> Checks:
    return Checks(verdicts(pump))


def messages(notices: Iterable[Notice]) -> list[str]:
    """Without the remark on demonstration data, which every page carries."""
    return list(dict.fromkeys(each.message for each in notices if each.code != "demo_data"))


def warnings(snapshot: Snapshot, pump: Candidate | None) -> Bullets | None:
    found = messages([*snapshot.warnings, *(pump.warnings if pump else [])])
    return Bullets(found, alert=True) if found else None


def source_of(family: FamilySummary) -> str:
    return family.source or (_("demonstration data") if family.is_demo else _("not stated"))


def data_source(pump: Candidate) -> list[Block]:
    text = f"{family_name(pump.family)}: {source_of(pump.family)}"
    return section(_("Data source"), Paragraph(text))


def scenarios(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    head = [
        _("Scenario"),
        _("Static head") + "\n(m)",
        _("Pumps"),
        _("Flow") + "\n(m³/h)",
        _("Head") + "\n(m)",
        _("Efficiency") + "\n(%)",
        _("Shaft power") + "\n(cv)",
        _("BEP flow") + "\n(%)",
        "NPSHr\n(m)",
        _("NPSHa") + "\n(m)",
    ]
    rows = [_scenario(point, snapshot) for point in pump.scenarios]
    blocks: list[Block] = [Table(head, rows, "wrrrrrrrrr")]
    if pump.group.count > 1:
        note = _("Flow and head are the group's; efficiency, power and NPSH are one pump's.")
        blocks.append(Paragraph(note, quiet=True))
    return blocks


def _scenario(point: OperatingPoint, snapshot: Snapshot) -> list[str]:
    system = next((each for each in snapshot.systems if each.scenario == point.scenario), None)
    name = point.scenario.message
    if status := point_status(point):
        name += f": {status}"
    if len(point.branch_flows_m3h) > 1:
        flows = "; ".join(number(flow) for flow in point.branch_flows_m3h)
        name += "\n" + _("Branches: {flows} m³/h").format(flows=flows)
    return [
        name[:1].upper() + name[1:],
        number((system or snapshot.systems[0]).static_head_m, 2),
        str(point.pumps_running),
        number(point.flow_m3h, 2),
        number(point.head_m, 2),
        number(point.efficiency_pct),
        number(in_cv(point.shaft_power_kw), 2),
        number(point.bep_flow_pct, 0),
        number(point.npshr_m, 2),
        number(point.npsha_m, 2),
    ]
