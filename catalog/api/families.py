"""Manufacturers, families and their curves."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from django.db.models import Count, Exists, OuterRef, Q
from django.http import Http404
from pydantic import Field, create_model
from rest_framework.request import Request

from catalog.api.common import catalog_revision, may_tidy
from catalog.attributes import OF_FAMILY, OF_IMPELLER, Attribute
from catalog.curves import curve_at, summary_of
from catalog.diameters import estimated_diameters
from catalog.index.single import load_family
from catalog.items import ITEM_FIELDS, Item, items_of
from catalog.models import Family, Impeller, Manufacturer
from catalog.records import FamilyRecord, ImpellerRecord, PumpType
from catalog.removing import delete_families
from catalog.schema import FamilySummary, PumpCurve
from catalog.store import FAMILY_COLUMNS
from service.api.operations import Endpoint
from service.api.paging import ListQuery, Page
from service.api.views import ApiView
from service.schemas import Input, Output, Text

Points = Annotated[list[tuple[float, float]], Field(description="[flow_m3h, value], as published.")]
Speed = Annotated[float, Field(ge=1, le=100_000)]


class ManufacturerQuery(ListQuery):
    lookups = {"name": "name__iexact", "search": "name__icontains"}

    name: Text | None = None
    search: Text | None = Field(None, description="Part of the name.")
    is_demo: bool | None = None
    ordering: Literal["name", "-name", "id", "-id", "family_count", "-family_count"] = "name"


class ManufacturerItem(Output):
    id: int
    name: str
    is_demo: bool
    family_count: int = Field(description="Active families only.")


class ManufacturerList(ApiView):
    @Endpoint(
        "list_manufacturers",
        Page[ManufacturerItem],
        query=ManufacturerQuery,
        revision=catalog_revision,
    )
    def get(self, request: Request, query: ManufacturerQuery) -> Page[ManufacturerItem]:
        """List the manufacturers."""
        count = Count("families", filter=Q(families__active=True))
        return Page[ManufacturerItem].of(
            request, query, Manufacturer.objects.annotate(family_count=count)
        )


class FamilyQuery(ListQuery):
    lookups = {
        "manufacturer": "manufacturer__name__iexact",
        "name": "name__iexact",
        "is_demo": "manufacturer__is_demo",
    }

    manufacturer: Text | None = Field(None, description="Its whole name.")
    name: Text | None = None
    search: Text | None = Field(None, description="Words in the name or the manufacturer's.")
    kind: Literal["radial", "mixed", "axial"] | None = None
    pump_type: PumpType | None = None
    impeller_type: Literal["closed", "semi-open", "open"] | None = None
    speed_rpm: Speed | None = Field(None, description="A published speed.")
    is_demo: bool | None = None
    active: bool = Field(True, description="False lists the retired families instead.")
    ordering: Literal["manufacturer", "-manufacturer", "name", "-name", "id", "-id"] = (
        "manufacturer"
    )

    def condition(self, name: str, value: Any) -> Q:
        if name == "search":
            words = dict.fromkeys(value.split())
            return Q(*(Q(name__icontains=w) | Q(manufacturer__name__icontains=w) for w in words))
        if name == "speed_rpm":
            return Q(Exists(Impeller.objects.filter(family=OuterRef("pk"), speed_rpm=value)))
        return super().condition(name, value)


def _with_attributes(base: type[Output], attributes: dict[str, Attribute]) -> Any:
    """`base`, and those attributes that it lacks. A blank is null, and a price is a float."""
    added: dict[str, Any] = {}
    for name in (name for name in attributes if name not in base.model_fields):
        attribute = attributes[name]
        kind: Any = float if attribute.value_type is Decimal else attribute.value_type
        default = attribute.default if kind is bool else None
        added[name] = (
            kind if kind is bool else kind | None,
            Field(default, description=attribute.description),
        )
    return create_model(f"{base.__name__}Attributes", __base__=base, **added)


class FamilyItem(_with_attributes(FamilySummary, OF_FAMILY)):  # type: ignore[misc]
    pass


class CatalogItem(_with_attributes(Output, {n: OF_IMPELLER[n] for n in ITEM_FIELDS})):  # type: ignore[misc]
    """What a buyer orders."""


class PublishedImpeller(_with_attributes(Output, OF_IMPELLER)):  # type: ignore[misc]
    speed_rpm: float
    diameter_mm: float | None = Field(description="Null if the maker publishes none.")
    diameter_estimated: bool = Field(False, description="An import's guess, not the maker's.")
    stages: int
    head_m: Points
    efficiency_pct: Points
    power_kw: Points
    npshr_m: Points
    items: list[CatalogItem] = Field([], description="The first is the one described above.")


class SharedCurve(Output):
    """NPSHr for every diameter or, given an efficiency, the heads along that contour."""

    speed_rpm: float
    stages: int
    efficiency_pct: float | None
    points: Points


class FamilyDetail(FamilyItem):
    impellers: list[PublishedImpeller]
    family_curves: list[SharedCurve]


def _described(record: FamilyRecord | ImpellerRecord | Item) -> dict[str, Any]:
    return {name: None if value == "" else value for name, value in vars(record).items()}


def _item(family: Family) -> FamilyItem:
    record = FamilyRecord(
        id=family.pk,
        manufacturer=family.manufacturer.name,
        is_demo=family.manufacturer.is_demo,
        **{name: getattr(family, name) for name in FAMILY_COLUMNS},
    )
    return FamilyItem(**_described(record))


def family_or_404(family_id: int) -> FamilyRecord:
    """Any family, retired or not: a token's holder is signed in."""
    if record := load_family(Family.objects.all(), family_id):
        return record
    raise Http404


class FamilyList(ApiView):
    @Endpoint("list_families", Page[FamilyItem], query=FamilyQuery, revision=catalog_revision)
    def get(self, request: Request, query: FamilyQuery) -> Page[FamilyItem]:
        """List the pump families."""
        families = Family.objects.select_related("manufacturer")
        return Page[FamilyItem].of(request, query, families, _item)


class OneFamily(ApiView):
    @Endpoint("get_family", FamilyDetail, revision=catalog_revision)
    def get(self, request: Request, id: int) -> FamilyDetail:
        """Read a family, with its impellers, prices and published points."""
        record = family_or_404(id)
        estimated = estimated_diameters(record)
        impellers = [
            _described(each)
            | {"diameter_estimated": each.diameter_mm in estimated}
            | {"items": list(map(_described, items_of(each)))}
            for each in record.impellers
        ]
        described = _described(record) | {"impellers": impellers}
        return FamilyDetail.model_validate(described, from_attributes=True)

    @Endpoint("delete_family", status=204, permission=may_tidy("family"))
    def delete(self, request: Request, id: int) -> None:
        """Delete a mistaken family, with its history. Stored selections and reports still open."""
        if not delete_families([id]):
            raise Http404


class CurveQuery(Input):
    diameter_mm: float | None = Field(
        None, ge=1, le=10_000, description="Any permitted one. Default: the largest."
    )
    speed_rpm: Speed | None = Field(None, description="Default: the fastest published.")
    stages: int | None = Field(None, ge=1, le=1000, description="Default: the fewest.")

    def curve(self, record: FamilyRecord) -> PumpCurve:
        return curve_at(record, self.diameter_mm, self.speed_rpm, self.stages)


class CurvePoint(Output):
    flow_m3h: float
    head_m: float
    efficiency_pct: float | None
    shaft_power_kw: float | None
    npshr_m: float | None


class FamilyCurvePoints(Output):
    """For cold water, within the published range of flows."""

    family: FamilySummary
    diameter_mm: float | None
    speed_rpm: float
    stages: int
    bep_flow_m3h: float | None
    bep_head_m: float | None
    bep_efficiency_pct: float | None
    points: list[CurvePoint]


class OneCurve(ApiView):
    @Endpoint("get_curve", FamilyCurvePoints, query=CurveQuery, revision=catalog_revision)
    def get(self, request: Request, id: int, query: CurveQuery) -> FamilyCurvePoints:
        """Read a family's curves at a diameter, speed and number of stages.

        A diameter or speed that the family does not permit is a 400 that states the limits.
        """
        record = family_or_404(id)
        curve = query.curve(record)
        names = CurvePoint.model_fields
        rows = zip(*(getattr(curve, name) for name in names), strict=True)
        points = [dict(zip(names, row, strict=True)) for row in rows]
        return FamilyCurvePoints.model_validate(
            dict(curve) | {"family": summary_of(record), "points": points}
        )
