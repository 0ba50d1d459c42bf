from django.urls import include, path

from service.api.views import SchemaView, docs

app_name = "api"
urlpatterns = [
    path("", include("selection.api.urls")),
    path("", include("reports.api.urls")),
    path("", include("catalog.api.urls")),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", docs, name="docs"),
]
