"""The units that a reader wants results in. They last for the session."""

from collections.abc import Mapping

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from service.display_units import DEFAULTS, MEASURES, Unit, Units, activate_units
from service.measures import COLD_WATER, Fluid

__all__ = ["DisplayUnits", "Unit", "choose_units", "chosen_units", "unit_choices"]

_LABELS = {"flow": _("Flow"), "head": _("Head"), "power": _("Power")}
_SESSION_KEY = "display_units"


class DisplayUnits(Units):
    @classmethod
    def of(cls, request: HttpRequest, fluid: Fluid = COLD_WATER) -> "DisplayUnits":
        """The reader's, in which this request's warnings and checks are then worded too."""
        activate_units(units := cls.chosen(chosen_units(request), fluid))
        return units


def chosen_units(request: HttpRequest) -> dict[str, str]:
    return DEFAULTS | request.session.get(_SESSION_KEY, {})


def unit_choices(request: HttpRequest) -> list[dict[str, object]]:
    chosen = chosen_units(request)
    return [
        {"name": name, "label": _LABELS[name], "options": each.choices, "chosen": chosen[name]}
        for name, each in MEASURES.items()
    ]


def choose_units(request: HttpRequest, wanted: Mapping[str, object]) -> None:
    known = {name: wanted[name] for name in MEASURES if wanted.get(name) in MEASURES[name].sizes}
    request.session[_SESSION_KEY] = request.session.get(_SESSION_KEY, {}) | known
