"""The ranges that typed quantities must lie in."""

from typing import Annotated, Literal

from pydantic import Field

MIN_FLOW, MAX_FLOW = 0.001, 1_000_000
MIN_HEAD, MAX_HEAD = 0.01, 10_000

Flow = Annotated[float, Field(ge=MIN_FLOW, le=MAX_FLOW)]
Head = Annotated[float, Field(ge=MIN_HEAD, le=MAX_HEAD)]
Level = Annotated[float, Field(ge=-10_000, le=10_000)]
MinFlowShare = Annotated[
    float,
    Field(ge=0, le=100, description="Of best-efficiency flow, where the maker states no minimum."),
]
MotorList = Annotated[
    Literal["abnt", "market"],
    Field(description="`market` has 175, 400, 450 and 500 cv in place of 425, 475 and 530."),
]
AmbientTemperature = Annotated[
    float, Field(ge=-60, le=80, description="Of the air around the motor. Default: up to 40.")
]
Derating = Annotated[
    float,
    Field(ge=0.3, le=1, description="The share of its rating that the motor gives, if known."),
]
DriveEfficiency = Annotated[
    float | None,
    Field(ge=50, le=100, description="At full load. Default: 94 to 97, by the motor's size."),
]
