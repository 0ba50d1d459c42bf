"""Which families are *sets*: pumps that are sold with their motor."""

from catalog.records import FamilyRecord
from catalog.schema import FamilySummary

SUBMERGED_TYPES = ("borehole", "submersible")


def is_bound_to_motor(family: FamilyRecord | FamilySummary) -> bool:
    """Whether it can have no motor but its maker's."""
    return family.close_coupled or family.pump_type in SUBMERGED_TYPES


def is_set(family: FamilyRecord) -> bool:
    """A set is offered only at the speeds that its maker publishes."""
    return is_bound_to_motor(family) or all(each.factory_motor_cv for each in family.impellers)
