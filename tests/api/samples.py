"""Every operation in the URL list, each with a request that succeeds."""

from dataclasses import dataclass

from reports.models import Report
from selection.calculators import CALCULATORS
from selection.models import Batch, Project, QuotedPump
from service.api.openapi import declared_operations
from service.api.operations import Endpoint
from tests.api.conftest import CURVES_CSV, DUTY, OFFER, ROOT

BODIES = {
    "create_selection": DUTY | {"npsha_m": 6, "reference": "P-101", "limit": 1},
    "order_report": {"kind": "datasheet", "language": "en", "tag": "P-101"},
    "create_batch": {
        "reference": "Plant 2",
        "duties": [
            DUTY | {"tag": "P-101", "quantity": 2, "limit": 2},
            {"tag": "P-102", "flow_m3h": 27.5, "head_m": 32, "npsha_m": 4.5},
        ],
    },
    "create_project": {"name": "Plant 2", "client": "A water company"},
    "edit_project": {"name": "Plant 2", "client": "Another water company", "revision": 1},
    "add_member": {"username": "colleague"},
    "pass_project_on": {"username": "colleague"},
    "move_selection": {"project_id": None},
    "move_batch": {"project_id": None},
    "choose_batch_pump": {"rank": 1},
    "rename_batch": {"reference": "Plant 2, pumps"},
    "edit_batch_line": DUTY | {"tag": "P-101", "requirements": {"Casing": "cast iron"}},
    "revise_batch": {"duties": [DUTY | {"tag": "P-101", "npsha_m": 6}]},
    "add_offer": OFFER,
    "mend_offer_line": OFFER["lines"][0],
    "set_cost_basis": {"hours_per_year": 4000, "tariff_per_kwh": 0.8},
    "award_offers": {"tag": "P-101", "supplier": OFFER["supplier"]},
    "order_batch_report": {"kind": "enquiry", "language": "en"},
    "download_pump_trip": {"trip": CALCULATORS["pump-trip"].example},
    "order_assessment_report": {"installed": CALCULATORS["installed-pump"].example},
    "order_acceptance_report": {"test": CALCULATORS["acceptance-test"].example},
    "trip_candidate": {"inertia_kg_m2": 0.2, "air_vessel": {"air_m3": 0.3}},
    "merge_family": {"into": 2, "dry_run": True},
    "merge_manufacturer": {"into": 2, "dry_run": True},
    "find_equivalents": {"pump": {"family_id": 1, "diameter_mm": 190}, "limit": 1},
} | {f"calculate_{name.replace('-', '_')}": each.example for name, each in CALCULATORS.items()}
UPLOADS = {"create_import": {"dry_run": True}, "attach_curve_sheet": {}}
# In place of the usual file. It has the least that the route checks before its job reads it.
FILES = {"attach_curve_sheet": (b"%PDF-1.4\n", "curve.pdf")}
QUERIES = {
    "get_curve": {"diameter_mm": 190},
    "analyse_family_curve": {"diameter_mm": 190},
    "download_batch_template": {"format": "csv"},
    "download_import_template": {"format": "csv"},
    "list_families": {"speed_rpm": 3500},
}
_SHARED = ("families", "manufacturers", "applied-imports")
_RETRIED = {"retry_report": Report, "retry_batch": Batch}


@dataclass(frozen=True)
class Route:
    path: str
    method: str
    operation: Endpoint

    def __str__(self):
        return self.operation.name

    @property
    def resource(self):
        return self.path.removeprefix(ROOT).split("/")[0]

    @property
    def is_private(self):
        return "{id}" in self.path and self.resource not in _SHARED

    def parameters(self, things):
        known = {"id": getattr(things, self.resource, None), "rank": 1, "n": 1}
        known["username"] = "colleague"
        known["id"] = things.spare.get(str(self), known["id"])
        return {name: value for name, value in known.items() if f"{{{name}}}" in self.path}

    def body(self, things):
        body = BODIES.get(str(self))
        if str(self) == "find_equivalents":
            return body | {"pump": body["pump"] | {"family_id": things.families}}
        return body | {"into": things.spare["into"][str(self)]} if "into" in (body or ()) else body

    def call(self, api, things, **options):
        name, address = str(self), self.path.format(**self.parameters(things))
        if name in _RETRIED:
            _RETRIED[name].objects.update(status="failed")
        if self.resource == "offers":
            QuotedPump.objects.update(awarded_at=None)
        if self.resource == "projects":
            _as_it_was(Project.objects.filter(pk=things.projects), things)
        if name in UPLOADS:
            file = FILES.get(name, (CURVES_CSV, "curves.csv"))
            return api.upload(address, *file, **UPLOADS[name], **options)
        if self.method == "PUT":
            body = self.body(things)
            return api.send("put", address, body, content_type="application/json", **options)
        if self.method == "POST":
            return api.post(address, self.body(things), **options)
        return api.send(self.method, address, QUERIES.get(name, ""), **options)


def _as_it_was(project, things):
    """Whatever an earlier route did to its owner and revision."""
    project.update(owner=things.owner, revision=1)
    for found in project:
        found.memberships.get_or_create(user=things.colleague)


# Deletion comes last, so that a test can go through all the routes with the same things.
ROUTES = sorted(
    (Route(*declared) for declared in declared_operations()),
    key=lambda route: (
        route.method == "DELETE",
        str(route) == "delete_batch",
        route.method == "DELETE" and -len(route.path),
    ),
)
