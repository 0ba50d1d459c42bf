"""A plastic pipe's class at the liquid's temperature."""

from collections.abc import Iterable

import numpy as np

from catalog.pipes import PipeCatalogue
from hydraulics.units import PERCENT
from selection.schema.line_design import ClassDerating
from service.notices import Notice, Term, notice


def class_derating(
    catalogue: PipeCatalogue,
    material: str | None,
    cold_class_bar: float | None,
    temperature_c: float | None,
) -> ClassDerating | None:
    """None where the class stands as it is: in metal, in the cold, or with no temperature given."""
    if not material or temperature_c is None:
        return None
    if not (factors := catalogue.class_factors.get(material)):
        return None
    temperatures, shares = zip(*factors, strict=True)
    factor = None
    if temperature_c <= temperatures[-1]:
        factor = round(float(np.interp(temperature_c, temperatures, shares)), 6)
    if factor == 1:
        return None
    return ClassDerating(
        temperature_c=temperature_c, cold_class_bar=cold_class_bar, factor=factor, factors=factors
    )


def derating_warnings(pipes: Iterable[tuple[Term, ClassDerating | None]]) -> list[Notice]:
    """Pipes that fare alike share a notice, which names the first of them."""
    found: dict[object, Notice] = {}
    for name, derating in pipes:
        if derating is None:
            continue
        figures = {"pipe": name, "temperature_c": derating.temperature_c}
        if derating.factor is None:
            limit = derating.max_temperature_c
            found.setdefault(limit, notice("pipe_too_hot", limit_c=limit, **figures))
        elif derating.class_bar:
            derated = notice(
                "pipe_class_derated",
                share_pct=round(derating.factor / PERCENT, 4),
                cold_class_bar=derating.cold_class_bar,
                class_bar=derating.class_bar,
                **figures,
            )
            found.setdefault((derating.cold_class_bar, derating.factor), derated)
    return list(found.values())
