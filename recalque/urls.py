from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("recalque.accounts")),
    path("admin/", admin.site.urls),
]
