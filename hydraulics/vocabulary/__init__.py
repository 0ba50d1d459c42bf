"""What quantities and units are called in Portuguese, English and Spanish.

Catalogues, schedules and charts' axes are all read with it. A quantity is named as its field is,
with the unit that factors lead to: `flow_m3h`, `head_m`, `efficiency_pct`, `power_kw`, `npshr_m`.

>>> read_label("Capacity, U.S. g.p.m.")
Label(quantity='flow_m3h', unit='gpm', is_named=True)
>>> read_label("PIES")
Label(quantity='head_m', unit='ft', is_named=False)
>>> read_quantity("NPSH"), read_quantity("P2"), read_quantity("P1")
('npshr_m', 'power_kw', 'input_power_kw')
>>> read_unit("l/seg"), unit_factor("l/seg", "flow_m3h"), unit_factor("kW", "flow_m3h")
('L/s', 3.6, None)
"""

from hydraulics.vocabulary.labels import Label, read_label, read_quantity
from hydraulics.vocabulary.names import CATALOGUE, SCHEDULE, names_impeller
from hydraulics.vocabulary.spelling import plain, squeezed
from hydraulics.vocabulary.units import SIZES, converted, read_unit, unit_factor, unit_symbol

__all__ = [
    "CATALOGUE",
    "SCHEDULE",
    "SIZES",
    "Label",
    "converted",
    "names_impeller",
    "plain",
    "read_label",
    "read_quantity",
    "read_unit",
    "squeezed",
    "unit_factor",
    "unit_symbol",
]
