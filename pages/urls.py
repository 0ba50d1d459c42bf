from django.urls import include, path

urlpatterns = [
    path("", include("pages.accounts")),
    path("", include("pages.wizard.urls")),
    path("", include("pages.reports.urls")),
    path("calculators/installed-pump/", include("pages.installed.urls")),
    path("calculators/", include("pages.calculators.urls")),
    path("catalogue/", include("pages.catalogue.urls")),
    path("batches/", include("pages.batches.urls")),
    path("tokens/", include("pages.tokens.urls")),
]
