from django.urls import path

from reports.api import trip, views

urlpatterns = [
    path("selections/<uuid:id>/reports/", views.SelectionReports.as_view(), name="order-report"),
    path("batches/<uuid:id>/reports/", views.BatchReports.as_view(), name="order-batch-report"),
    path(
        "calculators/installed-pump/reports/",
        views.AssessmentReports.as_view(),
        name="order-assessment-report",
    ),
    path("calculators/pump-trip/pdf/", trip.TripPdf.as_view(), name="pump-trip-pdf"),
    path("calculators/acceptance-test/reports/", views.AcceptanceReports.as_view()),
    path("reports/", views.ReportList.as_view(), name="reports"),
    path("reports/<uuid:id>/", views.OneReport.as_view(), name="report"),
    path("reports/<uuid:id>/pdf/", views.ReportPdf.as_view(), name="report-pdf"),
    path("reports/<uuid:id>/docx/", views.ReportDocx.as_view(), name="report-docx"),
    path("reports/<uuid:id>/retry/", views.ReportRetry.as_view(), name="report-retry"),
]
