from django.urls import path

from pages.calculators import acceptance_views, views

app_name = "calculators"
urlpatterns = [
    path("", views.index, name="index"),
    path("pump-trip/pdf/", views.trip_pdf, name="trip_pdf"),
    path("acceptance-test/reports/", acceptance_views.order, name="order-acceptance-report"),
    path("<slug:name>/", views.calculator, name="calculator"),
]
