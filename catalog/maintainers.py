"""The group whose members keep the catalogue, and can do nothing else in the admin."""

from typing import Any

from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db.models.signals import post_migrate
from django.dispatch import receiver

MAINTAINERS = "Catalogue maintainers"
_KEEP = ("view", "add", "change")
_PIPING = ("pipematerial", "pipesize", "classfactor", "fitting", "fittinglength")
_RIGHTS = {
    "motor": _KEEP,
    **dict.fromkeys(
        ("family", "manufacturer", "reserverule", "reserveband", *_PIPING), (*_KEEP, "delete")
    ),
}


@receiver(post_migrate)
def seed_maintainers(sender: Any, **signal: Any) -> None:
    if sender.name != "catalog":
        return
    # Django's own handler, which creates them, runs after this one.
    create_permissions(sender, verbosity=0)
    names = [f"{right}_{model}" for model, rights in _RIGHTS.items() for right in rights]
    rights = Permission.objects.filter(content_type__app_label="catalog", codename__in=names)
    Group.objects.get_or_create(name=MAINTAINERS)[0].permissions.add(*rights)
