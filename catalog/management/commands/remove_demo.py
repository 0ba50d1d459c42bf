from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from catalog.demo import remove_demo


class Command(BaseCommand):
    help = "Delete the demonstration catalogue. Other manufacturers and stored selections stay."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(_("Demonstration families removed: {count}.").format(count=remove_demo()))
