"""The organisation's name and logo, which head every report."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Letterhead(models.Model):
    """A single row. The logo is a PNG made by `reports.logos.clean_logo`."""

    ONLY_ID = 1

    name = models.CharField(_("organisation"), max_length=120, blank=True)
    logo = models.BinaryField(default=b"")

    class Meta:
        verbose_name = _("letterhead")
        verbose_name_plural = _("letterhead")

    def __str__(self) -> str:
        return self.name or str(_("letterhead"))

    @classmethod
    def current(cls) -> "Letterhead":
        return cls.objects.filter(pk=cls.ONLY_ID).first() or cls(pk=cls.ONLY_ID)
