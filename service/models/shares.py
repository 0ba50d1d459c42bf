"""Each client's share of the database and of the workers."""

from django.db import models


class Holding(models.Model):
    """The room that one stored thing takes, and whose it is."""

    item = models.UUIDField(primary_key=True)
    # The label of the item's model; or blank, for a thing that is known to end at `expires_at`.
    kind = models.CharField(max_length=100, blank=True)
    expires_at = models.DateTimeField(null=True)
    client = models.CharField(max_length=100)
    size = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["client", "size"], name="room_by_client")]

    def __str__(self) -> str:
        return f"{self.kind} of {self.client}"


class Turn(models.Model):
    """When a worker last took one of a client's jobs from a queue."""

    client = models.CharField(max_length=100)
    queue = models.CharField(max_length=50)
    taken_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["client", "queue"], name="one_turn")]

    def __str__(self) -> str:
        return f"{self.client} on {self.queue}"
