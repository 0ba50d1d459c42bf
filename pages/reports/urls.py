from django.urls import path

from pages.reports import views

app_name = "reports"
urlpatterns = [
    path("selections/<uuid:id>/reports/", views.order, name="order"),
    path("selections/<uuid:id>/reports/datasheet/", views.datasheet, name="datasheet"),
    path("selections/<uuid:id>/reports/status/", views.status, name="status"),
    path("reports/<uuid:id>/pdf/", views.download, name="download"),
    path("reports/<uuid:id>/docx/", views.download_docx, name="docx"),
    path("reports/<uuid:id>/retry/", views.retry, name="retry"),
]
