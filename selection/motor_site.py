"""Where a motor stands, and how much of its rating it gives there."""

from dataclasses import dataclass
from functools import cached_property

from hydraulics.motor_service import HIGHEST_TABULATED, HOTTEST_TABULATED, derating


@dataclass(frozen=True)
class MotorSite:
    """What is not stated is taken as within the motor's rating: 1,000 m and 40 °C."""

    altitude_m: float | None
    temperature_c: float | None
    stated_derating: float | None

    @cached_property
    def derating(self) -> float:
        return self.stated_derating or derating(self.temperature_c or 0, self.altitude_m or 0)

    @property
    def is_extrapolated(self) -> bool:
        too_hot = (self.temperature_c or 0) > HOTTEST_TABULATED
        return not self.stated_derating and (too_hot or (self.altitude_m or 0) > HIGHEST_TABULATED)
