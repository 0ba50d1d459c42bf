"""The ranked list, its exports, and the comparison."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from pages.wizard import tables
from pages.wizard.causes import causes_of
from pages.wizard.display import choose_units
from pages.wizard.explanations import shared_cautions
from pages.wizard.forms.preferences import RANKINGS
from pages.wizard.listing import Listing, with_twins
from pages.wizard.views.common import csv_delimiter, download, own_projects, selection_context
from selection import access
from selection.presenting.charts import MAX_COMPARED
from selection.presenting.marks import marks
from selection.presenting.sketch import request_svg
from selection.schema.request import MAX_RESULTS
from selection.schema.snapshot import Candidate
from service.spreadsheets import XLSX_CONTENT_TYPE, write_csv, write_xlsx


@access.open_to_visitors
@require_safe
def results(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    selection = access.readable_selection(request, selection_id)
    context = selection_context(request, selection)
    snapshot = context["snapshot"]
    listing, asked = Listing(request.GET, snapshot), snapshot.request
    pumps, marked = listing.pumps(), marks(snapshot)
    context |= {
        "listing": listing,
        "pumps": pumps,
        "rows": with_twins(pumps, marked),
        "ranking": RANKINGS[asked.rank_by],
        **_money_shown(snapshot.candidates),
        "shared": shared_cautions(snapshot.candidates),
        "marks": marked,
        "causes": [] if pumps else causes_of(snapshot),
        "has_demo": any(pump.family.is_demo for pump in snapshot.candidates),
        "is_cut_short": len(snapshot.candidates) < snapshot.candidates_found
        or not snapshot.all_examined,
        "has_more": asked.limit < MAX_RESULTS,
        "max_compared": MAX_COMPARED,
        "sketch": request_svg(asked),
        "projects": own_projects(request),
    }
    if context["owns"] and selection.share_token:
        link = reverse("wizard:shared", args=[selection.share_token])
        context["share_link"] = request.build_absolute_uri(link)
    return render(request, "wizard/results/page.html", context)


@access.open_to_visitors
@require_safe
def export(request: HttpRequest, selection_id: UUID, kind: str) -> HttpResponse:
    selection = access.readable_selection(request, selection_id)
    snapshot = access.visible_snapshot(request, selection)
    pumps, name = Listing(request.GET, snapshot).pumps(), f"recalque-{selection.pk.hex[:8]}.{kind}"
    if kind == "xlsx":
        return download(write_xlsx(tables.workbook(snapshot, pumps)), name, XLSX_CONTENT_TYPE)
    content = write_csv(tables.pump_rows(snapshot, pumps), csv_delimiter())
    return download(content, name, "text/csv; charset=utf-8")


@access.open_to_visitors
@require_safe
def compare(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    context = selection_context(request, access.readable_selection(request, selection_id))
    ranks = request.GET.getlist("rank")
    pumps = [pump for pump in context["snapshot"].candidates if str(pump.rank) in ranks]
    if not 2 <= len(pumps) <= MAX_COMPARED:
        messages.warning(request, _("Tick 2 to {most} pumps to compare.").format(most=MAX_COMPARED))
        return redirect("wizard:results", selection_id)
    context |= {
        "pumps": pumps,
        "shared": shared_cautions(pumps),
        "marks": marks(context["snapshot"]),
        **_money_shown(pumps),
    }
    return render(request, "wizard/results/compare.html", context)


def _money_shown(pumps: list[Candidate]) -> dict[str, bool]:
    costs = [pump.energy.life_cycle_cost for pump in pumps if pump.energy]
    return {
        "has_prices": any(pump.price is not None for pump in pumps),
        "has_costs": any(cost is not None for cost in costs),
    }


@access.open_to_visitors
@require_POST
def set_units(request: HttpRequest) -> HttpResponse:
    choose_units(request, request.POST.dict())
    back = request.POST.get("next", "")
    is_here = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    return redirect(back if is_here else "wizard:start")
