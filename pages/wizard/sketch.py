"""The sketch of an installation that is still being typed."""

from dataclasses import replace

from django.utils.safestring import SafeString

from pages.wizard.forms.parts import Part
from selection.presenting.sketch import (
    WITH_OUTLETS,
    Sketch,
    Surface,
    laid_out,
    sketch_svg,
    well_svg,
)


def draft_svg(form: Part) -> SafeString:
    site, purpose = form.parts["installation"], form.draft.data.get("application")
    if "source" not in site.parts:
        names = ("static_level_m", "dynamic_level_m", "setting_depth_m")
        static, dynamic, setting = (_typed(form.parts["well"], name) for name in names)
        levels = [_typed(each, "level_m") for each in site.rows["reservoirs"].parts]
        return well_svg(static, dynamic, setting, levels)
    return sketch_svg(
        replace(
            sketch_of_draft(site),
            has_outlets=purpose in WITH_OUTLETS,
            has_suction_pipe=purpose != "sewage" or bool(site.rows["suction"].parts),
        )
    )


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
