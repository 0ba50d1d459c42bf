"""The pressure in the casing and in each pipe when the pumps run against a shut outlet."""

from collections.abc import Iterator

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import BAR
from selection.duty.pressures import Stretch
from selection.search.criteria import Verdict
from selection.search.options import Options


def casing_pressure(options: Options, head: Floats) -> Floats:
    """In Pa, in the last of the pumps when each gives `head`."""
    duty = options.problem.duty
    rise = duty.liquid.pressure(1) * head * options.shares[1]
    return rise + max(duty.suction_pressure or 0, 0)


def shut_in_bar(options: Options, stretch: Stretch, head: Floats) -> Floats:
    """At the stretch's lowest point, when each pump gives `head`."""
    rise = head * options.shares[1] * stretch.after_pump
    return options.problem.duty.liquid.pressure(1) * (stretch.at_rest + rise) / BAR


def pipe_verdict(options: Options) -> Iterator[Verdict]:
    """Of the discharge pipe that can take least. No running pressure exceeds that at shut-off."""
    duty, pumps = options.problem.duty, options.pumps
    if rated := [each for each in duty.stretches if each.class_bar and each.after_pump]:
        weakest = min(
            rated, key=lambda each: (each.class_bar or 0) * BAR - duty.liquid.pressure(each.at_rest)
        )
        limit = weakest.class_bar or 0
        published = shut_in_bar(options, weakest, pumps.peak_head)
        at_most = shut_in_bar(options, weakest, pumps.head_bound)
        figures = {
            "pipe": weakest.name,
            "pressure_bar": np.where(published > limit, published, at_most),
            "class_bar": limit,
            "case": np.where(published > limit, "shut_off", "estimated"),
        }
        yield Verdict("pipe_pressure_exceeded", at_most > limit, figures)
