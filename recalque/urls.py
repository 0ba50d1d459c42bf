from django.contrib import admin
from django.urls import include, path, re_path

from service.api.views import no_such_route

urlpatterns = [
    path("", include("recalque.accounts")),
    path("", include("selection.wizard.urls")),
    path("api/v1/", include("recalque.api.urls")),
    re_path(r"^api/", no_such_route),
    path("", include("reports.urls")),
    path("calculators/", include("selection.calculator_pages.urls")),
    path("catalogue/", include("selection.catalogue_pages.urls")),
    path("batches/", include("selection.batches.urls")),
    path("tokens/", include("service.tokens.urls")),
    path("admin/", admin.site.urls),
]
