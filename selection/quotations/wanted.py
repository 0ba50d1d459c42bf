"""What each line of a bill asks of a supplier."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from catalog.models import Family
from hydraulics.arrays import known
from selection.batches.tags import unique_tags
from selection.duty import ResolvedDuty, resolve_duty
from selection.models import Batch
from selection.presenting.formatting import amount
from selection.schema.applications import DRY_TYPES
from selection.schema.batch import BillLine, ScheduledDuty
from selection.schema.snapshot import Group


@dataclass(frozen=True)
class WantedLine:
    line: BillLine
    duty: ScheduledDuty
    # No other line has it.
    tag: str
    # None once the catalogue has lost the duty's pipes.
    resolved: ResolvedDuty | None

    @property
    def reference(self) -> str:
        return "" if self.duty.reference == self.line.tag else self.duty.reference

    @cached_property
    def group(self) -> Group:
        if self.line.pump:
            return self.line.pump.group
        pumps = self.duty.pumps
        arrangement = pumps.arrangement if pumps.min_count > 1 else "single"
        return Group(count=pumps.min_count, standby=pumps.standby, arrangement=arrangement)

    @property
    def quantity(self) -> int:
        return self.duty.quantity * (self.group.count + self.group.standby)

    @property
    def running(self) -> int:
        return self.duty.quantity * self.group.count

    @property
    def total_head_m(self) -> float:
        return self.line.head_m or (self.resolved.head if self.resolved else 0)

    @property
    def flow_m3h(self) -> float:
        """One pump's share, as is `head_m`."""
        return self.duty.flow_m3h / (1 if self.group.arrangement == "series" else self.group.count)

    @property
    def head_m(self) -> float:
        return self.total_head_m / (self.group.count if self.group.arrangement == "series" else 1)

    @cached_property
    def npsha_m(self) -> float | None:
        """At the duty flow, with the least favourable levels."""
        if not (duty := self.resolved):
            return None
        heads = [known(float(scenario.npsha(duty.flow))) for scenario in duty.scenarios]
        return min((head for head in heads if head is not None), default=None)

    @property
    def density_kg_m3(self) -> float:
        if self.resolved:
            return self.resolved.liquid.density
        return (self.duty.liquid and self.duty.liquid.density_kg_m3) or 1000

    @property
    def liquid_name(self) -> str:
        liquid = self.duty.liquid
        if self.duty.liquid_name:
            return self.duty.liquid_name
        return _("to be confirmed") if liquid and liquid.density_kg_m3 else _("water")

    @property
    def conditions(self) -> list[str]:
        """What the duty asks of a pump's build, which no figure of an offer shows."""
        duty, liquid = self.duty, self.duty.liquid
        kinds = dict(Family.PumpType.choices)
        types = [str(kinds[kind]) for kind in duty.pump_types if kind]
        found = [
            "" if set(duty.pump_types) == set(DRY_TYPES) else " / ".join(types),
            duty.impeller_type
            and _("{kind} impeller").format(kind=Family.ImpellerType(duty.impeller_type).label),
            duty.voltage_v and amount(duty.voltage_v, "V", None),
            {1: _("single-phase"), 3: _("three-phase")}.get(duty.phases or 0),
            duty.poles and _("{count} poles").format(count=duty.poles),
            duty.well
            and _("fits a casing of {size}").format(size=amount(duty.well.casing_mm, "mm", None)),
            duty.fire_pump and _("fire curve as in the enquiry"),
            duty.motor_covers_curve and _("motor for the whole curve"),
            duty.test_tolerance and f"{_('Test tolerance')} {duty.test_tolerance}",
        ]
        if liquid and liquid.solids_mm:
            size = amount(liquid.solids_mm, "mm", None)
            found.append(_("passes solids of {size}").format(size=size))
        elif liquid and liquid.solids:
            found.append(_("passes solids"))
        return [str(text) for text in found if text]


def wanted_lines(batch: Batch) -> list[WantedLine]:
    """Every line with a duty, even if the catalogue has no pump for it, or lacks its maker."""
    lines, wanted = batch.bill.lines, []
    tags = unique_tags(line.tag for line in lines)
    for line, asked, tag in zip(lines, batch.schedule.lines, tags, strict=False):
        if not asked.duty:
            continue
        try:
            resolved = resolve_duty(asked.duty)
        except (ArithmeticError, LookupError, ValueError):
            resolved = None
        if resolved or line.head_m:
            wanted.append(WantedLine(line, asked.duty, tag, resolved))
    return wanted
