"""The search for a pump's equivalents."""

from rest_framework.request import Request

from selection.equivalents import find_equivalents
from selection.schema.equivalents import Equivalents, EquivalentsRequest
from service.api.operations import Endpoint
from service.api.views import ApiView


class FindEquivalents(ApiView):
    @Endpoint("find_equivalents", Equivalents, body=EquivalentsRequest)
    def post(self, request: Request, body: EquivalentsRequest) -> Equivalents:
        """Find other manufacturers' pumps that would replace a catalogue pump.

        They are ranked as in a selection, and each is compared with the original, which may be
        a retired pump. Nothing is stored.
        """
        return find_equivalents(body)
