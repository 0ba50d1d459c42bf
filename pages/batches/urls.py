from django.urls import path

from pages.batches import buying, columns, evaluation, quotations, revising, views
from selection.batches.files import MEDIA_TYPES

_OFFER = "<uuid:id>/offers/<uuid:offer_id>"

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
    path("<uuid:id>/reply-form.xlsx", buying.download_reply_form, name="reply-form"),
    path("<uuid:id>/lines/<int:number>/", revising.edit_line, name="edit-line"),
    path("<uuid:id>/revisions/", revising.revise, name="revise"),
    path("<uuid:id>/changes/", revising.changes, name="changes"),
    path("<uuid:id>/name/", revising.change_name, name="rename"),
    path("<uuid:id>/delete/", revising.delete, name="delete"),
    path("<uuid:id>/offers/", evaluation.offers_page, name="offers"),
    path("<uuid:id>/offers/reply/", quotations.upload_reply, name="upload-reply"),
    path("<uuid:id>/lines/<int:number>/offer/", quotations.type_offer, name="type-offer"),
    path(f"{_OFFER}/", quotations.offer_page, name="offer"),
    path(f"{_OFFER}/file/", quotations.download_reply, name="offer-file"),
    path(f"{_OFFER}/delete/", quotations.delete_offer, name="delete-offer"),
    path(f"{_OFFER}/lines/<int:number>/", quotations.mend_offer, name="mend-offer"),
    path(f"{_OFFER}/lines/<int:number>/sheet/", quotations.download_sheet, name="curve-sheet"),
    path("<uuid:id>/cost-basis/", evaluation.cost_basis, name="cost-basis"),
    path("<uuid:id>/awards/", evaluation.award, name="award"),
    path("<uuid:id>/lines/<int:number>/award/withdraw/", evaluation.withdraw, name="withdraw"),
    path("<uuid:id>/evaluation.xlsx", evaluation.download_evaluation, name="evaluation-xlsx"),
]
for name in MEDIA_TYPES:
    chosen = {"file_format": name}
    urlpatterns += [
        path(f"<uuid:id>/bill.{name}", views.download_bill, chosen, name=f"bill-{name}"),
        path(f"template.{name}", views.download_template, chosen, name=f"template-{name}"),
    ]
