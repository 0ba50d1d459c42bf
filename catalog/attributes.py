"""Each attribute of a family or an impeller, declared once.

The record, import, export, audit, API schema and admin forms follow from these lines. The label,
length and choices are those of the model field of the same name, and the unit is the name's ending.
docs/architecture.md has the recipe for adding one.
"""

# ruff: noqa: RUF009 - `declare` returns a dataclass field.

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args

from hydraulics.vocabulary.names import FAMILY_NAMES
from hydraulics.vocabulary.words import FLAGS, IMPELLER_TYPES, KINDS, PHASES, PUMP_TYPES

SPEEDS_RPM, DIAMETERS_MM, _NOZZLES_MM = (50, 50_000), (20, 10_000), (5, 10_000)
_STATUS = {
    **dict.fromkeys(("active", "ativo", "ativa", "activo", "activa", "emlinha"), True),
    **FLAGS,
    **dict.fromkeys(
        ("inactive", "inativo", "inativa", "inactivo", "retired", "foradelinha"), False
    ),
    **dict.fromkeys(("discontinued", "descontinuado", "descontinuada", "desativada"), False),
}
_LIMIT: dict[str, Any] = {"section": "limits", "description": "The maker's stated limit."}


@dataclass(frozen=True)
class Attribute:
    # Its place in an exported table, from 1. Scripts count columns, so a new one goes last.
    column: int
    # Headers that mean it besides its own name, between commas. An impeller's first is English.
    headers: str
    # For a number: the lowest and highest value that the audit accepts.
    range: tuple[float, float] | None = None
    default: Any = None
    # For a choice: each spelling that a cell may have, to its value.
    words: Mapping[str, Any] | None = None
    # In the OpenAPI document.
    description: str | None = None
    # Of a family's form in the admin.
    section: Literal["general", "construction", "limits"] = "construction"
    # Whether a cell that cannot be read is left out with a note, and does not refuse the file.
    is_optional: bool = False
    # Whether files write 0 for "not published".
    zero_is_blank: bool = False
    # Filled in from the field's annotation.
    value_type: type = bool

    def stored(self, value: Any) -> Any:
        """A cell's or a form's value, in the type that the record holds."""
        if value is None or self.value_type not in (Decimal, int):
            return value
        return int(value) if self.value_type is int else Decimal(f"{value:.2f}")


def declare(*args: Any, **kwargs: Any) -> Any:
    """A record's field. It takes the arguments of `Attribute`."""
    attribute = Attribute(*args, **kwargs)
    return field(default=attribute.default, metadata={"attribute": attribute})


@dataclass
class ImpellerAttributes:
    # Its other headers are in `hydraulics.vocabulary`, which must tell it from a shaft power.
    factory_motor_cv: float | None = declare(
        11, "factory motor", (0.01, 100_000), zero_is_blank=True
    )
    price: Decimal | None = declare(
        12,
        "price,preço,precio,unit price,preço unitário,precio unitario,list price,"
        "preço de lista,preço de tabela,preço de venda,precio de lista,precio de venta,net price,"
        "sale price,selling price,valor r,valor unitário,pvp",
        (0.01, 9_999_999_999),
        zero_is_blank=True,
    )
    min_flow_m3h: float | None = declare(
        33,
        "min flow,qmin,minimum continuous flow,vazão mínima contínua,mcsf,"
        "caudal mínimo continuo,minimum continuous stable flow",
        (0.001, 1_000_000),
        description="The maker's minimum continuous flow.",
        zero_is_blank=True,
    )
    voltage: str = declare(
        34,
        "voltage,tensão,tensión,voltagem,voltaje,volts,rated voltage,motor voltage",
        default="",
        description="Of the factory motor, as are the phases.",
    )
    phases: int | None = declare(
        35,
        "phases,phase,fases,fase,number of phases,número de fases,motor phases",
        words=PHASES,
        is_optional=True,
    )
    service_factor: float | None = declare(
        36,
        "service factor,fator de serviço,factor de servicio,fs,sf,motor service factor,"
        "fator de serviço do motor,factor de servicio del motor,service factor sf,"
        "fator de serviço fs,factor de servicio fs,fattore di servizio,motor sf,fs motor",
        (1, 2),
        description="The factory motor may give its rating times this.",
        zero_is_blank=True,
    )
    # With `price`, `voltage` and `phases`, these make an item: see `catalog.items`.
    sku: str = declare(
        37,
        "item code,code,part number,part no,product code,order code,article number,código do item,"
        "código do produto,código del artículo,código de producto,referência,ref",
        default="",
        description="The code to order it by.",
    )
    material: str = declare(
        38, "material,materials,materiais,materiales,material de construção", default=""
    )
    stock: int | None = declare(
        39,
        "stock,in stock,estoque,em estoque,saldo,existencias,quantity in stock,"
        "qty in stock,quantidade em estoque,estoque un,stock units",
        (0, 1_000_000_000),
        description="Units on hand.",
        is_optional=True,
    )
    lead_time_days: int | None = declare(
        40,
        ",".join(
            f"{name} {unit}".strip()
            for names, units in (
                (("lead time", "delivery time"), ("", "days", "working days", "weeks")),
                (("prazo", "prazo de entrega"), ("", "dias", "dias úteis", "semanas")),
                (("plazo", "plazo de entrega"), ("", "días", "días hábiles", "semanas")),
            )
            for name in names
            for unit in units
        ),
        (0, 3_650),
        description="In calendar days.",
        is_optional=True,
    )
    price_date: date | None = declare(
        41,
        "price date,date of price,data do preço,data da tabela,fecha del precio,valid from,"
        "vigência,price list date",
        is_optional=True,
    )


@dataclass
class FamilyAttributes:
    kind: str = declare(14, "tipo de fluxo,tipo de flujo", default="radial", words=KINDS)
    impeller_type: str = declare(
        15, FAMILY_NAMES["impeller_type"], default="", words=IMPELLER_TYPES
    )
    seal: str = declare(16, "vedação,selo,sello,selagem", default="")
    suction_nozzle_mm: float | None = declare(
        17,
        "suction nozzle,suction,sucção,bocal de sucção,succión,aspiración,"
        "suction diameter,suction size,dna,suction nozzle diameter",
        _NOZZLES_MM,
    )
    discharge_nozzle_mm: float | None = declare(
        18,
        "discharge nozzle,recalque,bocal de recalque,impulsión,outlet,"
        "discharge diameter,discharge size,dnm,discharge nozzle diameter,diâmetro de elevação",
        _NOZZLES_MM,
    )
    close_coupled: bool = declare(19, "monobloco,monobloque,monoblock", default=False)
    double_suction: bool = declare(20, "dupla sucção,sucção dupla,doble succión", default=False)
    published_diameters_only: bool = declare(
        21, FAMILY_NAMES["published_diameters_only"], default=False, section="limits"
    )
    min_diameter_mm: float | None = declare(
        22,
        "min diameter,diâmetro mínimo,min impeller diameter,minimum diameter",
        DIAMETERS_MM,
        **_LIMIT,
    )
    min_speed_rpm: float | None = declare(
        23, "min speed,minimum speed,rotação mínima", SPEEDS_RPM, **_LIMIT
    )
    max_speed_rpm: float | None = declare(
        24, "max speed,maximum speed,rotação máxima", SPEEDS_RPM, **_LIMIT
    )
    max_temperature_c: float | None = declare(
        25,
        "max temperature,maximum temperature,temperatura máxima,"
        "max liquid temperature,max operating temperature",
        (-273, 1_000),
        **_LIMIT,
    )
    max_pressure_bar: float | None = declare(
        26,
        "max pressure,maximum pressure,pressão máxima,max working pressure",
        (0.01, 2_000),
        **_LIMIT,
    )
    source: str = declare(
        27, "data source,fonte,fonte dos dados,fuente", default="", section="general"
    )
    active: bool = declare(
        28, "ativo,ativa,activo,activa,situação", default=True, words=_STATUS, section="general"
    )
    # Release 1.0.0 takes those above by position, so later ones go below.
    _: KW_ONLY
    pump_type: str = declare(
        30, FAMILY_NAMES["pump_type"], default="", words=PUMP_TYPES, is_optional=True
    )
    body_diameter_mm: float | None = declare(
        31, "body diameter,diâmetro do corpo,diámetro del cuerpo,max body diameter", DIAMETERS_MM
    )
    free_passage_mm: float | None = declare(
        32,
        "free passage,passagem livre,paso libre,passagem de sólidos,paso de sólidos,"
        "solids passage,max solids size,max solids diameter,solids size,solids diameter,"
        "sphere size,solids handling",
        (0.1, 2_000),
        zero_is_blank=True,
    )


def _declared_in(record_type: Any) -> dict[str, Attribute]:
    return {
        each.name: replace(
            each.metadata["attribute"], value_type=(*get_args(each.type), each.type)[0]
        )
        for each in fields(record_type)
    }


OF_FAMILY, OF_IMPELLER = _declared_in(FamilyAttributes), _declared_in(ImpellerAttributes)
# With two columns that are stored elsewhere: on the manufacturer, and among the findings.
ATTRIBUTES = {
    **OF_FAMILY,
    **OF_IMPELLER,
    "is_demo": Attribute(13, "demo,demonstration data,dados de demonstração"),
    "diameter_estimated": Attribute(29, "diâmetro estimado"),
}
