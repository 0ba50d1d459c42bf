from django.urls import path

from pages.installed import reports, views

app_name = "installed"
urlpatterns = [
    path("", views.page, name="page"),
    path("models/", views.models, name="models"),
    path("reports/", reports.order, name="order"),
    path("reports/<uuid:id>/", reports.status, name="report"),
    path("reports/<uuid:id>/pdf/", reports.download, name="download"),
]
