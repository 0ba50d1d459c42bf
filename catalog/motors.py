"""The catalogue's motors and reserve rules, as the physics takes them."""

import csv
import json
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models.signals import post_migrate
from django.dispatch import receiver
from django.utils.translation import gettext as _

from catalog.models import CatalogState, Motor, ReserveRule
from hydraulics.arrays import Floats
from hydraulics.motors import MotorRange
from hydraulics.units import CV, KW, PERCENT
from service.schemas import InputError

# What Brazilian makers sell differs from the ABNT series in these: cv, and kW on the nameplate.
_MARKET_ONLY = {175: 132, 400: 300, 450: 330, 500: 370}
_ABNT_ONLY = (425, 475, 530)


def motor_range(
    rule_code: str | None = None, revision: int | None = None, motor_list: str = "abnt"
) -> MotorRange:
    """The active motors of a list, "abnt" or "market", under the named rule or the default one."""
    ranges = _ranges(CatalogState.current_revision() if revision is None else revision, motor_list)
    if not ranges:
        raise InputError({"reserve_rule": _("The catalogue has no reserve rule.")})
    if rule_code and rule_code not in ranges:
        message = _("Must be one of {expected}.").format(expected=", ".join(ranges))
        raise InputError({"reserve_rule": message})
    return ranges[rule_code or next(iter(ranges))]


def _listed(motor_list: str) -> list[Motor]:
    """A market rating that the administrator has entered is as they left it, inactive included."""
    motors = {motor.rating_cv: motor for motor in Motor.objects.all()}
    if motor_list == "market":
        added = {cv: Motor(rating_cv=cv, rating_kw=kw) for cv, kw in _MARKET_ONLY.items()}
        motors = {cv: motor for cv, motor in (added | motors).items() if cv not in _ABNT_ONLY}
    return [motors[cv] for cv in sorted(motors) if motors[cv].active]


@lru_cache(maxsize=2)
def _ranges(revision: int, motor_list: str) -> dict[str, MotorRange]:
    motors = _listed(motor_list)
    ranges = {}
    for rule in ReserveRule.objects.prefetch_related("bands"):
        bands = list(rule.bands.all())
        ranges[rule.code] = MotorRange(
            rule=rule.name,
            ratings=_column(motors, "rating_cv") * CV,
            nameplates=_column(motors, "rating_kw") * KW,
            efficiency_2_poles=_column(motors, "efficiency_2_poles_pct") * PERCENT,
            efficiency_4_poles=_column(motors, "efficiency_4_poles_pct") * PERCENT,
            band_limits=np.nan_to_num(_column(bands, "up_to_cv") * CV, nan=np.inf),
            band_reserves=_column(bands, "reserve_pct") * PERCENT,
            band_least_ratings=_column(bands, "least_rating_cv") * CV,
            efficiency_6_poles=_column(motors, "efficiency_6_poles_pct") * PERCENT,
            efficiency_8_poles=_column(motors, "efficiency_8_poles_pct") * PERCENT,
        )
    return ranges


def _column(rows: Iterable[object], name: str) -> Floats:
    return np.array([getattr(row, name) for row in rows], dtype=float)


@receiver(post_migrate)
def seed_motors(sender: Any, **signal: Any) -> None:
    """Fill the motor and rule tables while they are empty; users' edits are never undone."""
    if sender.name != "catalog":
        return
    fixtures = files("fixtures")
    with transaction.atomic():
        if not Motor.objects.exists():
            rows = csv.DictReader((fixtures / "motors.csv").read_text("utf-8").splitlines())
            Motor.objects.bulk_create(
                Motor(**{name: float(cell) for name, cell in row.items() if cell}) for row in rows
            )
            CatalogState.touch()
        if not ReserveRule.objects.exists():
            for fields in json.loads((fixtures / "reserve_rules.json").read_text("utf-8")):
                bands = fields.pop("bands")
                rule = ReserveRule.objects.create(**fields)
                for band in bands:
                    rule.bands.create(**band)
