import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.models import Family, Fitting, Motor
from catalog.store import save_families
from tests.api.conftest import CURVES_CSV, faulty_fields, make_maintainer
from tests.api.samples import ROUTES
from tests.catalog.importing.charts.sheets import A_PDF, chart, curve, page, read_as
from tests.factories import family


def names(response, field="name"):
    assert response.status_code == 200, response.text
    return [item[field] for item in response.json()["results"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({}, ["B", "A", "Small"]),
        ({"manufacturer": "test pumps"}, ["A", "Small"]),
        ({"search": "test sma"}, ["Small"]),
        ({"search": "%"}, []),
        ({"name": "a"}, ["A"]),
        ({"impeller_type": "open"}, ["Small"]),
        ({"speed_rpm": 3500}, ["B", "A"]),
        ({"is_demo": "true"}, ["B"]),
        ({"ordering": "-name"}, ["Small", "B", "A"]),
        ({"ordering": "-manufacturer"}, ["A", "Small", "B"]),
        ({"manufacturer": ""}, ["B", "A", "Small"]),
    ],
)
def test_families_are_filtered_and_ordered(api, query, expected):
    assert names(api.get("families/", query)) == expected


def test_retired_families_are_listed_only_on_request(api):
    Family.objects.filter(name="A").update(active=False)
    assert names(api.get("families/")) == ["B", "Small"]
    assert names(api.get("families/", {"active": "false"})) == ["A"]


def test_following_next_visits_every_item_once_and_keeps_the_filter(api):
    first = api.get("families/", {"page_size": 1, "manufacturer": "Test Pumps"})
    last = api.get(first.json()["next"])
    assert (names(first), names(last)) == (["A"], ["Small"])
    assert (last.json()["count"], last.json()["next"]) == (2, None)
    assert api.get(last.json()["previous"]).json() == first.json()
    beyond = api.get("families/", {"page": 9}).json()
    assert (beyond["count"], beyond["results"], beyond["next"]) == (3, [], None)


@pytest.mark.parametrize(
    "query", [{"page": 0}, {"page_size": 1001}, {"ordering": "price"}, {"search": "\0"}]
)
def test_a_bad_list_parameter_is_named(api, query):
    assert faulty_fields(api.get("families/", query)) == list(query)


def test_manufacturers_are_listed_with_their_counts(api):
    listed = api.get("manufacturers/", {"ordering": "-family_count"}).json()["results"]
    assert [(each["name"], each["family_count"], each["is_demo"]) for each in listed] == [
        ("Test Pumps", 2, False),
        ("Other Pumps", 1, True),
    ]


def test_motors_are_filtered_by_rating(api):
    query = {"min_rating_cv": 7, "max_rating_cv": 12.5, "ordering": "-rating_cv"}
    assert names(api.get("motors/", query), "rating_kw") == [9.2, 7.5, 5.5]


def test_the_listed_codes_are_the_ones_that_a_selection_takes(api):
    [pvc] = api.get("pipes/", {"code": "pvc"}).json()["results"]
    pipe = {
        "length_m": 100,
        "material": pvc["code"],
        "nominal_mm": pvc["sizes"][-1]["nominal_mm"],
        "fittings": [{"code": names(api.get("fittings/"), "code")[0]}],
    }
    request = {
        "flow_m3h": 60,
        "system": {"static_head_m": 45, "pipes": [pipe]},
        "reserve_rule": names(api.get("reserve-rules/"), "code")[-1],
    }
    assert api.post("selections/", request).json()["candidates"]


def test_a_family_has_its_published_points_and_prices(api, catalogue):
    found = api.get(f"families/{catalogue['A']}/").json()
    assert (found["manufacturer"], found["name"], found["seal"]) == ("Test Pumps", "A", None)
    largest = found["impellers"][-1]
    assert (largest["diameter_mm"], largest["price"]) == (200, 1000)
    assert largest["head_m"][0] == [0, 62.5]


@pytest.mark.parametrize(
    ("query", "ratio"),
    [
        ("diameter_mm=&speed_rpm=&stages=", 1),
        ("diameter_mm=190", 0.95),
        ("speed_rpm=2800&stages=1", 0.8),
    ],
)
def test_a_curve_follows_the_familys_parabola_by_similarity(api, catalogue, query, ratio):
    points = api.get(f"families/{catalogue['A']}/curve/?{query}").json()["points"]
    assert len(points) >= 40
    assert list(points[0]) == ["flow_m3h", "head_m", "efficiency_pct", "shaft_power_kw", "npshr_m"]
    for point in points:
        share = point["flow_m3h"] / (60 * ratio)
        assert point["head_m"] == pytest.approx(50 * ratio**2 * (1.25 - share**2 / 4), rel=0.003)


@pytest.mark.parametrize("field", ["diameter_mm", "speed_rpm", "stages", "diameter"])
def test_a_curve_that_cannot_be_had_names_the_parameter(api, catalogue, field):
    for value in ("0", "-1", "nan", "inf", "1e308", "9999", "2", "abc", ["190", "200"]):
        response = api.get(f"families/{catalogue['A']}/curve/", {field: value})
        assert faulty_fields(response) == [field], value


def test_every_catalogue_route_answers_304_to_its_own_etag(api, things):
    tagged = [route for route in ROUTES if route.operation.revision]
    assert {"families", "manufacturers", "motors", "pipes"} <= {route.resource for route in tagged}
    for route in tagged:
        etag = route.call(api, things)["ETag"]
        again = route.call(api, things, headers={"If-None-Match": etag})
        assert (again.status_code, again.content, again["ETag"]) == (304, b"", etag), route


@pytest.mark.parametrize(
    ("path", "model"), [("families/", Family), ("motors/", Motor), ("fittings/", Fitting)]
)
def test_an_etag_ends_with_a_change_and_differs_by_language_and_page(api, path, model):
    known = {"If-None-Match": api.get(path)["ETag"]}
    assert api.get(path, headers=known | {"Accept-Language": "pt-br"}).status_code == 200
    assert api.get(path, {"page": 2}, headers=known).status_code == 200
    model.objects.first().delete()
    assert api.get(path, headers=known).status_code == 200


def test_no_list_makes_a_query_for_each_item(api, things):
    def queries():
        counts = {}
        for route in (route for route in ROUTES if str(route).startswith("list_")):
            with CaptureQueriesContext(connection) as captured:
                route.call(api, things)
            counts[str(route)] = len(captured)
        return counts

    queries()  # A sample may first have to make what it lists.
    before = queries()
    save_families([family(f"F{n}", manufacturer=f"M{n}") for n in range(5)])
    for route in (route for route in ROUTES if route.operation.creates):
        route.call(api, things)
    assert queries() == before
    assert max(before.values()) <= 8


class TestImport:
    @pytest.fixture(autouse=True)
    def _maintainer(self, owner):
        make_maintainer(owner)

    def test_a_file_is_imported_and_importing_it_again_changes_nothing(self, api):
        first, second = (api.follow(api.upload("imports/", CURVES_CSV)) for _ in range(2))
        assert (first["status"], first["result"]["created"]) == ("done", 1)
        assert (second["result"]["created"], second["result"]["unchanged"]) == (0, 1)
        assert names(api.get("families/", {"manufacturer": "Example Pumps"})) == ["EX 40-160"]

    def test_a_preview_changes_nothing_until_it_is_applied(self, api):
        preview = api.follow(api.upload("imports/", CURVES_CSV, dry_run="true"))
        assert (preview["result"]["created"], preview["result"]["applied"]) == (1, False)
        assert Family.objects.count() == 3
        applied = api.follow(api.post(f"imports/{preview['id']}/apply/"))
        assert applied["result"]["applied"]
        assert Family.objects.count() == 4
        assert api.post(f"imports/{applied['id']}/apply/").status_code == 409

    def test_a_pdf_is_previewed_and_applied_with_what_was_left_out(self, api, monkeypatch):
        heads = [curve("head", "Ø200"), curve("head", "Ø180", 180, doubt=("line_unsure",))]
        asked = read_as(monkeypatch, page(), page(chart(*heads), number=2))
        given = {"manufacturer": "Sul", "pages": "2", "dry_run": "true"}
        preview = api.follow(api.upload("imports/", A_PDF, "linha.pdf", **given))
        result = api.follow(api.post(f"imports/{preview['id']}/apply/"))["result"]
        assert [(each["page"], each["code"]) for each in result["left_out"]] == [(2, "line_unsure")]
        stored = api.get(f"families/{result['families'][0]['id']}/").json()
        assert (stored["source"], asked) == ("linha.pdf, p. 2", [2])

    def test_a_previews_suggestion_is_applied_only_when_it_is_sent_back(self, api):
        preview = api.follow(api.upload("imports/", CURVES_CSV, "monobloco.csv", dry_run="true"))
        assert preview["result"]["suggestion"]["close_coupled"] is True
        address = f"imports/{preview['id']}/apply/?pump_type=inline&close_coupled=true"
        [created] = api.follow(api.post(address))["result"]["families"]
        stored = api.get(f"families/{created['id']}/").json()
        assert (stored["pump_type"], stored["close_coupled"]) == ("inline", True)

    def test_options_supply_what_the_file_lacks(self, api):
        options = {"manufacturer": "M", "family": "F", "speed_rpm": 3500, "diameter_mm": 160}
        columns = json.dumps({"X1": "flow (L/s)", "Y1": "head (m)"})
        content = b"X1,Y1\n0,48\n5,44\n10,34\n"
        job = api.follow(api.upload("imports/", content, columns=columns, **options))
        [created] = job["result"]["families"]
        [impeller] = api.get(f"families/{created['id']}/").json()["impellers"]
        assert impeller["head_m"] == [[0, 48], [18, 44], [36, 34]]

    def test_a_refused_file_fails_with_its_problems(self, api):
        job = api.follow(api.upload("imports/", CURVES_CSV.replace(b",44,", b",abc,")))
        assert (job["status"], job["result"]["problems"][0]["row"]) == ("failed", 3)
        assert Family.objects.count() == 3

    @pytest.mark.parametrize(
        "fields", [{"speed_rpm": "nan"}, {"columns": "{"}, {"columns": '{"a": "b"}'}, {"dry": "1"}]
    )
    def test_a_bad_option_is_named(self, api, fields):
        assert faulty_fields(api.upload("imports/", CURVES_CSV, **fields)) == list(fields)

    def test_a_missing_file_is_named(self, api):
        assert faulty_fields(api.send("post", "imports/", {"family": "F"})) == ["file"]

    @pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
    def test_an_export_imports_back_unchanged(self, api, file_format):
        api.upload("imports/", CURVES_CSV)
        exported = api.get("export/", {"format": file_format, "manufacturer": "example pumps"})
        result = api.follow(api.upload("imports/", exported.content))["result"]
        changes = {each["name"]: each["changes"] for each in result["families"]}
        assert (changes, result["unchanged"]) == ({"EX 40-160": []}, 1)
