"""A curve's equations, dimensionless form and water-hammer curves."""

from typing import Literal

from django.http import HttpResponse
from django.utils.text import slugify
from rest_framework.request import Request

from catalog.analysis import CurveAnalysis, analyse_curve, analysis_csv
from catalog.api.common import catalog_revision
from catalog.api.families import CurveQuery, family_or_404
from catalog.curves import summary_of
from catalog.schema import FamilySummary, PumpCurve
from service.api.operations import Endpoint, download
from service.api.reading import CsvQuery
from service.api.views import ApiView


class AnalysisQuery(CsvQuery):
    format: Literal["json", "csv"] = "json"


class CurveAnalysisQuery(AnalysisQuery, CurveQuery):
    pass


class PumpAnalysis(CurveAnalysis):
    family: FamilySummary


def pump_filename(family: FamilySummary, curve: PumpCurve, extension: str) -> str:
    size = f"{curve.diameter_mm:.0f}mm" if curve.diameter_mm else ""
    name = slugify(f"{family.manufacturer} {family.name} {size}")
    return f"{name}.{extension}"


def analysis_of(
    family: FamilySummary, curve: PumpCurve, query: AnalysisQuery
) -> PumpAnalysis | HttpResponse:
    analysis = analyse_curve(curve)
    if query.format == "json":
        return PumpAnalysis(family=family, **dict(analysis))
    content = analysis_csv(analysis, query.separator)
    return download(content, "text/csv", pump_filename(family, curve, "csv"))


class FamilyAnalysis(ApiView):
    @Endpoint(
        "analyse_family_curve",
        PumpAnalysis,
        query=CurveAnalysisQuery,
        downloads=["text/csv"],
        revision=catalog_revision,
    )
    def get(
        self, request: Request, id: int, query: CurveAnalysisQuery
    ) -> PumpAnalysis | HttpResponse:
        """Analyse a family's curve: equations, dimensionless curves and Suter curves."""
        record = family_or_404(id)
        return analysis_of(summary_of(record), query.curve(record), query)
