"""The boxes of an offer, declared once for the reply form, its reader and the page."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

PRICE, LEAD_TIME, CONDITIONS = "unit_price", "lead_time_days", "meets_conditions"


class Column(NamedTuple):
    label: Any
    # As the form prints it. A price's is the currency.
    unit: Any = ""
    # The vocabulary's name for a figure that may come in other units.
    quantity: str = ""
    # What else a supplier may call it, between commas.
    also: str = ""
    is_optional: bool = False


COLUMNS = {
    "manufacturer": Column(_("Manufacturer"), also="maker,brand,marca", is_optional=True),
    "model": Column(_("Model"), also="pump,bomba,pump model,modelo da bomba"),
    PRICE: Column(_("Unit price"), also="price,preço,valor unitário,preço unit,precio unitario"),
    "flow_m3h": Column(_("Flow per pump"), "m³/h", "flow_m3h", "flow,vazão,q,caudal"),
    "head_m": Column(_("Head per pump"), "m", "head_m", "head,altura,altura manométrica,amt,h"),
    "efficiency_pct": Column(
        _("Pump efficiency"), "%", "efficiency_pct", "efficiency,rendimento,eficiência"
    ),
    "motor_efficiency_pct": Column(_("Motor efficiency"), "%", "efficiency_pct"),
    "motor_cv": Column(_("Motor"), "cv", "factory_motor_cv", "motor rating,potência do motor"),
    "npshr_m": Column("NPSHr", "m", "npshr_m", "npsh,npsh required,npsh requerido"),
    LEAD_TIME: Column(_("Lead time"), _("days"), also="delivery time,delivery,prazo,entrega"),
    "shaft_power_kw": Column(_("Shaft power"), "kW", "power_kw", "bhp,potência absorvida", True),
    "service_factor": Column(_("Service factor"), also="fs,sf", is_optional=True),
    "speed_rpm": Column(_("Speed"), "rpm", "speed_rpm", is_optional=True),
    "diameter_mm": Column(_("Impeller"), "mm", "diameter_mm", "diameter,diâmetro do rotor", True),
    CONDITIONS: Column(_("Meets the conditions"), _("yes/no")),
    "remarks": Column(_("Remarks"), also="notes,obs,observação,comentários", is_optional=True),
}
TEXTS = ("manufacturer", "model", "remarks")
# Above the table, each with its answer to its right.
HEADINGS = {
    "supplier": _("Supplier"),
    "contact": _("Contact"),
    "number": _("Offer number and date"),
    "valid_until": _("Offer valid until"),
    "payment": _("Payment terms"),
    "freight": _("Freight and taxes"),
}
# What starts the header of the buyer's columns, and of the answer to a requirement.
ASKED, OFFERED = _("Asked"), _("Offered")


def unit_of(field: str, currency: str) -> str:
    return currency if field == PRICE else str(COLUMNS[field].unit)


def header_of(field: str, currency: str) -> str:
    label, unit = COLUMNS[field].label, unit_of(field, currency)
    return f"{label} ({unit})" if unit else str(label)
