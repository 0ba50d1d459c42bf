from django.urls import path

from pages.tokens import views

app_name = "tokens"
urlpatterns = [
    path("", views.token_list, name="list"),
    path("<slug:key>/revoke/", views.revoke, name="revoke"),
]
