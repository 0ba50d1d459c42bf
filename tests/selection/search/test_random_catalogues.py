"""Seeded catalogues of pumps with closed-form curves, rechecked without the search's code.

Each has one impeller, with x = Q/flow: H = head(1.25 − 0.25x²), η = best(2x − x²) and
NPSHr = suction(1 + x²), published from x = 0 to 1.5.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest

from catalog.index import CatalogIndex
from catalog.index.compiling import compile_families
from catalog.models import CatalogState
from catalog.records import FamilyRecord, ImpellerRecord
from selection.schema.request import SelectionRequest
from selection.search import shortlist

SEEDS = range(4)
pytestmark = pytest.mark.django_db


@dataclass(frozen=True)
class Model:
    name: str
    flow: float
    head: float
    best: float
    suction: float
    min_flow: float | None
    npshr_span: tuple[float, float] = (0, 1.5)

    def record(self, number):
        def curve(formula, start=0, end=1.5):
            return [[self.flow * x, formula(x)] for x in (start, (start + end) / 2, end)]

        impeller = ImpellerRecord(
            3500,
            200,
            head_m=curve(lambda x: self.head * (1.25 - 0.25 * x**2)),
            efficiency_pct=curve(lambda x: self.best * (2 * x - x**2)),
            npshr_m=curve(lambda x: self.suction * (1 + x**2), *self.npshr_span),
            min_flow_m3h=self.min_flow,
        )
        fixed = {"published_diameters_only": True, "close_coupled": True}
        return FamilyRecord("Maker", self.name, [impeller], id=number + 1, **fixed)

    def flows(self, duty, count):
        """One pump's: at the duty, then on each static head with all pumps and one fewer."""
        k = (duty["head_m"] - duty["static_head_m"]) / duty["flow_m3h"] ** 2
        flows = [duty["flow_m3h"] / count]
        for static in (duty[f"{which}static_head_m"] for which in ("", "min_", "max_")):
            for running in {count, max(count - 1, 1)}:
                spare = max(1.25 * self.head - static, 0)
                flows.append(math.sqrt(spare / (0.25 * self.head / self.flow**2 + k * running**2)))
        return flows

    def margin(self, duty, count):
        """The least by which it passes any check, as a share; negative if it fails one."""
        shares = [flow / self.flow for flow in self.flows(duty, count)]
        npshr = self.suction * (1 + max(shares) ** 2)
        return min(
            self.head * (1.25 - 0.25 * shares[0] ** 2) / duty["head_m"] - 1,
            1.5 - max(shares),
            min(shares) - (self.min_flow / self.flow if self.min_flow else 0.3),
            duty["npsha_m"] / max(1.1 * npshr, npshr + 0.6) - 1,
        )

    def most_cv(self, duty, count):
        shares = [flow / self.flow for flow in self.flows(duty, count)]
        return max(
            self.flow * self.head * (1.25 - 0.25 * x**2) / (2.7 * self.best * (2 - x))
            for x in shares
        )


def random_case(seed):
    random = np.random.default_rng(seed)
    models = []
    for number in range(40):
        flow, head, best, suction, least = random.uniform(
            (20, 25, 50, 0.5, 0.1), (200, 60, 85, 3, 0.6)
        )
        stated = least * flow if number % 2 else None
        models.append(Model(f"P{number:02}", flow, head, best, suction, stated))
    duties = []
    for _ in range(5):
        flow, head, share, npsha = random.uniform((15, 25, 0.2, 2), (120, 50, 0.8, 9))
        levels = {"": share, "min_": share - 0.1, "max_": share + 0.15}
        duties.append(
            {"flow_m3h": flow, "head_m": head, "npsha_m": npsha, "limit": 100}
            | {f"{which}static_head_m": head * level for which, level in levels.items()}
            | {"pumps": {"max_count": 2}}
        )
    return models, duties, random


def index_of(models):
    records = [model.record(number) for number, model in enumerate(models)]
    return CatalogIndex(records, compile_families(records), CatalogState.current_revision())


def picks(duty, index):
    found = shortlist(SelectionRequest.parse(duty), index=index).picks
    return {(pick.family.name, pick.group.count): pick for pick in found}


def cut_short(model, random):
    start = random.uniform(0, 1.2)
    return replace(model, npshr_span=(start, random.uniform(start + 0.1, 1.5)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_pumps_offered_are_those_that_a_plain_recheck_passes(seed):
    models, duties, _ = random_case(seed)
    index, offered = index_of(models), 0
    for duty in duties:
        found = picks(duty, index)
        offered += len(found)
        for model, count in ((model, count) for model in models for count in (1, 2)):
            if abs(margin := model.margin(duty, count)) > 2e-3:
                assert ((model.name, count) in found) == (margin > 0), (model, duty)
            if pick := found.get((model.name, count)):
                most = model.most_cv(duty, count)
                assert pick.motor.rating_cv >= most * (1.2 if most < 15 else 1.15) * (1 - 1e-6)
        soundness = [pick.is_sound for pick in found.values()]
        assert soundness == sorted(soundness, reverse=True)
    assert offered > 20


@pytest.mark.parametrize("seed", SEEDS)
def test_lowering_npsha_never_adds_a_pump(seed):
    models, duties, random = random_case(seed)
    index = index_of([cut_short(model, random) for model in models])
    for duty in duties:
        lists = [set(picks(duty | {"npsha_m": npsha}, index)) for npsha in (12, 5, 3.5, 2, 0.6)]
        assert lists[0] >= lists[1] >= lists[2] >= lists[3] >= lists[4] == set()
    assert lists[0] > lists[3]


@pytest.mark.parametrize("seed", SEEDS)
def test_cutting_an_npshr_curve_short_never_improves_a_pumps_rank(seed):
    """One that failed may return, since its fault is no longer published; but only as unsound."""
    models, duties, random = random_case(seed)
    whole = [picks(duty, index_of(models)) for duty in duties]
    compared = 0
    for number in random.choice(len(models), 6, replace=False):
        cut = cut_short(models[number], random)
        index = index_of([*models[:number], cut, *models[number + 1 :]])
        for duty, before in zip(duties, whole, strict=True):
            after = picks(duty, index)
            others = [key for key in before if key[0] != cut.name]
            for key in (key for key in after if key[0] == cut.name):
                compared += 1
                if key not in before:
                    assert not after[key].is_sound
                    continue
                ahead = [other for other in others if before[other].rank < before[key].rank]
                assert all(after[other].rank < after[key].rank for other in ahead)
    assert compared > 3
