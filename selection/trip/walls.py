"""The walls of the catalogue's pipe materials, from which a wave's speed is estimated."""

from dataclasses import dataclass

import numpy as np

from hydraulics.surge.estimates import wave_speed
from hydraulics.units import MM


@dataclass(frozen=True)
class _Walls:
    """A short-term modulus in Pa, and typical walls by bore, both in mm."""

    modulus: float
    by_bore: dict[float, float]


_PVC, _POLYETHYLENE, _STEEL, _DUCTILE_IRON = 3e9, 1e9, 207e9, 170e9
_SOLVENT_WELD = {17.0: 1.5, 21.6: 1.7, 27.8: 2.1, 35.2: 2.4, 44.0: 3.0}
_PBA_15 = {53.4: 3.3, 66.6: 4.2, 75.6: 4.7, 97.8: 6.1}
_DEFOFO = {156.4: 6.8, 204.2: 8.9, 252.0: 11.0, 299.8: 13.1}
# fmt: off
_MATERIALS = {
    "pvc": _Walls(_PVC, _SOLVENT_WELD | _PBA_15 | _DEFOFO),
    "pvc-pba": _Walls(_PVC, _PBA_15),
    "pvc-pba-12": _Walls(_PVC, {54.6: 2.7, 68.2: 3.4, 77.2: 3.9, 100.0: 5.0}),
    "pvc-pba-20": _Walls(_PVC, {51.4: 4.3, 64.4: 5.3, 72.8: 6.1, 94.4: 7.8}),
    "pvc-irrigation-40": _Walls(_PVC, {35.7: 1.2, 48.1: 1.2, 72.5: 1.5, 97.6: 2.0, 144.0: 3.0}),
    "pvc-irrigation-80": _Walls(_PVC, {46.7: 1.9, 70.5: 2.5, 94.4: 3.6}),
    "pvc-defofo": _Walls(_PVC, {108.4: 4.8} | _DEFOFO),
    "hdpe": _Walls(_POLYETHYLENE, {28.0: 2.0, 35.2: 2.4, 96.8: 6.6, 141.0: 9.5, 555.2: 37.4}),
    "steel": _Walls(_STEEL, {
        16.0: 2.65, 21.6: 2.65, 27.0: 3.35, 41.6: 3.35, 52.8: 3.75, 81.4: 3.75, 105.3: 4.5,
        155.1: 5.0,
    }),
    "steel-sch40": _Walls(_STEEL, {
        15.8: 2.77, 26.6: 3.38, 52.5: 3.91, 62.7: 5.16, 102.3: 6.02, 154.1: 7.11, 202.7: 8.18,
        303.2: 10.31, 381.0: 12.7, 477.8: 15.09, 575.0: 17.48,
    }),
    # The iron alone: its cement lining is left out.
    "ductile-iron": _Walls(_DUCTILE_IRON, {
        80: 6.0, 152: 6.0, 203.4: 6.3, 305.6: 7.2, 402.8: 8.1, 605.2: 9.9, 806.6: 11.7,
        1009.0: 13.5, 1212.4: 15.3,
    }),
}
# fmt: on


def has_known_wall(material: str | None) -> bool:
    return material in _MATERIALS


def estimated_wave_speed(material: str, bore: float, density: float) -> float:
    """For water, with `bore` in m. One that is not listed takes the proportions of the nearest."""
    walls = _MATERIALS[material]
    shares = [wall / listed for listed, wall in walls.by_bore.items()]
    wall = bore * float(np.interp(bore / MM, list(walls.by_bore), shares))
    return wave_speed(bore, wall, walls.modulus, density)
