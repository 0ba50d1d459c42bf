"""A pump with no published diameter is never trimmed, and nothing shows a diameter for it."""

import io
import re
from dataclasses import replace

import pytest
from django.core.management import call_command
from pypdf import PdfReader

from catalog.store import save_families
from reports.options import ReportOptions
from reports.render import render_pdf
from selection.models import Selection
from tests.api.conftest import Api, faulty_fields
from tests.factories import family, similar_impeller

# The pump gives 50 m at this flow, so one that could be trimmed would be.
DUTY = {"flow_m3h": 60, "head_m": 46, "npsha_m": 8, "energy": {"hours_per_year": 4000}}
ESTIMATE = 177
A_DIAMETER = re.compile(r"Ø|None|nan\b|(—|177|100[.,]?000)\s?mm|\b100[.,]?000\b")


def model(diameter=None, **fields):
    one, two = similar_impeller(200), similar_impeller(200, head=100, stages=2)
    impellers = [replace(each, diameter_mm=diameter) for each in (one, two)]
    return family("Model", impellers=impellers, **fields)


@pytest.fixture
def pump(db):
    save_families([record := model()])
    return record.id


@pytest.fixture
def api(owner):
    return Api(owner)


def diameters_in(value, name=""):
    if isinstance(value, dict):
        return {each for key, inner in value.items() for each in diameters_in(inner, key)}
    if isinstance(value, list):
        return {each for inner in value for each in diameters_in(inner, name)}
    return {value} if name.endswith("_mm") or name in ("phi", "psi") else set()


def test_it_is_offered_whole_and_the_api_gives_null(api, pump):
    found = api.post("selections/", DUTY).json()
    best = found["candidates"][0]
    assert (best["stages"], best["head_m"], best["impeller"]["trim_pct"]) == (1, 50, 0)
    controls = {each["method"]: each["kwh_per_year"] for each in best["energy"]["controls"]}
    assert controls["trim"] is None
    assert controls["speed"] < controls["throttle"]
    short = api.post("selections/", DUTY | {"head_m": 105}).json()
    assert short["rejected"][0]["reasons"][0]["code"] == "head_out_of_reach"
    answers = [
        api.post("selections/", DUTY | {"control": "speed"}),
        api.post("equivalents/", {"pump": {"family_id": pump}}),
        api.get(f"batches/{api.post('batches/', {'duties': [DUTY]}).json()['id']}/bill/"),
        *(api.get(f"families/{pump}/{part}") for part in ("", "curve/", "analysis/")),
    ]
    for answer in (found, short, *(each.json() for each in answers)):
        assert diameters_in(answer) == {None}
        assert not A_DIAMETER.search(" ".join(re.findall(r"'message': '(.*?)'", str(answer))))


def test_a_diameter_asked_of_it_is_refused(api, pump, client):
    named = {"pump": {"family_id": pump, "diameter_mm": 200}}
    assert faulty_fields(api.post("selections/", DUTY | named)) == ["pump.diameter_mm"]
    assert faulty_fields(api.post("equivalents/", named)) == ["pump.diameter_mm"]
    assert faulty_fields(api.get(f"families/{pump}/curve/", {"diameter_mm": 200})) == [
        "diameter_mm"
    ]
    asked = {"diameter_mm": "100000", "diameter_mm_unit": "mm"}
    page = client.get(f"/catalogue/{pump}/", asked, headers={"Accept-Language": "en"})
    assert "publishes no impeller diameter" in page.text


def test_no_page_file_or_report_shows_one(api, pump, client, owner):
    found, short = (api.post("selections/", DUTY | {"head_m": h}).json()["id"] for h in (46, 105))
    client.force_login(owner)
    here = f"/selections/{found}/"
    for page in (
        *(here + part for part in ("", "pumps.csv", "pumps/1/", "pumps/1/?speed_rpm=")),
        *(f"{here}pumps/1/{file}" for file in ("analysis.csv", "epanet.inp")),
        *(f"/selections/{short}/{part}" for part in ("", "near-misses/1/")),
        *("/catalogue/", f"/catalogue/{pump}/", f"/catalogue/{pump}/?speed_rpm=3000&stages=2"),
        *(f"/catalogue/{pump}/analysis.csv", f"/equivalents/?pump.family_id={pump}"),
    ):
        response = client.get(page, headers={"Accept-Language": "en"})
        assert response.status_code == 200, page
        text = re.sub(r"<[^>]*>", " ", response.text) + response.get("Content-Disposition", "")
        assert not A_DIAMETER.findall(text), page
    assert client.get(f"{here}pumps/1/?speed_rpm=").context["pump"].head_m == pytest.approx(
        46, 0.01
    )

    snapshot = Selection.objects.get(pk=found).snapshot
    for kind in ("datasheet", "calculation", "comparison"):
        pdf = render_pdf(snapshot, ReportOptions.parse({"kind": kind, "language": "en"}))
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
        assert "Model" in text
        assert not A_DIAMETER.findall(text), kind
    for head in ("46", "105"):
        call_command("select", "--flow", "60", "--head", head, stdout=(out := io.StringIO()))
        assert "Model" in out.getvalue()
        assert not A_DIAMETER.findall(out.getvalue())


def test_an_imports_estimate_is_kept_but_not_given_as_published(api, db):
    finding = {"code": "diameter_estimated", "params": {"diameter_mm": ESTIMATE}}
    save_families([record := model(ESTIMATE, findings=[finding])])
    for named in ({}, {"pump": {"family_id": record.id, "diameter_mm": ESTIMATE}}):
        best = api.post("selections/", DUTY | named).json()["candidates"][0]
        assert (best["diameter_mm"], best["head_m"]) == (None, 50)
    curve = api.get(f"families/{record.id}/curve/", {"diameter_mm": ESTIMATE}).json()
    assert (curve["diameter_mm"], curve["points"][0]["head_m"]) == (None, 62.5)
    kept = api.get(f"families/{record.id}/").json()["impellers"][0]
    assert (kept["diameter_mm"], kept["diameter_estimated"]) == (ESTIMATE, True)
    assert "Ø" not in api.get(f"/catalogue/{record.id}/").text
