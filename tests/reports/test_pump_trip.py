import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from reports.models import Report
from reports.options import ReportOptions
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from service.schemas import InputError
from tests.reports.cases import CASES
from tests.reports.reading import text

TRIP = {"wave_speed_m_s": 400, "inertia_kg_m2": 0.01, "find_protection": False}


def test_the_section_has_the_verdict_inputs_assumptions_and_joukowskys_figure(snapshot_of, render):
    snapshot = snapshot_of("line")
    printed = " ".join(text(render(snapshot, "calculation", pump_trip=TRIP)).split())
    velocity = snapshot.candidates[0].operating_point.flow_m3h / 3600 / 0.0044888
    assert f"{400 * velocity / 9.80665:.3f}"[:5] in printed
    assert printed.count("Fails Column separation") == 2
    for words in ("0.010 kg·m²", "Vapour pressure", "not to be trusted", "Not modelled: branches"):
        assert words in printed
    assert "Surges are not checked" not in printed


@pytest.mark.parametrize(
    ("case", "kind", "trip", "field"),
    [
        ("line", "datasheet", TRIP, "pump_trip"),
        ("line", "calculation", {}, "pump_trip.wave_speed_m_s"),
        ("backflow", "calculation", {}, "pump_trip"),
        ("nothing_on_a_line", "calculation", {}, "pump_trip"),
    ],
)
def test_what_cannot_be_checked_is_declined_when_ordered(snapshot_of, case, kind, trip, field):
    with pytest.raises(InputError) as refusal:
        ReportOptions.parse({"kind": kind, "pump_trip": trip}).chosen(snapshot_of(case))
    assert list(refusal.value.fields) == [field]


def test_the_trips_page_carries_its_figures_into_the_order(pumps, owner):
    selection = create_selection(SelectionRequest.parse(CASES["line"]), owner=owner)
    client, typed = Client(), {"pump_trip.wave_speed_m_s": "400", "pump_trip.inertia_kg_m2": "2,5"}
    client.force_login(owner)
    link = client.get(f"/selections/{selection.pk}/pumps/1/trip/", typed).context["order_link"]
    page = client.get(link)
    assert page.context["form"]["with_trip"].value()
    assert 'value="2,5"' in page.text
    order = {"kind": "calculation", "language": "en", "rank": 1, "with_trip": "on"}
    assert "Give the wave speed" in client.post(link, order).text
    assert "Only the calculation" in client.post(link, order | typed | {"kind": "datasheet"}).text
    assert client.post(link, order | typed).status_code == 302
    assert Report.objects.get().ordered.pump_trip.inertia_kg_m2 == 2.5


@pytest.mark.parametrize(
    ("trip", "words"),
    [([], "describe the installation"), (["{"], "an object"), (['{"x": 1}'], "no such field")],
)
def test_the_command_says_why_it_cannot_add_the_section(pumps, tmp_path, trip, words):
    asked = ["--flow", "50", "--head", "42", "--language", "en", "--report", "calculation"]
    with pytest.raises(CommandError, match=words):
        call_command("select", *asked, "--pdf", tmp_path / "r.pdf", "--pump-trip", *trip)
