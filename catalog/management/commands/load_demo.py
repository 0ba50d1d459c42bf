from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from catalog.demo import load_demo


class Command(BaseCommand):
    help = "Add the fictional demonstration catalogue, or put it back as it was shipped."

    def handle(self, *args: Any, **options: Any) -> None:
        count = load_demo(force=True)
        self.stdout.write(_("Demonstration families loaded: {count}.").format(count=count))
