"""What lets every process notice a catalogue change and catch up quickly."""

import secrets

from django.db import connection, models


def new_stamp() -> int:
    """Random, not counted, so that a restored or rolled-back database never reuses one."""
    return secrets.randbits(62)


class CatalogState(models.Model):
    """A single row, whose revision changes with every change to the catalogue."""

    revision = models.BigIntegerField(default=new_stamp)
    has_held_pumps = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"revision {self.revision}"

    @classmethod
    def current_revision(cls) -> int:
        with connection.cursor() as cursor:  # Through the ORM, this is a tenth of a search.
            cursor.execute(f"SELECT revision FROM {cls._meta.db_table} WHERE id = 1")
            row = cursor.fetchone()
        return row[0] if row else 0

    @classmethod
    def touch(cls, **fields: bool) -> None:
        if not cls.objects.filter(pk=1).update(revision=new_stamp(), **fields):
            cls.objects.update_or_create(pk=1, defaults={"revision": new_stamp(), **fields})


class CompiledFamily(models.Model):
    """A family's curves as the search's arrays. A cache: a missing or stale row is rebuilt."""

    family = models.OneToOneField(
        "catalog.Family", models.CASCADE, primary_key=True, related_name="compiled"
    )
    stamp = models.BigIntegerField()
    method = models.PositiveSmallIntegerField()
    arrays = models.BinaryField()

    def __str__(self) -> str:
        return f"compiled family {self.family_id}"
