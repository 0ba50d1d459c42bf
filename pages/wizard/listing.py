"""Sorting and filtering the pumps that a selection lists. Their ranks stay as they are."""

from collections.abc import Callable, Container
from typing import Any

import numpy as np
from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from hydraulics.similarity import PREFERRED_FLOW_PCT
from pages.wizard.forms.fields import Choice, number, quantity
from selection.presenting.formatting import rating_cv
from selection.schema.snapshot import Candidate, Snapshot
from service.measures import POWER_CV

Figure = Callable[[Candidate], Any]
FIGURES: dict[str, Figure] = {
    "rank": lambda pump: pump.rank,
    "name": lambda pump: (pump.family.manufacturer.casefold(), pump.family.name.casefold()),
    "efficiency": lambda pump: pump.efficiency_pct,
    "power": lambda pump: pump.shaft_power_kw,
    "motor": lambda pump: pump.motor and pump.motor.rating_cv,
    "npsh": lambda pump: pump.npshr_m,
    "bep": lambda pump: pump.bep_flow_pct,
    "energy": lambda pump: pump.energy and pump.energy.kwh_per_year,
    "price": lambda pump: pump.price,
    "cost": lambda pump: pump.energy and pump.energy.life_cycle_cost,
    "score": lambda pump: pump.score,
}
BEST_WHEN_HIGH = ("efficiency", "score")
# Of a curve's highest value: two tracings of one curve differ by less.
_SAME_CURVE = 0.01


class Listing(forms.Form):
    manufacturer = Choice(_("Manufacturer"))
    poles = Choice(_("Motor poles"))
    min_efficiency = number(_("Efficiency from"), "%")
    max_motor = quantity(_("Motor up to"), POWER_CV)
    preferred = forms.BooleanField(label=_("Only in the preferred region"), required=False)
    sort = Choice(_("Sort by"), widget=forms.HiddenInput)

    def __init__(self, data: QueryDict, snapshot: Snapshot) -> None:
        super().__init__(data)
        self.candidates = snapshot.candidates
        makers = sorted({pump.family.manufacturer for pump in self.candidates})
        poles = sorted({pump.poles for pump in self.candidates})
        for name, values in (("manufacturer", makers), ("poles", poles)):
            options = [("", _("Any")), *((value, value) for value in values)]
            self.fields[name].offer(options)  # type: ignore[attr-defined]
        self.full_clean()

    @property
    def order(self) -> str:
        """A key of FIGURES, after a minus sign if descending."""
        asked = self.cleaned_data["sort"] or ""
        return asked if asked.removeprefix("-") in FIGURES else "rank"

    @property
    def is_filtered(self) -> bool:
        return any(value for name, value in self.cleaned_data.items() if name != "sort")

    def pumps(self) -> list[Candidate]:
        """A pump whose figure is unknown fails a filter on it, and sorts last either way."""
        figure = FIGURES[self.order.removeprefix("-")]
        kept = [pump for pump in self.candidates if self._keeps(pump)]
        known = [pump for pump in kept if figure(pump) is not None]
        known.sort(key=figure, reverse=self.order.startswith("-"))
        return known + [pump for pump in kept if figure(pump) is None]

    def _keeps(self, pump: Candidate) -> bool:
        asked = self.cleaned_data.get
        motor, (low, high) = asked("max_motor"), PREFERRED_FLOW_PCT
        return all(
            (
                asked("manufacturer") in (None, "", pump.family.manufacturer),
                asked("poles") in (None, "", pump.poles),
                (pump.efficiency_pct or 0) >= (asked("min_efficiency") or 0),
                not motor or (pump.motor and _rating(pump, motor.unit) <= motor.number),
                not asked("preferred") or low <= (pump.bep_flow_pct or 0) <= high,
            )
        )


def _rating(pump: Candidate, unit: str) -> float:
    """As on the nameplate, where kW are labels and hp are cv."""
    assert pump.motor
    return pump.motor.rating_kw if unit == "kW" else round(pump.motor.rating_cv, 2)


def with_twins(
    pumps: list[Candidate], marked: Container[int] = ()
) -> list[tuple[Candidate, list[Candidate]]]:
    """One row for the models that share a build and its curves, such as one in two materials.

    A pump whose rank is `marked` keeps a row of its own.
    """
    rows: list[tuple[Candidate, list[Candidate]]] = []
    for pump in pumps:
        twins = next((twins for first, twins in rows if _are_twins(first, pump)), None)
        if twins is None or pump.rank in marked:
            rows.append((pump, []))
        else:
            twins.append(pump)
    return rows


def _are_twins(one: Candidate, other: Candidate) -> bool:
    def build(pump: Candidate) -> tuple[object, ...]:
        size = pump.diameter_mm, pump.stages, pump.poles, pump.group, rating_cv(pump.motor)
        return pump.family.manufacturer, *size, pump.is_sound, pump.ranks_later

    if one.family.id == other.family.id or build(one) != build(other):
        return False
    for name in ("flow_m3h", "head_m", "efficiency_pct", "npshr_m"):
        ours, theirs = (np.array(getattr(pump.curve, name), float) for pump in (one, other))
        if ours.shape != theirs.shape or np.isnan(ours).all() != np.isnan(theirs).all():
            return False
        if (np.abs(ours - theirs) > _SAME_CURVE * np.fmax.reduce(ours)).any():
            return False
    return True
