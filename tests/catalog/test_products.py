"""Pump type, sizes, minimum flow and motor supply, from the admin to the index and the API."""

from typing import get_args

import numpy as np
import pytest
from django.db import IntegrityError

from catalog.audit import audit
from catalog.index import compile_pending, current_index
from catalog.models import Family, Impeller
from catalog.records import PumpType
from catalog.store import save_families
from tests.api.conftest import Api
from tests.catalog.admin.conftest import signed_in
from tests.catalog.admin.editing import FAMILIES, LARGEST, errors, new_maintainer, stored, submit
from tests.factories import family, similar_impeller


def model(**fields):
    impeller = similar_impeller(200, **fields)
    impeller.diameter_mm = None
    return impeller


def borehole():
    sold = model(min_flow_m3h=18, factory_motor_cv=20, voltage="220/380 V", phases=3)
    sizes = {"body_diameter_mm": 145, "free_passage_mm": 2}
    return family("Well", impellers=[sold], pump_type="borehole", **sizes)


def test_the_schemas_and_the_model_know_the_same_types():
    assert list(get_args(PumpType)) == Family.PumpType.values


@pytest.mark.parametrize(
    ("impellers", "refused"),
    [
        ([model(), model(stages=2), similar_impeller(200, speed=1750, head=12)], []),
        ([model(), similar_impeller(200)], ["diameters_mixed"]),
        ([model(), model()], ["part_repeated"]),
        ([model(phases=2)], ["choice_unknown"]),
        ([model(voltage="2" * 51)], ["text_too_long"]),
        ([model(min_flow_m3h=89)], []),
        ([model(min_flow_m3h=90)], ["min_flow_beyond_curve"]),
        ([model(min_flow_m3h=-1)], ["value_negative"]),
        ([model(service_factor=1.15)], []),
        ([model(service_factor=0.9)], ["value_out_of_range"]),
        ([model(service_factor=115)], ["value_out_of_range"]),
    ],
)
def test_the_audit_refuses_only_what_cannot_be(impellers, refused):
    assert [each.code for each in audit(family(impellers=impellers)).refusals] == refused


def test_the_database_holds_one_curve_with_no_diameter_a_series(db):
    save_families([record := borehole()])
    with pytest.raises(IntegrityError):
        Impeller.objects.create(family_id=record.id, speed_rpm=3500)


def test_the_index_has_them_in_si_with_nan_for_unknown(db):
    save_families([family(), borehole(), family("Z", diameters=(200,))])
    compile_pending()
    index, nan = current_index(), np.nan
    assert index.pump_type.tolist() == ["", "borehole", ""]
    np.testing.assert_allclose(index.body_diameter, [nan, 0.145, nan])
    np.testing.assert_allclose(index.free_passage, [nan, 0.002, nan])
    np.testing.assert_allclose(index.products["min_flow"], [nan, nan, nan, 0.005, nan])
    assert index.voltages == ["", "", "", "220/380 V", ""]


def test_the_api_and_the_pages_show_and_filter_them(owner, client):
    save_families([family(), record := borehole()])
    api = Api(owner)
    (found,) = api.get("families/", {"pump_type": "borehole"}).json()["results"]
    assert (found["name"], found["body_diameter_mm"], found["free_passage_mm"]) == ("Well", 145, 2)
    (sold,) = api.get(f"families/{record.id}/").json()["impellers"]
    expected = {"diameter_mm": None, "min_flow_m3h": 18, "voltage": "220/380 V", "phases": 3}
    assert expected.items() <= sold.items()
    duty = {"flow_m3h": 60, "head_m": 50, "pump": {"family_id": record.id}}
    motor = api.post("selections/", duty).json()["candidates"][0]["motor"]
    assert (motor["voltage"], motor["phases"]) == ("220/380 V", 3)
    listed = client.get("/catalogue/", {"pump_type": "borehole"}).context["families"]
    assert [row["family"].name for row in listed] == ["Well"]
    page = client.get(f"/catalogue/{record.id}/", headers={"Accept-Language": "en"}).text
    assert "three-phase, 220/380 V" in page
    assert "145\xa0mm" in page


def test_a_maintainer_edits_them_and_the_history_says_so(db):
    save_families([record := family(diameters=(200,))])
    maria, home = signed_in(new_maintainer("maria")), f"{FAMILIES}{record.id}/"
    assert not errors(submit(maria, f"{home}change/", pump_type="inline", free_passage_mm="2,5"))
    assert not errors(submit(maria, home + LARGEST, min_flow_m3h="12", voltage="220 V", phases="1"))
    history = maria.get(f"{home}history/", headers={"Accept-Language": "en"}).text
    assert "minimum flow (m³/h): — → 12" in history
    assert not errors(submit(maria, home + LARGEST, diameter_mm=""))
    now = stored(record)
    (sold,) = now.impellers
    assert (now.pump_type, now.free_passage_mm) == ("inline", 2.5)
    assert (sold.diameter_mm, sold.min_flow_m3h, sold.voltage, sold.phases) == (
        None,
        12,
        "220 V",
        1,
    )
    assert maria.get(f"{home}impellers/3500_1_0_1/").status_code == 200
    assert len(maria.get(FAMILIES, {"pump_type__exact": "inline"}).context["cl"].result_list) == 1
