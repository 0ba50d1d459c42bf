"""On the factory's family the 200 mm impeller gives H = 62.5 − Q²/288, best at 60 m³/h."""

import csv
import re
from decimal import Decimal

import pytest

from catalog.store import save_families
from tests.factories import family, similar_impeller

pytestmark = pytest.mark.django_db


def page_of(record):
    save_families([record])
    return f"/catalogue/{record.id}/"


def listed(response):
    return [row["family"].name for row in response.context["families"]]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", ["Slow", "A", "Tall"]),
        ("q=acme+slo", ["Slow"]),
        ("speed=3500.0&stages=single", ["A"]),
        ("stages=multi", ["Tall"]),
        ("impeller_type=open", ["Slow"]),
        ("kind=axial", []),
        ("speed=nan", []),
        ("manufacturer=99999999999999999999999", []),
        ("q=%00", []),
        ("page=x&chart=y", ["Slow", "A", "Tall"]),
    ],
)
def test_active_families_are_listed_and_filtered(client, query, names):
    slow = family("Slow", speed=1750, manufacturer="Acme", impeller_type="open")
    tall = family("Tall", impellers=[similar_impeller(200, stages=3)])
    save_families([family(), slow, tall, family("Old", active=False)])
    assert listed(client.get(f"/catalogue/?{query}")) == names


def test_the_list_is_paged_in_a_constant_number_of_queries(client, django_assert_max_num_queries):
    save_families([family(f"F{number:02}") for number in range(30)])
    with django_assert_max_num_queries(12):
        assert len(listed(client.get("/catalogue/"))) == 25
    assert listed(client.get("/catalogue/?page=2")) == [f"F{number}" for number in range(25, 30)]


def test_the_coverage_chart_shows_one_maker_a_real_one_first(client):
    demo, real = page_of(family(manufacturer="Demo", is_demo=True)), page_of(family())

    def tiles(query):
        page = client.get(f"/catalogue/{query}")
        return page, set(re.findall(r'href="([^"]+)"', page.context["coverage"][0][1]))

    first, links = tiles("")
    assert links == {real}
    second, links = tiles(f"?chart={first.context['makers'][1].pk}")
    assert links == {demo}
    assert "Demonstration data" in second.context["coverage"][0][1]


def test_an_empty_catalogue_says_so(client):
    assert "The catalogue is empty" in client.get("/catalogue/").text


def test_prices_are_for_those_signed_in(client, owner):
    url = page_of(family(impellers=[similar_impeller(200, price=Decimal("7654.32"))]))
    assert "7,654.32" not in client.get(url).text
    client.force_login(owner)
    assert "7,654.32" in client.get(url).text


def test_a_setting_closes_the_catalogue_to_visitors(client, owner, settings):
    url = page_of(family())
    settings.RECALQUE_REQUIRE_LOGIN = True
    pages = ["/catalogue/", url, f"{url}analysis.csv"]
    assert all(client.get(page).url.startswith("/accounts/login/") for page in pages)
    client.force_login(owner)
    assert {client.get(page).status_code for page in pages} == {200}


def test_a_retired_family_is_shown_as_such_to_users_only(client, owner):
    url = page_of(family(active=False))
    for page in (url, f"{url}analysis.csv", f"/catalogue/{10**30}/"):
        assert client.get(page).status_code == 404
    client.force_login(owner)
    assert "Retired" in client.get(url).text


def test_any_diameter_and_speed_is_drawn_as_calculated(client):
    url = page_of(family())
    assert "(calculated)" not in client.get(url).text
    page = client.get(url, {"diameter_mm": "190,0", "speed_rpm": "2800"})
    curve = page.context["curve"]
    # 60 × 0.95 × 0.8, and 50 × (0.95 × 0.8)².
    assert (curve.bep_flow_m3h, curve.bep_head_m) == pytest.approx((45.6, 28.88), rel=0.005)
    assert "Ø190, 2800 rpm (calculated)" in page.text


@pytest.mark.parametrize(
    ("field", "value", "told"),
    [
        ("diameter_mm", "250", "from 160 to 200"),
        ("diameter_mm", "0", "greater than 0"),
        ("speed_rpm", "9000", "permits"),
        ("speed_rpm", "-5", "greater than 0"),
        ("speed_rpm", "1.750", "ambiguous"),
        ("speed_rpm", "nan", "not a number"),
    ],
)
def test_a_curve_that_the_maker_does_not_permit_is_refused(client, field, value, told):
    url = page_of(family())
    page = client.get(url, {field: value})
    assert told in page.context["form"].errors[field][0]
    assert "analysis" not in page.context
    assert client.get(f"{url}analysis.csv", {field: value}).status_code == 400


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_tab_and_impeller_link_opens_its_own_curve(client, language):
    builds = [(177.125, 3500, 1), (200, 3500, 1), (200, 1750, 1), (200, 3500, 2)]
    impellers = [similar_impeller(d, speed=speed, stages=stages) for d, speed, stages in builds]
    url = page_of(family(impellers=impellers))

    def opened(query):
        return client.get(f"{url}?{query}", headers={"Accept-Language": language}).context

    rows = [row for _, query in opened("")["tabs"] for row in opened(query)["impellers"]]
    curves = [opened(row["query"])["curve"] for row in rows]
    assert sorted((c.diameter_mm, c.speed_rpm, c.stages) for c in curves) == sorted(builds)


def test_the_analysis_gives_the_curves_equation_and_downloads(client):
    url = page_of(family())
    assert re.search(r"H = 62\.5 .*− 0\.003472\d*·Q²", client.get(url).text)
    download = client.get(f"{url}analysis.csv", {"diameter_mm": "160"})
    assert 'filename="test-pumps-a-160mm.csv"' in download["Content-Disposition"]
    shut_off = next(csv.DictReader(download.content.decode("utf-8-sig").splitlines()))
    assert float(shut_off["head_m"]) == pytest.approx(40)


@pytest.mark.parametrize("impellers", [[], [similar_impeller(200, efficiency_pct=[])]])
def test_a_family_with_little_data_has_a_page(client, impellers):
    url = page_of(family("<i>", impellers=impellers, family_curves=[]))
    for page in (client.get(url), client.get("/catalogue/")):
        assert "&lt;i&gt;" in page.text
        assert "<i>" not in page.text


def test_the_readers_units_are_used(client):
    url = page_of(family())
    client.post("/units/", {"flow": "L/s", "head": "ft", "next": "/"})
    assert "Head (ft)" in client.get(url).text
    # Up to 90 m³/h and 62.5 m.
    assert {"25.00", "205.1"} <= set(re.findall(r'"num">(.*?)<', client.get("/catalogue/").text))
