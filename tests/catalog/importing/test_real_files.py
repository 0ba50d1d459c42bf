"""Manufacturers' curves as they were traced, mistakes and all."""

from dataclasses import replace

import numpy as np
import pytest

from catalog.curves import published_curves
from catalog.efficiency import efficiency_points
from tests.catalog.importing.samples import attempt, imported

pytestmark = pytest.mark.django_db

SOUND = [
    *("BC22-R112", "BC22-R114", "BC22-R1A", "BC22-R1B", "BC22-RF2"),
    *("BC23-RF112", "BC23-RF114", "BC23-RF2", "BC91-ST1", "BC91-ST", "BC98", "ME-1"),
]
FLAGGED = ["BC21-R112", "BC21-R114", "BC21-RF2", "BC92-1C", "BC92-ST1B", "40-250"]
REFUSED = {"BC21-RF212": "value_negative", "BC92-ST1A": "smaller_impeller_far_above"}


@pytest.fixture
def traced(reference_data):
    def read(model, power_unit="cv"):
        [path] = (reference_data / "schneider").glob(f"*_{model}_0_*.csv")
        speed = int(path.name.split("_")[-3])
        options = {"manufacturer": "M", "family": "F", "speed_rpm": speed}
        return attempt(path.read_bytes(), **options, power_unit=power_unit)

    return read


@pytest.mark.parametrize("model", SOUND)
def test_a_sound_file_has_no_finding_and_imports_once(traced, model):
    assert traced(model).families[0].findings == []
    assert traced(model).unchanged == 1


@pytest.mark.parametrize("model", FLAGGED)
def test_a_file_whose_power_disagrees_is_flagged_and_no_unit_is_blamed(traced, model):
    [finding] = traced(model).families[0].findings
    assert (finding.code, finding.params["cause"]) == ("power_mismatch", "")


@pytest.mark.parametrize("model", REFUSED)
def test_an_impossible_file_is_refused(traced, model):
    assert {problem.code for problem in traced(model).problems} == {REFUSED[model]}


def test_the_unit_of_a_real_file_s_power_is_told_from_its_efficiencies(traced):
    assert traced("BC22-RF2", None).problems[0].message.endswith("fit cv.")
    [finding] = traced("BC22-RF2", "kW").families[0].findings
    assert "Power in cv/hp taken for kW" in finding.message


def test_contours_alone_agree_with_the_power_curves(reference_data):
    [family] = imported((reference_data / "kop" / "kdin32-13.csv").read_bytes())
    assert family.findings == []
    bare = replace(family, impellers=[replace(i, power_kw=[]) for i in family.impellers])
    curves = {curve.diameter_mm: curve for curve in published_curves(bare)}
    errors = []
    for impeller in family.impellers:
        crossings = efficiency_points(family, impeller)
        flows = np.linspace(crossings[0][0], crossings[-1][0], 40)
        head, power = (
            np.interp(flows, *np.array(c).T) for c in (impeller.head_m, impeller.power_kw)
        )
        from_power = 100 * 998.2 * 9.80665 * flows / 3600 * head / (1000 * power)
        curve = curves[impeller.diameter_mm]
        known = [p for p in zip(curve.flow_m3h, curve.efficiency_pct, strict=True) if p[1]]
        errors += list(abs(np.interp(flows, *np.array(known).T) - from_power))
    print(f"\nContours against power: mean {np.mean(errors):.2f}, worst {max(errors):.2f} points")
    assert len(curves) == 5
    assert np.mean(errors) < 2
    assert max(errors) < 5
