from django.urls import path

from pages.calculators import views

app_name = "calculators"
urlpatterns = [
    path("", views.index, name="index"),
    path("pump-trip/pdf/", views.trip_pdf, name="trip_pdf"),
    path("<slug:name>/", views.calculator, name="calculator"),
]
