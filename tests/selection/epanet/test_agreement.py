"""Selections exported and solved by EPANET. With `-s` this prints the worst differences."""

from collections import Counter
from itertools import count, islice
from random import Random

import pytest

from catalog.demo import load_demo
from catalog.store import save_families
from selection.epanet import epanet_input
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.factories import family
from tests.selection.epanet.engine import solve
from tests.selection.epanet.random_installations import random_request

INSTALLATIONS = 200


def selections():
    """Those of the seeded requests that some pump meets."""
    for seed in count():
        assert seed < 2 * INSTALLATIONS
        snapshot = search(SelectionRequest.parse(random_request(Random(seed))))
        if snapshot.candidates:
            yield seed, snapshot, snapshot.candidates[0]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:WARNING")  # EPANET remarks on the suction's negative pressure.
def test_two_hundred_random_installations_agree_with_epanet_within_half_a_percent(db, tmp_path):
    load_demo()
    pumps, branches, kinds = [], [], Counter()
    for seed, snapshot, candidate in islice(selections(), INSTALLATIONS):
        ours, theirs = candidate.operating_point, solve(epanet_input(snapshot, candidate), tmp_path)
        for number in range(1, candidate.group.count + 1):
            pumps.append((abs(theirs.flows[f"PUMP_{number}"] / ours.pump_flow_m3h - 1), seed))
        for number, share in enumerate(ours.branch_flows_m3h, 1):
            # A trickle is judged against a twentieth of the whole flow.
            scale = max(abs(share), ours.flow_m3h / 20)
            branches.append((abs(theirs.into_branch(number) - share) / scale, seed))
        kinds.update([candidate.group.arrangement, snapshot.line_design.friction])
        kinds.update(
            drive=candidate.uses_drive,
            branches=len(ours.branch_flows_m3h) > 1,
            backflow=min(ours.branch_flows_m3h, default=1) < 0,
            shut=0 in ours.branch_flows_m3h,
        )
    print(f"\nWorst (difference, seed): pumps {max(pumps)}, branches {max(branches)}\n{kinds}")
    assert max(pumps)[0] < 0.005, max(pumps)
    assert max(branches)[0] < 0.005, max(branches)
    assert len(kinds) == 9
    assert min(kinds.values()) >= 10


@pytest.mark.parametrize(
    ("friction", "own"),
    [
        ("fair-whipple-hsiao", {}),
        ("hazen-williams", {"friction_factor": 0.03}),
        ("darcy-weisbach", {"friction_factor": 0.008}),
    ],
)
def test_formulas_that_epanet_lacks_give_the_same_flow(db, tmp_path, friction, own):
    save_families([family("Alfa")])
    pipe = {"length_m": 300, "material": "pvc", "nominal_mm": 100}
    site = {"source": {"level_m": 2}, "reservoirs": [{"level_m": 30}], "friction": friction}
    site["discharge"] = [pipe, pipe | own]
    snapshot = search(SelectionRequest.parse({"flow_m3h": 50, "installation": site}))
    pump = snapshot.candidates[0]
    theirs = solve(epanet_input(snapshot, pump), tmp_path)
    assert theirs.flows["PUMP_1"] == pytest.approx(pump.operating_point.flow_m3h, rel=0.005)
