"""A maker's page that families were read from. It outlives the import that read it."""

from django.db import models


class SourcePage(models.Model):
    # A digest of the picture and its axes, by which a family's `source_pages` names it.
    key = models.CharField(max_length=32, primary_key=True)
    picture = models.BinaryField()
    media_type = models.CharField(max_length=20)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    # For each chart, its panels' boxes and axes.
    charts = models.JSONField(default=list)
    # Those that cite it, or did in an earlier revision. It is deleted with the last of them.
    families = models.ManyToManyField("catalog.Family", related_name="+")

    def __str__(self) -> str:
        return self.key
