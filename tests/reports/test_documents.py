import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from catalog.audit import audit
from catalog.store import save_families
from reports.models import Letterhead
from reports.options import KINDS
from selection.schema.snapshot import Snapshot
from service.schemas import InputError
from tests.factories import family
from tests.reports.cases import CASES, ENERGY, LINE
from tests.reports.reading import RIGHT_MARGIN_MM, pages, right_edge_mm, text

IDENTIFICATION = {
    "project": "Adutora Norte",
    "client": "Águas & Cia",
    "tag": "B-101",
    "revision": "C2",
    "engineer": "Nome Sobrenome",
    "crea": "SP 123456",
    "art": "2802723",
}
MARKUP = '#panic("x") *b* $x$ <script> \\ @ref ]]> {page} %s &amp;'
PRICE = re.compile(r"8,?765|7,?654")


def fonts(pdf):
    found = {}
    for page in PdfReader(io.BytesIO(pdf)).pages:
        for font in page["/Resources"]["/Font"].values():
            descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
            found[descriptor["/FontName"]] = any(key.startswith("/FontFile") for key in descriptor)
    return found


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_a_datasheet_is_two_pages_in_portuguese_too(snapshot_of, render, case):
    snapshot = snapshot_of(case)
    pdf = render(snapshot, language="pt-br", **IDENTIFICATION)
    assert len(pages(pdf)) == (2 if snapshot.candidates else 1)


def test_the_datasheet_has_the_selection_on_one_page_and_the_curves_on_another(snapshot_of, render):
    snapshot = snapshot_of("plain", flow_m3h=45, head_m=42)
    selection, curves = pages(render(snapshot))
    for part in ("Flow 45.00 m³/h", "Total head 42.00 m", "NPSH available 6.00 m", "Test Pumps"):
        assert part in selection
    for part in ("Motor and energy", "Cavitation Passes", "Alternatives", "Page 1 of 2"):
        assert part in selection
    for part in ("Head (m)", "Efficiency (%)", "Shaft power (cv)", "NPSHr", "System", "Duty: 45"):
        assert part in curves


def test_the_headline_is_the_pump_at_the_duty(snapshot_of, render):
    # Alfa's best point: 1000 × 9.80665 × (60/3600) × 50 / 0.75 = 14.8 cv, and 20 % more is 17.8.
    snapshot = snapshot_of("plain", flow_m3h=60, head_m=50, manufacturers=["Test Pumps"])
    assert (
        "Vazão 60,0 m³/h Altura 50,0 m Rendimento 75,0 % Potência no eixo 14,8 cv NPSHr 3,0 m "
        "Motor 20 cv"
    ) in text(render(snapshot, language="pt-br"))


@pytest.mark.parametrize("kind", KINDS)
def test_every_report_is_identified_numbered_and_self_contained(snapshot_of, render, kind):
    pdf = render(snapshot_of("line", reference="Ref 7"), kind, "pt-br", **IDENTIFICATION)
    printed = pages(pdf)
    assert [value for value in (*IDENTIFICATION.values(), "Ref 7") if value not in printed[0]] == []
    for number, page in enumerate(printed, 1):
        assert f"B-101 · Revisão C2 Página {number} de {len(printed)}" in page
    assert set(fonts(pdf).values()) == {True}
    for page in PdfReader(io.BytesIO(pdf)).pages:
        assert list(map(round, page.mediabox)) == [0, 0, 595, 842]
        assert not page.images


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_snapshot_gives_the_same_bytes_after_the_catalogue_changes(
    snapshot_of, render, kind
):
    snapshot = snapshot_of("line")
    first = render(snapshot, kind)
    save_families([family(name, head=20) for name in ("Alfa", "Beta")])
    assert render(Snapshot.model_validate_json(snapshot.stored_json()), kind) == first


@pytest.mark.parametrize("kind", KINDS)
def test_a_portuguese_report_has_no_english(snapshot_of, render, kind):
    printed = text(render(snapshot_of("reservoirs", energy=ENERGY), kind, "pt-br"))
    english = r"\b(?:the|of|and|with|head|flow|pump|pipe|branch|design|power|alone|levels)\b"
    assert re.findall(english, printed, re.IGNORECASE) == []


@pytest.mark.parametrize("kind", KINDS)
def test_prices_appear_only_when_asked_for(snapshot_of, render, kind):
    snapshot = snapshot_of("line")
    assert PRICE.search(text(render(snapshot, kind)))
    hidden = text(render(snapshot, kind, include_prices=False))
    assert not PRICE.search(hidden)
    assert "Energy cost a year" in hidden


@pytest.mark.parametrize("kind", KINDS)
def test_markup_in_any_name_is_printed_as_typed(snapshot_of, render, kind):
    save_families([family(f"F{MARKUP}", manufacturer=f"M{MARKUP}", source=f"S{MARKUP}", flow=33)])
    Letterhead(pk=Letterhead.ONLY_ID, name=f"O{MARKUP}").save()
    site = LINE | {"reservoirs": [{"level_m": 124, "name": f"R{MARKUP}"}]}
    snapshot = snapshot_of("line", installation=site, manufacturers=[f"M{MARKUP}"])
    printed = text(render(snapshot, kind, project=f"P{MARKUP}"))
    for initial in "FMSOP" + "R" * (kind == "calculation"):
        assert initial + MARKUP in printed


@pytest.mark.parametrize("kind", KINDS)
def test_the_longest_names_stay_whole_and_on_the_page(snapshot_of, render, kind):
    save_families([family("F" * 100, manufacturer="M" * 100, seal="S" * 100)])
    longest = {
        name: "W" * (200 if name in ("project", "client", "engineer") else 40)
        for name in IDENTIFICATION
    }
    pdf = render(snapshot_of("plain", manufacturers=["M" * 100]), kind, **longest)
    joined = text(pdf).replace(" ", "")
    assert "M" * 100 + "F" * 100 in joined
    assert "W" * 200 in joined
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM
    assert kind != "datasheet" or len(pages(pdf)) == 2


def test_other_scripts_are_printed_or_spelled_out(snapshot_of, render):
    printed = text(
        render(snapshot_of("plain"), project="Насос Αντλία Jose\u0301", client="水泵\x07")
    )
    assert "Насос Αντλία José" in printed
    assert "[U+6C34 U+6CF5 U+0007]" in printed
    assert "shown by their Unicode number" in printed


@pytest.mark.parametrize("kind", KINDS)
def test_a_fictional_pump_is_labelled_on_every_page(snapshot_of, render, kind):
    save_families([family("Fake", manufacturer="Demo", is_demo=True)])
    pdf = render(snapshot_of("plain", manufacturers=["Demo"]), kind)
    assert all("DEMONSTRATION DATA" in page for page in pages(pdf))


def test_a_real_pump_carries_the_label_only_beside_a_fictional_one(snapshot_of, render):
    save_families([family("Fake", manufacturer="Demo", is_demo=True, flow=80)])
    snapshot = snapshot_of("plain")
    assert "Demo Fake (demonstration)" in text(render(snapshot))
    assert "DEMONSTRATION DATA" in text(render(snapshot))
    assert "demonstration" not in text(render(snapshot, "calculation")).lower()


@pytest.mark.parametrize("kind", KINDS)
def test_the_audits_doubts_reach_the_reader(snapshot_of, render, kind):
    doubtful = family("Odd", manufacturer="Doubt")
    too_low = [[flow, 5 + flow / 20] for flow in (0, 45, 90)]
    impellers = [replace(each, power_kw=too_low) for each in doubtful.impellers]
    doubtful = replace(doubtful, impellers=impellers)
    doubtful.findings = [each.model_dump(exclude={"message"}) for each in audit(doubtful).findings]
    save_families([doubtful])
    snapshot = snapshot_of("plain", manufacturers=["Doubt"])
    assert "Doubtful catalogue data" in text(render(snapshot, kind))


def test_what_is_not_published_is_not_checked(snapshot_of, render):
    selection, _ = pages(render(snapshot_of("little_published")))
    assert re.findall(r"(\w+ \w+) Passes", selection) == ["Minimum flow"]
    assert "Cavitation Not checked" in selection
    assert "Efficiency — % Shaft power — cv NPSHr — m Motor — cv" in selection


def test_a_drive_is_named_beside_its_speed(snapshot_of, render):
    selection, _ = pages(render(snapshot_of("drive")))
    assert re.search(r"\d{4} rpm on a drive", selection)
    assert "Torque equal to" in selection


def test_of_many_scenarios_the_datasheet_shows_the_worst_ones(snapshot_of, render):
    snapshot = snapshot_of("reservoirs")
    pump, (_, curves) = snapshot.candidates[0], pages(render(snapshot))
    assert f"among the {len(pump.scenarios)} scenarios" in curves
    for worst in (pump.npsh.worst, pump.motor.worst):
        assert worst.message.lower() in curves.lower()


@pytest.mark.parametrize("kind", KINDS)
def test_with_no_candidate_a_report_gives_the_near_misses(snapshot_of, render, kind):
    printed = text(render(snapshot_of("nothing"), kind))
    assert "No pump meets this duty" in printed
    assert "Test Pumps Alfa 200 mm · 3500 rpm" in printed


def test_a_named_pump_that_fails_is_shown_failing(snapshot_of, render):
    chosen = {"family_id": snapshot_of("plain").candidates[0].family.id}
    printed = text(render(snapshot_of("plain", npsha_m=2, pump=chosen)))
    assert "This pump does not meet the duty" in printed
    assert "Cavitation Fails 2.00 m available" in printed


def test_a_rank_that_is_not_there_is_refused(snapshot_of, render):
    with pytest.raises(InputError, match="rank"):
        render(snapshot_of("plain"), rank=50)


def test_the_comparisons_life_cycle_cost_follows_by_hand(snapshot_of, render):
    energy = {"hours_per_year": 1000, "tariff_per_kwh": 2, "years": 10, "discount_rate_pct": 0}
    snapshot = snapshot_of("plain", flow_m3h=60, head_m=50, energy=energy)
    printed = text(render(snapshot, "comparison"))
    # 10.896 kW at the shaft, through a typical 20 cv motor of 91 %.
    kwh = 1000 * 9.80665 * (60 / 3600) * 50 / 0.75 / 0.91
    assert f"Alfa 11.97 0.200 {kwh:,.0f} {2 * kwh:,.0f} 8,765 {8765.43 + 20 * kwh:,.0f}" in printed
    assert "Lowest life-cycle cost 1. Test Pumps Alfa" in printed


def test_a_comparison_can_be_limited_to_some_pumps(snapshot_of, render):
    snapshot = snapshot_of("line")
    first, second, third = (pump.family.name for pump in snapshot.candidates[:3])
    printed = text(render(snapshot, "comparison", rank=3, compared=[2]))
    assert [name in printed for name in (first, second, third)] == [False, True, True]


def test_a_comparison_does_not_name_a_manufacturer_that_was_ruled_out(snapshot_of, render):
    snapshot = snapshot_of("plain", manufacturers=["Test Pumps"])
    assert "Sparse" in [miss.family.manufacturer for miss in snapshot.rejected]
    assert "Sparse" not in text(render(snapshot, "comparison"))


def test_a_group_that_every_candidate_shares_is_named_once(snapshot_of, render):
    snapshot = snapshot_of("plain", flow_m3h=80, pumps={"min_count": 2, "standby": 1})
    assert text(render(snapshot, "comparison")).count("2 pumps in parallel + 1 standby") == 1


@pytest.mark.parametrize(("kind", "words"), [("datasheet", "1 of"), ("comparison", "found")])
def test_a_count_that_is_a_lower_bound_is_marked(snapshot_of, render, kind, words):
    cut_short = {"candidates_found": 240, "all_examined": False}
    assert f"{words} 240+" in text(render(snapshot_of("plain").model_copy(update=cut_short), kind))
