"""A small catalogue, clients with tokens, and one of everything that a route can name."""

import json
from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client, TestCase

from catalog.models import AppliedImport, Manufacturer
from catalog.store import save_families
from service.tokens.issuing import issue_token
from tests.factories import family

ROOT = "/api/v1/"
# The best point of the 200 mm impeller of family A, where ρgQH/η is 10.896 kW.
DUTY = {"flow_m3h": 60, "head_m": 50}
# About the same duty, from pipes and levels.
_MAIN = {"length_m": 400, "material": "pvc-pba-20", "nominal_mm": 100, "end_level_m": 28}
LINE_DUTY = {
    "flow_m3h": 60,
    "installation": {
        "source": {"level_m": 0},
        "discharge": [_MAIN],
        "reservoirs": [{"level_m": 30.1}],
    },
}
_QUOTED = {"tag": "P-101", "model": "X 50-200", "unit_price": 9000, "efficiency_pct": 74}
_QUOTED |= {"motor_efficiency_pct": 92, "motor_cv": 20, "npshr_m": 3, "lead_time_days": 30}
OFFER = {"supplier": "Supplier A", "lines": [_QUOTED | DUTY]}
CURVES_CSV = b"""manufacturer,family,speed_rpm,diameter_mm,flow_m3h,head_m,efficiency_pct
Example Pumps,EX 40-160,3500,160,10,48,40
Example Pumps,EX 40-160,3500,160,30,44,66
Example Pumps,EX 40-160,3500,160,50,34,60
"""


class Api:
    """Paths are relative to the API's root. Jobs have ended by the time that a call returns."""

    def __init__(self, user=None):
        self.headers = {"Authorization": f"Token {issue_token(user)}"} if user else {}
        self.client = Client(headers=self.headers)

    def send(self, method, path, *args, run_jobs=True, **options):
        address = path if path.startswith(("/", "http")) else ROOT + path
        with TestCase.captureOnCommitCallbacks(execute=run_jobs):
            return getattr(self.client, method.lower())(address, *args, **options)

    def get(self, path, query=None, **options):
        return self.send("get", path, query, **options)

    def post(self, path, body=None, **options):
        content = (
            body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
        )
        return self.send("post", path, content, **{"content_type": "application/json"} | options)

    def put(self, path, body):
        return self.send("put", path, json.dumps(body), content_type="application/json")

    def upload(self, path, content, filename="file.csv", headers=None, run_jobs=True, **fields):
        form = {"file": SimpleUploadedFile(filename, content), **fields}
        return self.send("post", path, form, headers=headers, run_jobs=run_jobs)

    def follow(self, response):
        assert response.status_code in (201, 202), response.text
        return self.get(response["Location"]).json()


def make_maintainer(user):
    names = ["add_family", "change_family", "delete_family", "delete_manufacturer"]
    rights = Permission.objects.filter(codename__in=names)
    user.user_permissions.add(*rights)


def faulty_fields(response):
    assert response.status_code == 400, response.text
    return list(response.json()["fields"])


@pytest.fixture
def catalogue(db):
    """A costs 1000 a pump; B, a demonstration pump of another maker, is slightly larger."""
    nozzles = {"suction_nozzle_mm": 80, "discharge_nozzle_mm": 50}
    records = [
        family("A", impeller_type="closed", **nozzles),
        family("B", manufacturer="Other Pumps", flow=66, head=56, is_demo=True, **nozzles),
        family("Small", diameters=(120, 140), flow=10, head=8, speed=1750, impeller_type="open"),
    ]
    for impeller in records[0].impellers:
        impeller.price = Decimal(1000)
    save_families(records)
    return {record.name: record.id for record in records}


@pytest.fixture
def api(owner, catalogue):
    return Api(owner)


@pytest.fixture
def things(api, owner, catalogue):
    return make_things(api, owner, catalogue["A"])


def _spare_rows():
    """By route, the retired families, makers and import that it may merge, delete or undo."""
    records = [family(name, manufacturer=f"Spare {name}", active=False) for name in "XY"]
    save_families(records)
    makers = [Manufacturer.objects.get(name=each.manufacturer).pk for each in records]
    return {
        "merge_family": records[0].id,
        "delete_family": records[0].id,
        "merge_manufacturer": makers[0],
        "delete_manufacturer": makers[1],
        "undo_import": str(AppliedImport.objects.create(name="prices.csv").pk),
        "into": {"merge_family": records[1].id, "merge_manufacturer": makers[1]},
    }


def make_things(api, owner, family_id):
    """The ids of a family, and of one of each thing that the owner may keep."""
    make_maintainer(owner)
    spare = _spare_rows()
    selection = api.post("selections/", LINE_DUTY | {"reference": "P-101"}).json()["id"]
    batch = api.post("batches/", {"duties": [DUTY | {"tag": "P-101"}]}).json()["id"]
    return SimpleNamespace(
        owner=owner,
        colleague=User.objects.create_user("colleague"),
        projects=api.post("projects/", {"name": "Plant 1"}).json()["id"],
        spare=spare,
        families=family_id,
        selections=selection,
        reports=api.post(f"selections/{selection}/reports/").json()["id"],
        batches=batch,
        offers=api.post(f"batches/{batch}/offers/", OFFER).json()["id"],
        imports=api.upload("imports/", CURVES_CSV, "curves.csv", dry_run="true").json()["id"],
    )
