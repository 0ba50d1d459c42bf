from django.urls import path

from pages.catalogue import views

app_name = "catalogue"
urlpatterns = [
    path("", views.families, name="families"),
    path("<int:id>/", views.family, name="family"),
    path("<int:id>/analysis.csv", views.analysis_table, name="analysis"),
    path("<int:id>/pages/<slug:key>/", views.source_picture, name="picture"),
]
