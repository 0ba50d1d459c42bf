from django.contrib import admin
from django.urls import include, path, re_path

from service.api.views import no_such_route

urlpatterns = [
    path("api/v1/", include("recalque.api.urls")),
    re_path(r"^api/", no_such_route),
    path("", include("pages.urls")),
    path("admin/", admin.site.urls),
]
