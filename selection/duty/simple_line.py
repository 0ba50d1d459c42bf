"""An installation in a few figures, as a schedule's row or the command's options state it."""

import math
from typing import Annotated, Any

from django.utils.translation import gettext as _
from pydantic import Field

from catalog.models import PipeMaterial
from catalog.pipes import PipeCatalogue
from hydraulics.units import INCH, MM
from hydraulics.vocabulary import squeezed, words
from selection.schema.installation import AtmosphericHead, Friction, FrictionFactor, VaporHead
from selection.schema.quantities import Level
from service.schemas import Input, InputError, Text

Length = Annotated[float, Field(ge=0.01, le=1_000_000)]
Size = Annotated[float, Field(ge=1, le=10_000)]
# 3 in is DN 75 in PVC and DN 80 in steel.
_DN_AN_INCH, _NEAR_ENOUGH = 25, 0.07


class SimpleLine(Input):
    """Levels count from the pump, or from a well's head. A size that is left out is suggested."""

    suction_lift_m: Level | None = None
    suction_length_m: Length | None = None
    suction_nominal_mm: Size | None = None
    riser_material: Text = ""
    riser_nominal_mm: Size | None = None
    pipe_material: Text = ""
    pipe_length_m: Length | None = None
    pipe_nominal_mm: Size | None = None
    outlet_level_m: Level | None = None
    outlet_pressure_bar: float = Field(0, ge=0, le=500)
    friction: Friction | None = None
    friction_factor: FrictionFactor | None = None
    atmospheric_head_m: AtmosphericHead | None = None
    vapor_head_m: VaporHead | None = None


def with_installation(data: dict[str, Any], pipes: PipeCatalogue) -> dict[str, Any]:
    """A request's `line` as its `installation`. Raises InputError, naming the line's fields."""
    data = dict(data)
    if data.get("installation") or data.get("system") or data.get("head_m") is not None:
        raise InputError({"head_m": _("Give the head, or levels and pipes, not both.")})
    well = data["well"] if isinstance(data.get("well"), dict) else None
    if well is not None and not isinstance(well.get("dynamic_level_m"), int | float):
        raise InputError({"well.dynamic_level_m": _("This field is required.")})
    try:
        line = SimpleLine.parse(data.pop("line", {}))
        site = _in_a_well(line, pipes) if well else _on_the_ground(line, pipes)
        lift = well["dynamic_level_m"] if well else -site["source"]["level_m"]
        level = _outlet_level(line, lift, data.pop("static_head_m", None))
    except InputError as error:
        raise error.under("line") from None
    site["reservoirs"] = [{"level_m": level, "pressure_bar": line.outlet_pressure_bar}]
    site |= line.model_dump(
        include={"friction", "atmospheric_head_m", "vapor_head_m"}, exclude_none=True
    )
    if (altitude := data.pop("altitude_m", None)) is not None:
        site["altitude_m"] = altitude
    return data | {"installation": site}


def _in_a_well(line: SimpleLine, pipes: PipeCatalogue) -> dict[str, Any]:
    for name in ("suction_lift_m", "suction_length_m", "suction_nominal_mm"):
        if getattr(line, name) is not None:
            raise InputError({name: _("A pump in a well has no suction pipe.")})
    own = "riser_material" if line.riser_material or not line.pipe_material else "pipe_material"
    discharge = [_pipe(line, pipes, own, "riser_nominal_mm")]
    if line.pipe_length_m or line.pipe_nominal_mm:
        own = "pipe_material" if line.pipe_material else "riser_material"
        discharge.append(_pipe(line, pipes, own, "pipe_nominal_mm", "pipe_length_m"))
    return {"discharge": discharge}


def _on_the_ground(line: SimpleLine, pipes: PipeCatalogue) -> dict[str, Any]:
    if line.riser_material or line.riser_nominal_mm:
        name = "riser_material" if line.riser_material else "riser_nominal_mm"
        raise InputError({name: _("A riser needs its well: give the casing and the depths.")})
    if line.suction_lift_m is None:
        problem = _("Required for the NPSH available: negative where the water is above the pump.")
        raise InputError({"suction_lift_m": problem})
    site: dict[str, Any] = {
        "source": {"level_m": 0 - line.suction_lift_m},
        "discharge": [_pipe(line, pipes, "pipe_material", "pipe_nominal_mm", "pipe_length_m")],
    }
    if line.suction_length_m or line.suction_nominal_mm or line.suction_lift_m > 0:
        suction = _pipe(line, pipes, "pipe_material", "suction_nominal_mm", "suction_length_m")
        site["suction"] = [suction]
    return site


def _outlet_level(line: SimpleLine, lift: float, static_head: object) -> float:
    if not isinstance(static_head, int | float):
        if line.outlet_level_m is None:
            raise InputError({"outlet_level_m": _("Give this, or the static head.")})
        return line.outlet_level_m
    level = round(static_head - lift, 6)
    if line.outlet_level_m is not None and abs(line.outlet_level_m - level) > 0.1:
        raise InputError({"outlet_level_m": _("Does not agree with the static head.")})
    return level


def _pipe(
    line: SimpleLine, pipes: PipeCatalogue, material: str, size: str, length: str = ""
) -> dict[str, Any]:
    """From the line's fields of those names. A riser's length follows from its well."""
    for name in filter(None, (length, material)):
        if not getattr(line, name):
            raise InputError({name: _("This field is required.")})
    made_of = _material(getattr(line, material), pipes, material)
    pipe: dict[str, Any] = {"material": made_of.code}
    if line.friction_factor:
        pipe["friction_factor"] = line.friction_factor
    if length:
        pipe["length_m"] = getattr(line, length)
    if stated := getattr(line, size):
        pipe["nominal_mm"] = _nominal(stated, made_of, size)
    return pipe


def _material(name: str, pipes: PipeCatalogue, field: str) -> PipeMaterial:
    spelt = {squeezed(name), squeezed(words.PIPE_MATERIALS.get(squeezed(name), name))}
    for each in pipes.materials.values():
        if not spelt.isdisjoint(map(squeezed, (each.code, each.name_en, each.name_pt))):
            return each
    problem = _("Unknown code. Choose one of: {codes}.")
    raise InputError({field: problem.format(codes=", ".join(pipes.materials))})


def _nominal(stated: float, material: PipeMaterial, field: str) -> int:
    sizes = [size.nominal_mm for size in material.sizes.all()]
    inches = stated * MM / INCH
    is_in_inches = math.isclose(4 * inches, round(4 * inches), abs_tol=1e-6)
    for size in sizes:
        is_near = math.isclose(size, inches * _DN_AN_INCH, rel_tol=_NEAR_ENOUGH)
        if size == stated or (is_in_inches and is_near):
            return size
    problem = _("Choose a size of this material: {sizes}.")
    raise InputError({field: problem.format(sizes=", ".join(map(str, sizes)))})
