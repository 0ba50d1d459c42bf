"""What the user supplies beside a file."""

import re
from datetime import date
from typing import Annotated, Literal

from django.utils.translation import gettext as _
from pydantic import Field, field_validator

from catalog.audit.limits import RANGES
from catalog.importing.headers import read_header, without_diameter
from catalog.records import PumpType
from service.schemas import Input, Text

Name = Annotated[str, Field(max_length=100, pattern=r"^[^\x00]*$")]
Day = Annotated[str, Field(pattern=r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$")]
FlowUnit = Literal[
    "m3/h",
    "L/s",
    "L/min",
    "gpm",
    "m3/s",
    "L/h",
    "m3/min",
    "m3/d",
    "Imp gpm",
    "gph",
    "MGD",
    "ML/d",
    "ft3/s",
]
HeadUnit = Literal["m", "ft", "mca", "bar", "kPa", "psi", "kgf/cm2", "MPa", "mbar", "Pa", "atm"]


class ConstructionOptions(Input):
    pump_type: PumpType | None = Field(None, description="For families whose file does not say.")
    close_coupled: bool | None = Field(
        None, description="Whether they are sold with their motor, where the file does not say."
    )


CONSTRUCTION_OPTIONS = tuple(ConstructionOptions.model_fields)


class PreviewAnswers(ConstructionOptions):
    """What can still be said after seeing a preview."""

    retire_missing: bool = Field(
        False,
        description="The file is a new edition: retire the impellers and families that it lacks, "
        "among its maker's of the same source.",
    )


class ImportOptions(PreviewAnswers):
    """Each option supplies what the file does not state; what it states always wins."""

    manufacturer: Name | None = None
    family: Name | None = None
    speed_rpm: float | None = Field(None, ge=RANGES["speed_rpm"][0], le=RANGES["speed_rpm"][1])
    diameter_mm: float | None = Field(
        None, ge=RANGES["diameter_mm"][0], le=RANGES["diameter_mm"][1]
    )
    source: Text | None = Field(None, description="For families that have no data source yet.")
    power_unit: Literal["kW", "cv", "hp"] | None = None
    flow_unit: FlowUnit | None = None
    head_unit: HeadUnit | None = None
    decimal_mark: Literal[".", ","] | None = Field(None, description="Settles `1.750`.")
    replace: bool = Field(
        False,
        description="Remove the curves and attributes that the file does not mention. Prices and "
        "status stay.",
    )
    columns: dict[Text, Text] = Field(
        {},
        max_length=1000,
        description="A file's header, or a position such as `#3`, to a header that is understood, "
        "such as `flow (L/s)`; an empty one leaves the column out.",
    )

    pages: Text | None = Field(None, description="Of a PDF, as in `3,5-8`. Default: all.")
    accept_doubtful: bool = Field(
        False, description="Of a PDF or a picture: also import the best guess at what is doubtful."
    )
    price_date: Day | None = Field(
        None, description="As in `2026-03-31`, for prices with no date. In a price list: today."
    )

    @property
    def page_numbers(self) -> list[int]:
        return _page_numbers(self.pages or "")

    @field_validator("pages")
    @classmethod
    def _countable(cls, pages: str | None) -> str | None:
        _page_numbers(pages or "")
        return pages

    @field_validator("price_date")
    @classmethod
    def _in_the_calendar(cls, day: str | None) -> str | None:
        try:
            return day and date.fromisoformat(day).isoformat()
        except ValueError:
            message = _("“{text}” is not a date such as 2026-03-31.")
            raise ValueError(message.format(text=day)) from None

    @field_validator("columns")
    @classmethod
    def _understood(cls, columns: dict[str, str]) -> dict[str, str]:
        for header in filter(None, columns.values()):
            meaning = read_header(without_diameter(header))
            if meaning is None or not meaning.has_known_unit:
                raise ValueError(_("“{header}” is not a known column.").format(header=header))
        return columns


def _page_numbers(text: str) -> list[int]:
    numbers: set[int] = set()
    for part in filter(str.strip, re.split("[,;]", text)):
        span = re.fullmatch(r" *([0-9]{1,4}) *(?:[-–] *([0-9]{1,4}) *)?", part)
        if not span or not 1 <= int(span[1]) <= int(span[2] or span[1]):
            raise ValueError(_("Write the pages as in 3,5-8, counting from 1."))
        numbers.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return sorted(numbers)
