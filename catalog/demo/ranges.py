"""The product ranges of three fictional manufacturers, named after Brazilian folk tales."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class ProductRange:
    """Pumps built alike. `sizes` maps a discharge nozzle to its flow and impeller diameters."""

    manufacturer: str
    prefix: str
    speeds_rpm: tuple[float, ...]
    sizes: dict[int, tuple[float, tuple[int, ...]]]
    trims: tuple[float, ...] = (0.78, 0.84, 0.89, 0.95, 1)
    stages: tuple[int, ...] = (1,)
    efficiency_points: float = 0
    droop: float = 0
    price_factor: float = 1
    attributes: dict[str, Any] = field(default_factory=dict)
    # The prefix of the series whose hydraulics it shares.
    curves_of: str = ""


IARA, CURUPIRA, BOITATA = "Demo Iara", "Demo Curupira", "Demo Boitatá"

_STANDARD = {
    "pump_type": "end-suction",
    "impeller_type": "closed",
    "seal": "mechanical",
    "max_temperature_c": 105,
}
_PROCESS = _STANDARD | {"max_temperature_c": 160}
_MONOBLOC = _STANDARD | {"close_coupled": True, "max_temperature_c": 70}
_PACKED = _STANDARD | {"seal": "packing", "max_temperature_c": 80}
_MULTISTAGE = {"pump_type": "multistage"}
_UNCUT = {"published_diameters_only": True}

SERIES = (
    ProductRange(
        IARA,
        "N",
        (1750, 3500),
        {
            25: (8, (105, 130, 165)),
            32: (16, (130, 165, 205)),
            40: (30, (130, 165, 205, 260)),
            50: (56, (130, 165, 205, 260)),
            65: (105, (140, 170, 210, 260)),
            80: (190, (175, 215, 265)),
            100: (320, (225, 275)),
        },
        attributes=_STANDARD,
    ),
    ProductRange(
        IARA,
        "NG",
        (1750,),
        {
            100: (160, (325, 405)),
            125: (280, (220, 270, 330, 410, 510)),
            150: (480, (280, 340, 415, 515)),
            200: (820, (355, 430, 530)),
        },
        attributes=_STANDARD,
    ),
    ProductRange(
        CURUPIRA,
        "MB",
        (3500,),
        {
            20: (2.6, (78, 98)),
            25: (5, (80, 100, 122)),
            32: (11, (88, 112, 140, 175)),
            40: (22, (112, 142, 180)),
            50: (42, (118, 148, 185)),
        },
        trims=(0.8, 0.87, 0.94, 1),
        efficiency_points=-2,
        price_factor=0.7,
        attributes=_MONOBLOC,
    ),
    ProductRange(
        CURUPIRA,
        "SA",
        (3500,),
        {40: (18, (125, 155)), 50: (38, (135, 168))},
        trims=(0.82, 0.88, 0.94, 1),
        efficiency_points=-7,
        droop=0.12,
        price_factor=0.75,
        attributes=_MONOBLOC | _UNCUT | {"impeller_type": "semi-open"},
    ),
    ProductRange(
        CURUPIRA,
        "ME",
        (3500,),
        {20: (2.4, (76,)), 25: (4.6, (84,)), 32: (9, (98,)), 40: (17, (112,))},
        trims=(0.86, 0.93, 1),
        stages=(2, 3, 4, 5, 6, 8, 10, 12),
        efficiency_points=3,
        price_factor=0.8,
        attributes=_MONOBLOC | _MULTISTAGE,
    ),
    # For 50 Hz, in two materials: at 60 Hz they run only at a speed that is not published.
    *(
        ProductRange(
            IARA,
            prefix,
            (2900,),
            {50: (30, (118,)), 80: (52, (140,))},
            trims=(1,),
            stages=(2, 4, 6),
            efficiency_points=5,
            price_factor=price_factor,
            attributes=_STANDARD | _MULTISTAGE | _UNCUT,
            curves_of="V",
        )
        for prefix, price_factor in (("V", 1.2), ("VX", 1.8))
    ),
    ProductRange(
        BOITATA,
        "P",
        (1750, 3500),
        {
            32: (22, (150, 188)),
            40: (41, (150, 188, 235)),
            50: (77, (150, 188, 235)),
            80: (142, (158, 192, 240)),
            100: (250, (200, 245)),
        },
        efficiency_points=1,
        price_factor=1.45,
        attributes=_PROCESS,
    ),
    ProductRange(
        BOITATA,
        "RA",
        (1750,),
        {50: (28, (200,)), 80: (70, (215, 290)), 100: (150, (250, 330)), 150: (360, (310,))},
        trims=(0.8, 0.87, 0.94, 1),
        efficiency_points=-9,
        price_factor=1.3,
        attributes=_PACKED | {"impeller_type": "open"},
    ),
    ProductRange(
        BOITATA,
        "BP",
        (1750,),
        {150: (380, (365, 460)), 200: (640, (305, 375, 470)), 250: (1120, (325, 390, 470, 545))},
        efficiency_points=1,
        price_factor=1.7,
        attributes=_PACKED | {"double_suction": True, "pump_type": "split-case"},
    ),
    ProductRange(
        BOITATA,
        "AP",
        (1750, 3500),
        {32: (13, (135,)), 40: (28, (150,)), 50: (60, (172,))},
        trims=(0.84, 0.92, 1),
        stages=(2, 3, 4, 5),
        price_factor=1.3,
        attributes=_PROCESS | _MULTISTAGE,
    ),
    ProductRange(
        BOITATA,
        "H",
        (1160, 1750),
        {200: (430, (195, 225)), 250: (700, (215, 235, 258)), 300: (1080, (240, 262, 292))},
        trims=(0.9, 0.95, 1),
        price_factor=1.1,
        attributes=_PACKED | _UNCUT | {"impeller_type": "semi-open"},
    ),
)
