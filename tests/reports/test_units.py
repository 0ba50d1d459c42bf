"""A report in the reader's units. Expected figures come from the units' definitions."""

import re
from typing import get_args

import pytest
from django.core.management import call_command
from django.urls import reverse

from reports.options import KINDS, ReportOptions, ReportUnits
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from service.display_units import DEFAULTS, MEASURES
from service.schemas import InputError
from tests.reports.cases import CASES
from tests.reports.reading import pages, text
from tests.reports.test_calculation import assert_follows

AMERICAN = {"flow": "gpm", "head": "ft", "power": "hp"}
METRIC = re.compile(r".{30}(?:m³/h|[\d(] ?m\b(?![³/]))")
# Alfa's best point is 60 m³/h at 50 m, with 10.896 kW and an NPSHr of 3 m.
AT_THE_BEST_POINT = {"flow_m3h": 60, "head_m": 50, "manufacturers": ["Test Pumps"]}


def test_a_report_takes_every_unit_that_the_pages_do():
    fields = ReportUnits.model_fields
    taken = {name: set(get_args(field.annotation)) for name, field in fields.items()}
    assert taken == {name: set(measure.sizes) for name, measure in MEASURES.items()}
    assert ReportUnits().model_dump() == DEFAULTS
    with pytest.raises(InputError, match=r"units\.flow"):
        ReportOptions.parse({"units": {"flow": "ft"}})


@pytest.mark.parametrize(
    ("units", "figures"),
    [
        (AMERICAN, "264.2 gpm Head 164.0 ft .* 14.6 hp NPSHr 9.84 ft Motor 20 cv"),
        (
            {"flow": "L/s", "head": "bar", "power": "kW"},
            "16.67 L/s Head 4.90 bar .* 10.9 kW NPSHr 3.0 m Motor 15 kW.* kW on a 15 kW motor",
        ),
    ],
)
def test_the_result_is_converted(snapshot_of, render, units, figures):
    assert re.search(figures, text(render(snapshot_of("plain", **AT_THE_BEST_POINT), units=units)))


def test_a_pressure_is_that_of_the_liquid_pumped(snapshot_of, render):
    snapshot = snapshot_of("plain", liquid={"density_kg_m3": 800, "viscosity_cst": 1})
    # 800 × 9.80665 × 42 m.
    assert "Total head 329.50 kPa" in text(render(snapshot, units={"head": "kPa"}))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("case", ["reservoirs", "borehole", "fire", "nothing"])
def test_nothing_is_left_in_metres_before_the_steps(snapshot_of, render, case, kind):
    printed = text(render(snapshot_of(case), kind, units=AMERICAN))
    summary = re.split("Notation|step by step", printed)[0]
    assert METRIC.findall(summary.replace("or 3,000 m", "")) == []  # A rule's own threshold.


def test_the_steps_keep_their_units_and_say_so(snapshot_of, render):
    pdf = render(snapshot_of("line"), "calculation", units=AMERICAN)
    assert "formulas: 1 gpm = 0.22712 m³/h; 1 ft = 0.3048 m; 1 hp = 0.7457 kW." in text(pdf)
    assert re.search(r"= 51.12\d m \(167.7\d ft\)", text(pdf))
    assert "984.25 ft" in pages(pdf)[0]
    assert_follows(pdf, "en")
    assert "were chosen" not in text(render(snapshot_of("line"), "calculation"))


def test_pages_order_it_in_the_readers_units_unless_the_form_says_otherwise(pumps, client, owner):
    selection = create_selection(SelectionRequest.parse(CASES["plain"]), owner=owner)
    client.force_login(owner)
    session = client.session
    session["display_units"] = AMERICAN
    session.save()
    address = reverse("reports:order", args=[selection.pk])
    page = client.get(address)
    assert page.context["form"]["flow_unit"].value() == "gpm"
    assert "220.1\xa0gpm" in page.text.replace(",", ".")
    client.post(reverse("reports:datasheet", args=[selection.pk]))
    assert selection.reports.first().ordered.units.model_dump() == AMERICAN
    client.post(address, {"kind": "datasheet", "language": "en", "rank": 1, "flow_unit": "L/s"})
    assert selection.reports.first().ordered.units.model_dump() == AMERICAN | {"flow": "L/s"}
    assert client.get(address).context["form"]["flow_unit"].value() == "L/s"


def test_the_command_takes_them(pumps, tmp_path):
    asked = ["--flow", "50", "--head", "42", "--language", "en", "--pdf", tmp_path / "r.pdf"]
    call_command("select", *asked, "--report-units", "ft", "gpm")
    assert "Flow 220.14 gpm Total head 137.80 ft" in text((tmp_path / "r.pdf").read_bytes())
