"""Lists: filtered, ordered and paged as `{count, next, previous, results}`."""

from collections.abc import Callable, Mapping
from datetime import datetime
from itertools import starmap
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar

from django.core.paginator import Paginator
from django.db.models import F, Model, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from service.schemas import Input, Output

MAX_PAGE_SIZE = 1000

Item = TypeVar("Item", bound=Output)
Row = TypeVar("Row", bound=Model)


def _placed_in_time(moment: datetime) -> datetime:
    if not 1970 <= moment.year < 9999:
        raise ValueError(_("Must be from {least} to {most}.").format(least=1970, most=9998))
    return moment if timezone.is_aware(moment) else timezone.make_aware(moment)


# An item's list of the rows that point to its row.
Related = Annotated[list[Item], BeforeValidator(lambda manager: list(manager.all()))]
Moment = Annotated[datetime, AfterValidator(_placed_in_time)]


class ListQuery(Input):
    """Subclasses add filters, and an `ordering` whose values may start with `-`."""

    model_config = ConfigDict(extra="ignore")

    # The database lookup of each filter or ordering whose name is not its own lookup.
    lookups: ClassVar[Mapping[str, str]] = {}

    page: int = Field(1, ge=1, le=1_000_000)
    page_size: int = Field(100, ge=1, le=MAX_PAGE_SIZE)

    def condition(self, name: str, value: Any) -> Q:
        return Q((self.lookups.get(name, name), value))

    def apply(self, rows: QuerySet[Row]) -> QuerySet[Row]:
        """Ties fall back on the usual order and then the key, so that pages never overlap."""
        order: list[Any] = [*(rows.model._meta.ordering or ()), "pk"]
        if ordering := getattr(self, "ordering", None):
            name = ordering.removeprefix("-")
            column = F(self.lookups.get(name, name).removesuffix("__iexact"))
            order.insert(0, (column.asc if name == ordering else column.desc)(nulls_last=True))
        filters = self.model_dump(exclude={"page", "page_size", "ordering"}, exclude_none=True)
        return rows.filter(*starmap(self.condition, filters.items())).order_by(*order)


class _OpenEnded(Paginator):
    def validate_number(self, number: Any) -> int:
        """A page past the end is empty and no error, since rows may go while a client pages."""
        return number


class _Pages(PageNumberPagination):
    """DRF's paging, with the page and its size taken from a query that is already validated."""

    django_paginator_class = _OpenEnded

    def __init__(self, query: ListQuery) -> None:
        self.number, self.page_size = query.page, query.page_size

    def get_page_number(self, request: Request, paginator: Paginator) -> int:
        return self.number


class Page(Output, Generic[Item]):
    count: int = Field(description="Of all pages together.")
    next: str | None
    previous: str | None
    results: list[Item]

    @classmethod
    def model_parametrized_name(cls, params: tuple[Any, ...]) -> str:
        return f"{params[0].__name__}Page"

    @classmethod
    def of(
        cls,
        request: Request,
        query: ListQuery,
        rows: QuerySet[Row],
        present: Callable[[Row], Item] | None = None,
    ) -> Self:
        """Without `present`, an item's fields are its row's attributes."""
        pages = _Pages(query)
        shown = pages.paginate_queryset(query.apply(rows), request) or []
        page = pages.get_paginated_response(list(map(present, shown)) if present else shown).data
        return cls.model_validate(page, from_attributes=True)
