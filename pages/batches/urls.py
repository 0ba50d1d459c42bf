from django.urls import path

from pages.batches import buying, columns, views
from selection.batches.files import MEDIA_TYPES

app_name = "batches"
urlpatterns = [
    path("examples.xlsx", views.download_examples, name="examples"),
    path("", views.upload, name="upload"),
    path("columns/<uuid:id>/", columns.columns_page, name="columns"),
    path("<uuid:id>/", views.batch_page, name="batch"),
    path("<uuid:id>/progress/", views.progress, name="progress"),
    path("<uuid:id>/retry/", views.retry, name="retry"),
    path("<uuid:id>/lines/<int:number>/selection/", buying.open_line, name="open-line"),
    path("<uuid:id>/choice/", buying.choose, name="choose"),
    path("<uuid:id>/reports/", buying.order, name="order"),
    path("<uuid:id>/reports/status/", buying.documents, name="documents"),
    path("<uuid:id>/reports/<uuid:report_id>/pdf/", buying.download_document, name="document"),
    path("<uuid:id>/reports/<uuid:report_id>/retry/", buying.retry_document, name="retry-document"),
]
for name in MEDIA_TYPES:
    chosen = {"file_format": name}
    urlpatterns += [
        path(f"<uuid:id>/bill.{name}", views.download_bill, chosen, name=f"bill-{name}"),
        path(f"template.{name}", views.download_template, chosen, name=f"template-{name}"),
    ]
