"""What the processes of one deployment share when they share no disk."""

from django.db import models


class Deployment(models.Model):
    """A single row, written once the database is migrated and seeded."""

    secret_key = models.CharField(max_length=200)
    prepared_for = models.CharField(max_length=64, help_text="Digest of version and migrations")

    def __str__(self) -> str:
        return "deployment"


class WorkerPresence(models.Model):
    """A worker's last sign of life on one queue."""

    name = models.CharField(max_length=300)
    queue = models.CharField(max_length=50)
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "queue"], name="one_presence")]

    def __str__(self) -> str:
        return f"{self.name} on {self.queue}"
