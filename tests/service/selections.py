from django.utils import timezone

from selection.models import Selection


def bare_selection(**fields):
    """A row for tests that never open its snapshot."""
    defaults = {"flow_m3h": 50, "head_m": 40, "snapshot_json": "{}", "created_at": timezone.now()}
    return Selection.objects.create(**(defaults | fields))
