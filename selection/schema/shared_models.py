"""Which lines of a bill one model could serve, so that fewer spares are kept."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from pydantic import Field

from catalog.schema import FamilySummary
from selection.schema.snapshot import Pick
from service.schemas import Output


class SharingLine(Output):
    line: int
    rank: int = Field(description="Of the model on that line.")
    is_chosen: bool


class SharedModel(Output):
    """One family, with one number of stages and poles. Impellers and motors may differ."""

    family: FamilySummary
    stages: int
    poles: int
    lines: list[SharingLine]
    price_change: float | None = Field(description="To the bill, were it chosen on all of them.")


class Offer(NamedTuple):
    line: int
    pick: Pick
    price: float | None
    billed_price: float | None
    is_chosen: bool


def models_shared_by(offers: Iterable[Offer]) -> list[SharedModel]:
    """The model that serves most lines, then that for most of the rest, and so on.

    Ties go to the better ranks. No pump with a critical warning is suggested, nor one that ranks
    later, unless it is the one chosen.
    """
    by_model: dict[tuple[int, int, int], dict[int, Offer]] = defaultdict(dict)
    for offer in offers:
        if (pick := offer.pick).is_recommended or (pick.is_sound and offer.is_chosen):
            by_model[pick.family.id, pick.stages, pick.poles].setdefault(offer.line, offer)
    waiting = [(_precedence(lines.values()), model) for model, lines in by_model.items()]
    heapq.heapify(waiting)
    served: set[int] = set()
    found = []
    while waiting:
        precedence, model = heapq.heappop(waiting)
        left = [offer for line, offer in by_model[model].items() if line not in served]
        if len(left) < 2:
            continue
        if _precedence(left) != precedence:
            heapq.heappush(waiting, (_precedence(left), model))
            continue
        served.update(offer.line for offer in left)
        found.append(_shared(left))
    return found


def _precedence(offers: Iterable[Offer]) -> tuple[int, int]:
    ranks = [0 if offer.is_chosen else offer.pick.rank for offer in offers]
    return -len(ranks), sum(ranks)


def _shared(offers: list[Offer]) -> SharedModel:
    changed = [(each.price, each.billed_price) for each in offers if not each.is_chosen]
    changes = [new - old for new, old in changed if new is not None and old is not None]
    first = offers[0].pick
    return SharedModel(
        family=first.family,
        stages=first.stages,
        poles=first.poles,
        lines=[SharingLine(line=o.line, rank=o.pick.rank, is_chosen=o.is_chosen) for o in offers],
        price_change=round(sum(changes), 2) if len(changes) == len(changed) else None,
    )
