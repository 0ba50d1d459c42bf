from django.urls import path

from pages.batches import views
from selection.batches.files import MEDIA_TYPES

app_name = "batches"
urlpatterns = [
    path("", views.upload, name="upload"),
    path("<uuid:id>/", views.batch_page, name="batch"),
    path("<uuid:id>/progress/", views.progress, name="progress"),
    path("<uuid:id>/retry/", views.retry, name="retry"),
]
for name in MEDIA_TYPES:
    chosen = {"file_format": name}
    urlpatterns += [
        path(f"<uuid:id>/bill.{name}", views.download_bill, chosen, name=f"bill-{name}"),
        path(f"template.{name}", views.download_template, chosen, name=f"template-{name}"),
    ]
