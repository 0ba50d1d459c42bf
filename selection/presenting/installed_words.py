"""An installed pump and what its replacement saves, in a sentence each."""

from django.utils.translation import gettext as _

from selection.presenting.formatting import amount, number
from selection.schema.installed import ReplacedPump, Saving
from service.numbers import UNKNOWN, format_number

# Under this many years, a payback is told in months.
_IN_MONTHS = 2


def payback(saving: Saving) -> str:
    if saving.saved_pct is not None and saving.saved_pct <= 0:
        return _("never")
    if (years := saving.payback_years) is None:
        return UNKNOWN
    if years < _IN_MONTHS:
        return _("{months} months").format(months=format_number(years * 12))
    return _("{years} years").format(years=format_number(years))


def measured_text(old: ReplacedPump) -> str:
    text = _(
        "Installed pump, as measured: {flow} at {head}, {efficiency} efficient, drawing {power}"
    )
    return text.format(
        flow=amount(old.readings.flow_m3h, "m³/h"),
        head=amount(old.head_m, "m"),
        efficiency=amount(old.efficiency_pct, "%"),
        power=amount(old.readings.input_power_kw, "kW"),
    )


def saving_text(saving: Saving, currency: str) -> str:
    """It names what is missing for the next figure."""
    if saving.saved_pct is None:
        return _("Saving unknown: this pump's power is not published")
    share = amount(abs(saving.saved_pct), "%")
    if saving.saved_pct <= 0:
        return _("No saving: the new pump would use {share} more energy").format(share=share)
    figures = {
        "share": share,
        "energy": amount(saving.saved_kwh_per_year, "kWh", 0),
        "money": f"{currency}\xa0{number(saving.saved_per_year, 0)}",
        "investment": f"{currency}\xa0{number(saving.investment, 0)}",
        "payback": payback(saving),
    }
    if saving.saved_per_year is None:
        text = _(
            "The new pump saves {share} of the energy; "
            "a yearly saving needs running hours and a tariff"
        )
    elif saving.payback_years is None:
        text = _(
            "The new pump saves {money} a year ({energy}, {share}); "
            "a payback needs its price and the installation cost"
        )
    else:
        text = _(
            "The new pump saves {money} a year ({energy}, {share}), "
            "which repays {investment} in {payback}"
        )
    return text.format(**figures)
