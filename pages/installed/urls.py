from django.urls import path

from pages.installed import views

app_name = "installed"
urlpatterns = [
    path("", views.page, name="page"),
    path("models/", views.models, name="models"),
]
