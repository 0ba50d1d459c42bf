"""The offers of each line side by side, and their awards."""

from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from pages.batches.buying import documents_of, usual_form
from pages.batches.common import (
    back,
    billed,
    labels_of,
    require_valid,
    saying_refusals,
    seen,
    user_of,
)
from pages.batches.quotations import ReplyForm
from selection.quotations import awards, presenting, records
from selection.quotations.evaluation import evaluate, set_cost_basis
from selection.schema.quotations import AwardRequest, CostBasis, EvaluatedLine
from service.forms import NumberField

_LINES_A_PAGE = 25


class CostBasisForm(forms.Form):
    hours_per_year = NumberField(label=_("Running hours a year"), suffix="h")
    tariff_per_kwh = NumberField(label=_("Tariff"), suffix=f"{settings.RECALQUE_CURRENCY}/kWh")
    years = NumberField(label=_("Years"), initial=CostBasis.model_fields["years"].default)
    discount_rate_pct = NumberField(
        label=_("Discount rate"),
        suffix="%",
        initial=CostBasis.model_fields["discount_rate_pct"].default,
    )


@login_required
@require_safe
def offers_page(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = billed(request, id)
    evaluation = evaluate(batch)
    lines = evaluation.lines
    open_lines = [line for line in lines if line.best and not line.awarded]
    page = Paginator(lines, _LINES_A_PAGE).get_page(request.GET.get("page"))
    context: dict[str, Any] = documents_of(batch) | {
        "evaluation": evaluation,
        "offers": records.summaries_of(batch),
        "page": page,
        "rows": [_row(line, evaluation.currency) for line in page],
        "awarded": sum(bool(line.awarded) for line in lines),
        "ready": sum(line.is_ready for line in lines),
        "is_open": bool(open_lines),
        "held": presenting.held_text([line for line in open_lines if not line.is_ready]),
        "unacceptable_awards": presenting.unacceptable_awards_text(lines),
        "unanswered": sum(not (line.best or line.awarded) for line in lines),
        "lacks_basis": any(line.offers and not line.energy for line in lines),
        "reply_form": ReplyForm(),
        "basis_form": CostBasisForm(initial=batch.cost_basis),
    }
    context["form"] = usual_form(context["documents"], get_language(), batch)
    return render(request, "batches/offers.html", context)


def _row(line: EvaluatedLine, currency: str) -> dict[str, Any]:
    return {
        "line": line,
        "figures": presenting.side_by_side(line, line.offers, currency),
        "offers": [(offer, presenting.verdict(offer)) for offer in line.offers],
        "to_mend": presenting.to_mend_text(line),
        "basis": presenting.basis_text(line, currency),
    }


@login_required
@require_POST
def award(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, anchor = billed(request, id), ""
    typed = {
        name: request.POST[name] for name in AwardRequest.model_fields if request.POST.get(name)
    }
    with saying_refusals(request):
        lines = awards.award(batch, AwardRequest.parse(typed), user_of(request), seen(request))
        if "tag" in typed:
            anchor = f"#line-{lines[0]}"
        else:
            messages.success(request, _("Lines awarded: {count}.").format(count=len(lines)))
    return redirect(back(request, batch, anchor, "offers"))


@login_required
@require_POST
def withdraw(request: HttpRequest, id: UUID, number: int) -> HttpResponse:
    batch, anchor = billed(request, id), ""
    with saying_refusals(request):
        awards.withdraw(batch, number, seen(request))
        anchor = f"#line-{number}"
    return redirect(back(request, batch, anchor, "offers"))


@login_required
@require_POST
def cost_basis(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form = billed(request, id), CostBasisForm(request.POST)
    with saying_refusals(request, labels_of(form)):
        set_cost_basis(batch, CostBasis.parse(require_valid(form)), seen(request))
    return redirect(back(request, batch, page="offers"))


@login_required
@require_safe
def download_evaluation(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = billed(request, id)
    return presenting.evaluation_file(batch, evaluate(batch), "xlsx")
