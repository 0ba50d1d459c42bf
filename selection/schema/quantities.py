"""The ranges that typed quantities must lie in."""

from typing import Annotated

from pydantic import Field

MIN_FLOW, MAX_FLOW = 0.001, 1_000_000
MIN_HEAD, MAX_HEAD = 0.01, 10_000

Flow = Annotated[float, Field(ge=MIN_FLOW, le=MAX_FLOW)]
Head = Annotated[float, Field(ge=MIN_HEAD, le=MAX_HEAD)]
Level = Annotated[float, Field(ge=-10_000, le=10_000)]
