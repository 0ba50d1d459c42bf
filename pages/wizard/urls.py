from django.urls import URLPattern, URLResolver, include, path

from pages.wizard.forms.request import DutyForm, InstallationForm, SystemForm
from pages.wizard.views import (
    entry,
    equivalents,
    owner_actions,
    projects,
    pump,
    results,
    station,
    trip,
)


def _pump_routes(folder: str, name: str, missed: bool) -> list[URLPattern]:
    route, which = f"{folder}/<int:rank>/", {"missed": missed}
    return [
        path(route, pump.page, which, name=name),
        path(f"{route}analysis.csv", pump.analysis, which, name=f"{name}_analysis"),
        path(f"{route}epanet.inp", pump.epanet, which, name=f"{name}_epanet"),
    ]


_selection = [
    path("", results.results, name="results"),
    path("pumps.csv", results.export, {"kind": "csv"}, name="csv"),
    path("pumps.xlsx", results.export, {"kind": "xlsx"}, name="xlsx"),
    path("compare/", results.compare, name="compare"),
    *_pump_routes("pumps", "pump", missed=False),
    path("pumps/<int:rank>/trip/", trip.page, name="trip"),
    *_pump_routes("near-misses", "miss", missed=True),
    path("edit/", entry.edit, name="edit"),
    path("rerun/", owner_actions.rerun, name="rerun"),
    path("sizes/<int:position>/adopt/", owner_actions.adopt_size, name="adopt_size"),
    path("file/", owner_actions.file, name="file"),
    path("share/", owner_actions.share, name="share"),
    path("delete/", owner_actions.delete, name="delete"),
]
_wizard: list[URLPattern | URLResolver] = [
    path("", entry.fill_in, {"way": DutyForm}, name="start"),
    path("installation/", entry.fill_in, {"way": InstallationForm}, name="installation"),
    path("installation/totals/", entry.totals, {"way": InstallationForm}, name="line_totals"),
    path("system/", entry.fill_in, {"way": SystemForm}, name="system"),
    path("system/totals/", entry.totals, {"way": SystemForm}, name="system_totals"),
    path("demand/", station.demand, name="demand"),
    path("equivalents/", equivalents.page, name="equivalents"),
    path("units/", results.set_units, name="units"),
    path("selections/<uuid:selection_id>/", include(_selection)),
    path("batches/<uuid:id>/file/", projects.file_batch, name="file-batch"),
    path("shared/<slug:token>/", owner_actions.shared, name="shared"),
]
_projects = [
    path("", projects.index, name="index"),
    path("<uuid:project_id>/", projects.detail, name="detail"),
    path("<uuid:project_id>/delete/", projects.delete, name="delete"),
    path("<uuid:project_id>/members/", projects.add_member, name="add-member"),
    path("<uuid:project_id>/members/remove/", projects.remove_member, name="remove-member"),
    path("<uuid:project_id>/owner/", projects.pass_on, name="pass-on"),
]

urlpatterns = [
    path("", include((_wizard, "wizard"))),
    path("projects/", include((_projects, "projects"))),
]
