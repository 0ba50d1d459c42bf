from django.urls import path

from selection.catalogue_pages import views

app_name = "catalogue"
urlpatterns = [
    path("", views.families, name="families"),
    path("<int:id>/", views.family, name="family"),
    path("<int:id>/analysis.csv", views.analysis_table, name="analysis"),
]
