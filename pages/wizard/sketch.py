"""The sketch of an installation that is still being typed."""

from pages.wizard.forms.parts import Part
from selection.sketch import Sketch, Surface, laid_out


def sketch_of_draft(installation: Part) -> Sketch:
    return laid_out(
        _typed_surface(installation.parts["source"]),
        _typed(installation, "pump_level_m") or 0,
        [_typed_surface(each) for each in installation.rows["reservoirs"].parts] or [(None, False)],
    )


def _typed(part: Part, name: str) -> float | None:
    typed = None if name in part.errors else part.cleaned_data.get(name)
    return typed.in_base() if typed else None


def _typed_surface(tank: Part) -> Surface:
    closed = bool(_typed(tank, "pressure_bar") or tank.cleaned_data.get("saturated"))
    return _typed(tank, "level_m"), closed
