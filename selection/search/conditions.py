"""The conditions in which a pump is checked: each scenario, with each number of pumps stopped."""

from collections.abc import Iterator
from dataclasses import dataclass

from selection.duty import ResolvedDuty, Scenario
from selection.schema.request import Pumps
from selection.search.options import Options
from service.notices import Term

# The rows of the duty itself, and of the design scenario with every pump running.
DUTY, DESIGN = 0, 1
WHOLE_CURVE = Term(code="whole_curve")
_AT_DUTY = Term(code="duty")


@dataclass(frozen=True)
class Condition:
    name: Term
    scenario: Scenario
    one_stopped: bool = False
    more_stopped: int = 0

    @property
    def stopped(self) -> int:
        return self.one_stopped + self.more_stopped


def conditions_of(options: Options) -> list[Condition]:
    duty = options.problem.duty
    return [
        Condition(_AT_DUTY, duty.scenarios[0]),
        *(Condition(scenario.name, scenario) for scenario in duty.scenarios),
        *with_pumps_stopped(duty, options.problem.request.pumps),
    ]


def with_pumps_stopped(duty: ResolvedDuty, pumps: Pumps) -> Iterator[Condition]:
    """Down to the fewest that ever run. A series is checked with only one stopped."""
    most = pumps.counts[-1] - pumps.min_running if pumps.check_one_stopped else 0
    for stopped in range(1, (most if pumps.arrangement == "parallel" else min(most, 1)) + 1):
        code, params = ("one_stopped", {}) if stopped == 1 else ("stopped", {"stopped": stopped})
        for number, scenario in enumerate(duty.scenarios_with(stopped)):
            # The last pumps left risk too much flow, and a shut branch gives them less.
            if stopped > 1 and scenario.only_branch is not None and scenario.circuit.check_valves:
                continue
            name = f"{scenario.name.code}+{code}" if number else code
            term = Term(code=name, params=scenario.name.params | params)
            yield Condition(term, scenario, True, stopped - 1)
