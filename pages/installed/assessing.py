"""From what a reader has typed to the assessment that this reader may see."""

from django.http import HttpRequest

from catalog.access import visible_families
from pages.installed.forms import InstalledPumpForm
from selection.installed import assess
from selection.schema.installed import Assessment, InstalledPumpInput
from service.schemas import InputError


def assessed(
    request: HttpRequest, form: InstalledPumpForm
) -> tuple[InstalledPumpInput, Assessment] | None:
    """None, with each error beside its field, if the readings are refused."""
    if not (given := form.build()):
        return None
    reader = request.user
    try:
        families = visible_families(reader)
        return given, assess(given, families=families, with_prices=reader.is_authenticated)
    except InputError as error:
        form.refuse(error)
        return None
