"""Lists: filtered, ordered and paged as `{count, next, previous, results}`."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Generic, Self, TypeVar

from django.db.models import F, Model, QuerySet
from pydantic import ConfigDict, Field
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from service.schemas import Input, Output

MAX_PAGE_SIZE = 1000

Item = TypeVar("Item", bound=Output)
Row = TypeVar("Row", bound=Model)


class ListQuery(Input):
    """Subclasses add filters, and an `ordering` whose values may start with `-`."""

    model_config = ConfigDict(extra="ignore")

    # The database lookup of each filter or ordering whose name is not its own lookup.
    lookups: ClassVar[Mapping[str, str]] = {}

    page: int = Field(1, ge=1, le=1_000_000)
    page_size: int = Field(100, ge=1, le=MAX_PAGE_SIZE)

    def filters(self) -> dict[str, Any]:
        given = self.model_dump(exclude={"page", "page_size", "ordering"}, exclude_none=True)
        return {self.lookups.get(name, name): value for name, value in given.items()}

    def apply(self, rows: QuerySet[Row]) -> QuerySet[Row]:
        """Ties fall back on the usual order and then the key, so that pages never overlap."""
        order: list[Any] = [*(rows.model._meta.ordering or ()), "pk"]
        if ordering := getattr(self, "ordering", None):
            name = ordering.removeprefix("-")
            column = F(_column(self.lookups.get(name, name)))
            order.insert(0, (column.asc if name == ordering else column.desc)(nulls_last=True))
        return rows.filter(**self.filters()).order_by(*order)


def _column(lookup: str) -> str:
    return lookup.removesuffix("__iexact").removesuffix("__icontains")


class Page(Output, Generic[Item]):
    count: int = Field(description="Of all pages together.")
    next: str | None
    previous: str | None
    results: list[Item]

    @classmethod
    def model_parametrized_name(cls, params: tuple[type[Any], ...]) -> str:
        return f"{params[0].__name__}Page"

    @classmethod
    def of(
        cls, request: Request, query: ListQuery, rows: QuerySet[Row], present: Callable[[Row], Item]
    ) -> Self:
        rows = query.apply(rows)
        count, end = rows.count(), query.page * query.page_size

        def link(page: int) -> str:
            return replace_query_param(request.build_absolute_uri(), "page", page)

        return cls(
            count=count,
            next=link(query.page + 1) if end < count else None,
            previous=link(query.page - 1) if query.page > 1 else None,
            results=[present(row) for row in rows[end - query.page_size : end]],
        )
