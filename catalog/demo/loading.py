"""Put the demonstration catalogue in, and take it out."""

from django.db import transaction

from catalog.demo.generator import demo_families
from catalog.models import CatalogState, Family, Manufacturer
from catalog.store import save_families


@transaction.atomic
def load_demo(*, force: bool = False) -> int:
    """Load it, unless forced only into a catalogue that never held a pump; count the families."""
    if not force and CatalogState.objects.filter(has_held_pumps=True).exists():
        return 0
    real = set(Manufacturer.objects.filter(is_demo=False).values_list("name", flat=True))
    records = [record for record in demo_families() if record.manufacturer not in real]
    save_families(records)
    return len(records)


@transaction.atomic
def remove_demo() -> int:
    """Delete the demonstration manufacturers with their families, and count those."""
    _, deleted = Family.objects.filter(manufacturer__is_demo=True).delete()
    Manufacturer.objects.filter(is_demo=True).delete()
    return deleted.get(Family._meta.label, 0)
