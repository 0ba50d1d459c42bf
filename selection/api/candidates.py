"""What can be had of one candidate of a stored selection."""

from uuid import UUID

from django.http import Http404, HttpResponse
from rest_framework.request import Request

from catalog.api.analysis import AnalysisQuery, PumpAnalysis, analysis_of, pump_filename
from selection import guarantees
from selection.api.selections import own_selection
from selection.epanet import epanet_input
from selection.schema.acceptance import Guaranteed
from selection.schema.pump_trip import PumpTrip, TripOptions
from selection.schema.snapshot import Candidate, Snapshot
from selection.trip import candidate_trip
from service.api.operations import Endpoint, download
from service.api.views import ApiView


def _ranked(snapshot: Snapshot, rank: int) -> Candidate:
    if not 1 <= rank <= len(snapshot.candidates):
        raise Http404
    return snapshot.candidates[rank - 1]


class CandidateAnalysis(ApiView):
    @Endpoint("analyse_candidate", PumpAnalysis, query=AnalysisQuery, downloads=["text/csv"])
    def get(
        self, request: Request, id: UUID, rank: int, query: AnalysisQuery
    ) -> PumpAnalysis | HttpResponse:
        """Analyse a candidate's curve: equations, dimensionless curves and Suter curves."""
        pump = _ranked(own_selection(self.user, id).snapshot, rank)
        return analysis_of(pump.family, pump.curve, query)


class CandidateEpanet(ApiView):
    @Endpoint("download_epanet", downloads=["text/plain"])
    def get(self, request: Request, id: UUID, rank: int) -> HttpResponse:
        """Download a candidate in its installation as an EPANET input file."""
        snapshot = own_selection(self.user, id).snapshot
        pump = _ranked(snapshot, rank)
        name = pump_filename(pump.family, pump.curve, "inp")
        return download(epanet_input(snapshot, pump), "text/plain", name)


class CandidateTrip(ApiView):
    @Endpoint("trip_candidate", PumpTrip, body=TripOptions)
    def post(self, request: Request, id: UUID, rank: int, body: TripOptions) -> PumpTrip:
        """Check a candidate's installation against a power failure. Nothing is stored."""
        snapshot = own_selection(self.user, id).snapshot
        return candidate_trip(snapshot, _ranked(snapshot, rank), body)


class CandidateGuarantee(ApiView):
    @Endpoint("get_candidate_guarantee", Guaranteed)
    def get(self, request: Request, id: UUID, rank: int) -> Guaranteed:
        """Read a candidate's figures as `calculators/acceptance-test/` takes them."""
        snapshot = own_selection(self.user, id).snapshot
        return guarantees.of_candidate(snapshot, _ranked(snapshot, rank))
