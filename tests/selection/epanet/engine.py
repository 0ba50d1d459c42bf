"""Run an input file in the real EPANET engine."""

from dataclasses import dataclass

import pytest

toolkit = pytest.importorskip("epanet.toolkit", reason="owa-epanet is not installed")


@dataclass
class Solution:
    """Flows by link in m³/h, and heads by node in m."""

    flows: dict[str, float]
    heads: dict[str, float]
    efficiencies: dict[str, float]

    def into_branch(self, number):
        first = f"BRANCH_{number}_1"
        return sum(flow for name, flow in self.flows.items() if name.rstrip("ABCDEFGH") == first)


def solve(text, folder):
    source = folder / "model.inp"
    source.write_text(text, "ascii")
    project = toolkit.createproject()
    try:
        toolkit.open(project, str(source), str(folder / "model.rpt"), "")
        toolkit.openH(project)
        toolkit.initH(project, toolkit.NOSAVE)
        toolkit.runH(project)
        links = range(1, toolkit.getcount(project, toolkit.LINKCOUNT) + 1)
        nodes = range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)

        def by_link(quantity):
            return {
                toolkit.getlinkid(project, n): toolkit.getlinkvalue(project, n, quantity)
                for n in links
            }

        heads = {
            toolkit.getnodeid(project, n): toolkit.getnodevalue(project, n, toolkit.HEAD)
            for n in nodes
        }
        return Solution(by_link(toolkit.FLOW), heads, by_link(toolkit.PUMP_EFFIC))
    finally:
        toolkit.deleteproject(project)
