"""From the pipes that a user lists to pipes with a bore, a wall and fittings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from django.utils.translation import gettext as _

from catalog.models import Fitting, PipeMaterial, PipeSize
from catalog.pipes import PipeCatalogue, pipe_catalogue
from hydraulics import pipe_sizing
from hydraulics.arrays import known
from hydraulics.circuits import Line
from hydraulics.pipes import (
    DarcyWeisbach,
    FairWhippleHsiao,
    HazenWilliams,
    Pipe,
    StatedFactor,
    Wall,
)
from hydraulics.units import MM
from selection.duty.derating import class_derating
from selection.duty.liquid import Pumped
from selection.schema.installation import FittingInput, FittingMethod, Friction, PipeInput, Sizing
from selection.schema.line_design import ClassDerating, FittingDesign
from service.notices import Notice, notice
from service.schemas import InputError

Item = TypeVar("Item")
# Colebrook's equation was drawn up to 5 % of the bore; far past that it means nothing.
MAX_RELATIVE_ROUGHNESS = 0.1
# Fair-Whipple-Hsiao's smooth pipe is plastic or copper. Steel, iron and concrete are rough.
_SMOOTH_UP_TO_MM, _SMOOTH_FROM_C = 0.02, 140


@dataclass(frozen=True)
class LaidPipe:
    """A user's pipe with everything looked up, when new and when aged."""

    given: PipeInput
    material: PipeMaterial | None
    size: PipeSize | None
    fittings: list[FittingDesign]
    new: Pipe
    aged: Pipe
    derating: ClassDerating | None = None
    # It is plastic, and the liquid is neither water nor of a stated temperature.
    is_taken_as_cold: bool = False

    def when(self, aged: bool, running: int | None = None) -> Pipe:
        """With another number of pumps `running` in parallel than it was laid for, if given."""
        pipe = self.aged if aged else self.new
        if running and self.given.per_pump:
            return replace(pipe, count=self.given.parallel_count * running)
        return pipe

    @property
    def pressure_class_bar(self) -> float | None:
        """At the liquid's temperature. None if it is unknown, or the pipe is unfit."""
        if self.derating:
            return self.derating.class_bar
        return _cold_class_bar(self.given, self.material, self.size)


def _cold_class_bar(
    given: PipeInput, material: PipeMaterial | None, size: PipeSize | None
) -> float | None:
    """With a bore that its material does not list, the lowest class that it does."""
    sizes = [size] if size else material.sizes.all() if material else []
    listed = [each.pressure_class_bar or 0 for each in sizes]
    return given.pressure_class_bar or min(listed, default=0) or None


def line_of(
    pipes: Iterable[LaidPipe], aged: bool, flow: float | None, running: int | None = None
) -> Line:
    return Line(tuple(pipe.when(aged, running) for pipe in pipes), flow or Line.anchor_flow)


def bresse_k(sizing: Sizing) -> float:
    hours = sizing.hours_per_day
    return pipe_sizing.part_day_bresse_k(hours) if hours else sizing.bresse_k


def choose_friction(
    asked: Friction | None, pumped: Pumped, pipes: Sequence[PipeInput], path: str
) -> Friction:
    """Unless asked: the formula whose coefficient the user gave, else the one for the liquid."""
    if asked == "hazen-williams" and not pumped.properties.is_water:
        problem = _("Hazen-Williams holds for water only: use Darcy-Weisbach.")
        raise InputError({f"{path}.friction": problem})
    if asked == "fair-whipple-hsiao" and not pumped.properties.is_water:
        problem = _("Fair-Whipple-Hsiao holds for water only: use Darcy-Weisbach.")
        raise InputError({f"{path}.friction": problem})
    if pipes and all(pipe.friction_factor is not None for pipe in pipes):
        return "darcy-weisbach"
    gave_c = any(pipe.hazen_williams_c for pipe in pipes)
    gave_roughness = any(pipe.roughness_mm is not None for pipe in pipes)
    suits_c = pumped.is_cold_water if gave_c == gave_roughness else gave_c
    return asked or (
        "hazen-williams" if suits_c and pumped.properties.is_water else "darcy-weisbach"
    )


@dataclass(frozen=True)
class Piping:
    """The choices that hold for all pipes of a request. Sizes are suggested only for a `flow`."""

    pumped: Pumped
    friction: Friction
    fitting_method: FittingMethod
    flow: float | None = None
    sizing: Sizing = field(default_factory=Sizing)
    catalogue: PipeCatalogue = field(default_factory=pipe_catalogue)
    pumps_in_parallel: int = 1

    def lay(
        self, pipes: Sequence[PipeInput], path: str, *, feeding: LaidPipe | None = None
    ) -> list[LaidPipe]:
        """`feeding` is the first discharge pipe, when these are the suction."""
        return [self._lay(pipe, f"{path}.{index}", feeding) for index, pipe in enumerate(pipes)]

    def _lay(self, pipe: PipeInput, path: str, feeding: LaidPipe | None) -> LaidPipe:
        material = size = None
        if pipe.material:
            material = _by_code(self.catalogue.materials, pipe.material, f"{path}.material")
        if material and not pipe.inner_diameter_mm:
            size = self._size(pipe, material, f"{path}.nominal_mm", feeding)
        bore = (size.inner_diameter_mm if size else pipe.inner_diameter_mm or 0) * MM
        fittings = [
            self._fitting(fitting, material, bore, f"{path}.fittings.{index}.code")
            for index, fitting in enumerate(pipe.fittings)
        ]
        length = pipe.length_m + sum(f.count * (f.equivalent_length_m or 0) for f in fittings)
        k = sum(fitting.count * (fitting.k or 0) for fitting in fittings)
        new, aged = (
            Pipe(length, bore, wall, k, self._count(pipe))
            for wall in self._walls(pipe, material, bore, path)
        )
        liquid, cold_class = self.pumped.properties, _cold_class_bar(pipe, material, size)
        derating = class_derating(self.catalogue, pipe.material, cold_class, liquid.temperature_c)
        is_unknown = liquid.temperature_c is None and not liquid.is_water
        as_cold = is_unknown and pipe.material in self.catalogue.class_factors
        return LaidPipe(pipe, material, size, fittings, new, aged, derating, as_cold)

    def _count(self, pipe: PipeInput) -> int:
        return pipe.parallel_count * (self.pumps_in_parallel if pipe.per_pump else 1)

    def _size(
        self, pipe: PipeInput, material: PipeMaterial, path: str, feeding: LaidPipe | None
    ) -> PipeSize:
        sizes = {size.nominal_mm: size for size in material.sizes.all()}
        if pipe.nominal_mm in sizes:
            return sizes[pipe.nominal_mm]
        if pipe.nominal_mm or not self.flow:
            problem = _("Choose a size of this material: {sizes}.")
            raise InputError({path: problem.format(sizes=", ".join(map(str, sizes)))})
        by_bore = {size.inner_diameter_mm * MM: size for size in sizes.values()}
        bore = self._suggested_bore(list(by_bore), self.flow, self._count(pipe), feeding)
        if bore is None:
            problem = _("No size of this material carries the flow within the velocity limit.")
            raise InputError({path: problem})
        return by_bore[bore]

    def _suggested_bore(
        self, bores: list[float], total_flow: float, count: int, feeding: LaidPipe | None
    ) -> float | None:
        flow = total_flow / count
        if feeding is None:
            economic = pipe_sizing.bresse_diameter(flow, bresse_k(self.sizing))
            least = pipe_sizing.bore_for_velocity(flow, self.sizing.max_discharge_velocity_m_s)
            return pipe_sizing.discharge_bore(bores, economic, least)
        same_area = feeding.new.bore * (feeding.new.count / count) ** 0.5
        least = pipe_sizing.bore_for_velocity(flow, self.sizing.max_suction_velocity_m_s)
        return pipe_sizing.suction_bore(bores, same_area, least)

    def _fitting(
        self, given: FittingInput, material: PipeMaterial | None, bore: float, path: str
    ) -> FittingDesign:
        listed = _by_code(self.catalogue.fittings, given.code, path) if given.code else None
        length, k, diameters = given.equivalent_length_m, given.k, None
        own = None
        if listed and length is None and k is None:
            if self.fitting_method == "k":
                k = listed.k
            elif material and (own := self._own_length(listed, material, bore)) is not None:
                length = own
            else:
                diameters, length = listed.length_diameters, listed.length_diameters * bore
        return FittingDesign(
            code=given.code,
            name_en=given.name or (listed.name_en if listed else ""),
            name_pt=given.name or (listed.name_pt if listed else ""),
            count=given.count,
            length_diameters=diameters,
            equivalent_length_m=length,
            k=k,
            by_material=own is not None,
        )

    def _own_length(self, fitting: Fitting, material: PipeMaterial, bore: float) -> float | None:
        """From the material's own table, between two neighbouring sizes that are both in it."""
        sizes = sorted(material.sizes.all(), key=lambda size: size.inner_diameter_mm)
        bores = [size.inner_diameter_mm * MM for size in sizes]
        lengths = [self.catalogue.fitting_lengths.get((fitting.pk, size.pk)) for size in sizes]
        if bore in bores:
            return lengths[bores.index(bore)]
        if not sizes:
            return None
        return known(np.interp(bore, bores, np.array(lengths, dtype=float), np.nan, np.nan))

    def _walls(
        self, pipe: PipeInput, material: PipeMaterial | None, bore: float, path: str
    ) -> list[Wall]:
        """The wall when new and when aged."""
        if pipe.friction_factor is not None:
            return [StatedFactor(pipe.friction_factor)] * 2
        if self.friction == "fair-whipple-hsiao":
            return [FairWhippleHsiao(_is_rough(pipe, material))] * 2
        if self.friction == "hazen-williams":
            name = "hazen_williams_c"
            new, aged = _new_and_aged(pipe, material, name, path)
            _refuse_if_smoother(aged > new, f"{path}.aged_{name}")
            return [HazenWilliams(new), HazenWilliams(aged)]
        new, aged = _new_and_aged(pipe, material, "roughness_mm", path)
        _refuse_if_smoother(aged < new, f"{path}.aged_roughness_mm")
        if aged * MM > MAX_RELATIVE_ROUGHNESS * bore:
            name = "roughness_mm" if aged == new else "aged_roughness_mm"
            raise InputError({f"{path}.{name}": _("Must be under a tenth of the bore.")})
        return [DarcyWeisbach(each * MM, self.pumped.liquid.viscosity) for each in (new, aged)]


def _is_rough(pipe: PipeInput, material: PipeMaterial | None) -> bool:
    """A pipe of which nothing is said is smooth, as in the formula's usual form."""
    if pipe.wall:
        return pipe.wall == "rough"
    if pipe.roughness_mm is not None:
        return pipe.roughness_mm > _SMOOTH_UP_TO_MM
    if material:
        return material.roughness_mm > _SMOOTH_UP_TO_MM
    return (pipe.hazen_williams_c or _SMOOTH_FROM_C) < _SMOOTH_FROM_C


def wall_warnings(pipes: Iterable[LaidPipe]) -> list[Notice]:
    said = ("wall", "material", "roughness_mm", "hazen_williams_c")
    is_assumed = any(
        isinstance(pipe.new.friction, FairWhippleHsiao)
        and all(getattr(pipe.given, name) is None for name in said)
        for pipe in pipes
    )
    return [notice("pipe_taken_as_smooth")] if is_assumed else []


def _new_and_aged(
    pipe: PipeInput, material: PipeMaterial | None, name: str, path: str
) -> tuple[float, float]:
    """A coefficient that the user states does not age, unless the aged one is stated too."""
    new, aged = getattr(pipe, name), getattr(pipe, f"aged_{name}")
    if new is not None:
        return new, new if aged is None else aged
    if material is None:
        raise InputError({f"{path}.{name}": _("Give this coefficient or a material.")})
    return getattr(material, name), getattr(material, f"aged_{name}") if aged is None else aged


def _refuse_if_smoother(smoother: bool, path: str) -> None:
    if smoother:
        raise InputError({path: _("Aged pipe cannot be smoother than new pipe.")})


def _by_code(items: Mapping[str, Item], code: str, path: str) -> Item:
    if code not in items:
        problem = _("Unknown code. Choose one of: {codes}.")
        raise InputError({path: problem.format(codes=", ".join(items))})
    return items[code]
