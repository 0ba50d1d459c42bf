"""Motors, reserve rules, pipes and fittings."""

from typing import Literal

from django.db.models import Prefetch
from pydantic import Field
from rest_framework.request import Request

from catalog.api.common import catalog_revision
from catalog.models import (
    ClassFactor,
    Fitting,
    FittingLength,
    Motor,
    PipeMaterial,
    PipeSize,
    ReserveRule,
)
from service.api.operations import Endpoint
from service.api.paging import ListQuery, Page, Related
from service.api.views import ApiView
from service.schemas import Output, Text


class MotorQuery(ListQuery):
    lookups = {"min_rating_cv": "rating_cv__gte", "max_rating_cv": "rating_cv__lte"}

    min_rating_cv: float | None = Field(None, ge=0)
    max_rating_cv: float | None = Field(None, ge=0)
    active: bool = Field(True, description="False lists the retired ratings instead.")
    ordering: Literal["rating_cv", "-rating_cv"] = "rating_cv"


class MotorItem(Output):
    id: int
    rating_cv: float
    rating_kw: float = Field(description="The nameplate's label, not a conversion.")
    efficiency_2_poles_pct: float | None = Field(description="Typical, not a maker's.")
    efficiency_4_poles_pct: float | None = Field(description="Typical, not a maker's.")
    active: bool
    efficiency_6_poles_pct: float | None = None
    efficiency_8_poles_pct: float | None = None


class MotorList(ApiView):
    @Endpoint("list_motors", Page[MotorItem], query=MotorQuery, revision=catalog_revision)
    def get(self, request: Request, query: MotorQuery) -> Page[MotorItem]:
        """List the commercial motor ratings."""
        return Page[MotorItem].of(request, query, Motor.objects.all())


class CodeQuery(ListQuery):
    code: Text | None = None
    ordering: Literal["code", "-code"] | None = None


class ReserveBandItem(Output):
    up_to_cv: float | None = Field(description="Shaft power; null in the last band.")
    reserve_pct: float
    least_rating_cv: float | None


class ReserveRuleItem(Output):
    code: str
    name: str
    is_default: bool
    bands: Related[ReserveBandItem]


class ReserveRuleList(ApiView):
    @Endpoint(
        "list_reserve_rules", Page[ReserveRuleItem], query=CodeQuery, revision=catalog_revision
    )
    def get(self, request: Request, query: CodeQuery) -> Page[ReserveRuleItem]:
        """List the rules for a motor's reserve, whose codes `reserve_rule` takes."""
        rules = ReserveRule.objects.prefetch_related("bands")
        return Page[ReserveRuleItem].of(request, query, rules)


class PipeSizeItem(Output):
    nominal_mm: int
    trade_size: str
    inner_diameter_mm: float
    pressure_class_bar: float | None = None


class ClassFactorItem(Output):
    temperature_c: float
    factor: float = Field(description="Share of the class kept. Above the last, the pipe is unfit.")


class PipeItem(Output):
    code: str
    name: str
    hazen_williams_c: float
    aged_hazen_williams_c: float
    roughness_mm: float
    aged_roughness_mm: float
    source: str
    sizes: Related[PipeSizeItem]
    class_factors: Related[ClassFactorItem] = []


class FittingLengthItem(Output):
    material: str
    nominal_mm: int
    length_m: float


class FittingItem(Output):
    code: str
    name: str
    length_diameters: float = Field(description="Equivalent length over inner diameter.")
    k: float = Field(description="Velocity heads lost.")
    source: str
    lengths: Related[FittingLengthItem] = Field([], description="Instead of `length_diameters`.")


def _pipes_revision() -> object:
    """These few rows are outside the catalogue's revision, so they stand for themselves."""
    tables = (PipeMaterial, PipeSize, ClassFactor)
    return [list(table.objects.order_by("pk").values_list()) for table in tables]


def _fittings_revision() -> object:
    lengths = ("fitting", "size__material__code", "size__nominal_mm", "length_m")
    return [list(Fitting.objects.values_list()), list(FittingLength.objects.values_list(*lengths))]


class PipeList(ApiView):
    @Endpoint("list_pipes", Page[PipeItem], query=CodeQuery, revision=_pipes_revision)
    def get(self, request: Request, query: CodeQuery) -> Page[PipeItem]:
        """List the pipe materials and their sizes, whose codes a pipe's `material` takes."""
        materials = PipeMaterial.objects.prefetch_related("sizes", "class_factors")
        return Page[PipeItem].of(request, query, materials)


class FittingList(ApiView):
    @Endpoint("list_fittings", Page[FittingItem], query=CodeQuery, revision=_fittings_revision)
    def get(self, request: Request, query: CodeQuery) -> Page[FittingItem]:
        """List the fittings, whose codes a pipe's `fittings` take."""
        lengths = Prefetch("lengths", FittingLength.objects.select_related("size__material"))
        fittings = Fitting.objects.prefetch_related(lengths)
        return Page[FittingItem].of(request, query, fittings)
