from django.urls import include, path

from pages.calculators import acceptance_views

urlpatterns = [
    path("", include("pages.accounts")),
    path("", include("pages.wizard.urls")),
    path("", include("pages.reports.urls")),
    path(
        "selections/<uuid:selection_id>/pumps/<int:rank>/acceptance-test/",
        acceptance_views.of_selected_pump,
        name="test-selected-pump",
    ),
    path(
        "batches/<uuid:id>/offers/<uuid:offer_id>/lines/<int:number>/acceptance-test/",
        acceptance_views.of_offer,
        name="test-offered-pump",
    ),
    path("calculators/installed-pump/", include("pages.installed.urls")),
    path("calculators/", include("pages.calculators.urls")),
    path("catalogue/", include("pages.catalogue.urls")),
    path("batches/", include("pages.batches.urls")),
    path("tokens/", include("pages.tokens.urls")),
]
