"""Write this version's frozen data set, which every later version must open whole.

    python -m tests.frozen.write && python -m tests.frozen.write_queued

Run it for each release that changes a model or a stored format. Never rewrite a released one.
"""

import gzip
import hashlib
import io
import json
import os
import re
import shutil
from pathlib import Path

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

# ruff: noqa: E402
from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Group, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.test import Client
from PIL import Image

from benchmarks.drawn_charts import drawn_chart
from catalog.maintainers import MAINTAINERS
from catalog.models import Motor
from recalque.translations import ROOT
from reports.logos import clean_logo
from reports.models import Letterhead
from selection.models import Project, Selection
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from service.backup.format import tables
from service.jobs.recovery import job_models
from service.models import Deployment
from service.startup import migrate
from service.tokens.issuing import issue_token
from service.version import VERSION
from tests.frozen.names import public_names
from tests.frozen.returns import write_returns

SHARE_TOKEN = "frozen-share-link"
PASSWORD = "frozen-password"
INSTALLATION = {
    "altitude_m": 760,
    "source": {"level_m": -2, "min_level_m": -3},
    "suction": [{"length_m": 6, "material": "pvc", "fittings": [{"code": "bend-90"}]}],
    "discharge": [{"length_m": 180, "material": "pvc", "fittings": [{"code": "check-valve"}]}],
    "reservoirs": [{"name": "Reservatório alto", "level_m": 34}],
}
ENERGY = {"hours_per_year": 6000, "tariff_per_kwh": 0.82}
WELL = {"casing_mm": 150, "static_level_m": 30, "dynamic_level_m": 40, "setting_depth_m": 48}
BOREHOLE = "\n".join(
    ["manufacturer,family,pump_type,body_diameter_mm,speed_rpm,factory_motor_cv,flow_m3h,head_m"]
    + [f"Bombas Fictícias,BS 4,borehole,98,3450,3,{at}" for at in ("0,80", "3,74", "6,60", "9,36")]
).encode()
DUTIES = [
    {"reference": "B-101 ação", "flow_m3h": 50, "head_m": 40, "static_head_m": 20, "npsha_m": 6},
    {"reference": "B-102", "flow_m3h": 45, "installation": INSTALLATION, "energy": ENERGY},
    {"reference": "No pump", "flow_m3h": 50, "head_m": 400},
    {"reference": "Poço", "flow_m3h": 6, "head_m": 58, "well": WELL, "motor_list": "market"},
    {"reference": "Incêndio", "flow_m3h": 50, "head_m": 45, "fire_pump": True, "altitude_m": 1500},
]
GAUGES = {"suction_pressure_bar": -0.2, "discharge_pressure_bar": 3.8}
READINGS = GAUGES | {"input_power_kw": 12, "motor_efficiency_pct": 90}
SCHEDULE = [
    {"tag": "B-201", "flow_m3h": 55, "head_m": 42, "quantity": 2, "liquid_name": "Água bruta"},
    {"tag": "B-202", "flow_m3h": 50, "head_m": 400},
    {"tag": "B-203", "flow_m3h": -1, "head_m": 30},
    {"tag": "B-204", "flow_m3h": 50, "installed": READINGS, "energy": ENERGY},
]


def catalogue(head_m):
    """Two invented families on H = head·r²·(1.25 − 0.25x²) and η = 75(2x − x²) %."""
    rows = [
        "manufacturer,family,speed_rpm,diameter_mm,flow_m3h,head_m,efficiency_pct,npshr_m,price"
    ]
    for name, flow in (("BF 50-170", 60), ("BF 65-170", 80)):
        for ratio in (0.8, 0.9, 1):
            for x in (0, 0.25, 0.5, 0.75, 1, 1.25):
                head, efficiency = head_m * ratio**2 * (1.25 - 0.25 * x**2), 75 * (2 * x - x**2)
                point = f"{flow * ratio * x:.1f},{head:.2f},{efficiency:.1f},{1.5 + 1.5 * x**2:.2f}"
                rows.append(f"Bombas Fictícias,{name},3500,{170 * ratio:.0f},{point},{flow}00.50")
    return "\n".join(rows).encode()


class Api:
    def __init__(self, user):
        headers = {"Authorization": f"Token {issue_token(user, 'ERP')}", "Accept-Language": "en"}
        self.client = Client(headers=headers, SERVER_NAME="localhost")
        self.routes = []

    def get(self, route):
        response = self.client.get(f"/api/v1/{route}")
        assert response.status_code == 200, response.text
        return response

    def create(self, route, body, **options):
        """The new thing's route."""
        options = options or {"content_type": "application/json"}
        response = self.client.post(f"/api/v1/{route}", body, **options)
        assert response.status_code in (201, 202), response.text
        self.routes.append(response["Location"].partition("/api/v1/")[2])
        assert self.get(self.routes[-1]).json().get("status", "done") == "done"
        return self.routes[-1]


def fill_database():
    """What the API answers about it, and the digests of its PDFs."""
    User.objects.create_superuser("admin", password=PASSWORD)
    engineer = User.objects.create_user("engineer", password=PASSWORD, is_staff=True)
    engineer.groups.add(Group.objects.get(name=MAINTAINERS))
    logo = io.BytesIO()
    Image.new("RGB", (60, 20), "teal").save(logo, "PNG")
    Letterhead.objects.create(name="Engenharia Exemplo", logo=clean_logo(logo.getvalue()))
    Motor.objects.filter(rating_cv=1).delete()  # An edit that no upgrade may seed away.

    api = Api(engineer)
    for head_m in (48, 50):
        upload = {"file": SimpleUploadedFile("bombas.csv", catalogue(head_m))}
        api.create("imports/", upload, headers={"Idempotency-Key": f"import-{head_m}"})
    api.create("imports/", {"file": SimpleUploadedFile("poço.csv", BOREHOLE)}, headers={})
    drawn = drawn_chart(1, varies="diameter", diameter="Ø{:g}", placing="end", panels="stacked")
    chart = {
        "file": SimpleUploadedFile("curvas.pdf", drawn.pdf),
        "manufacturer": "Curvas Fictícias",
    }
    api.create("imports/", chart, headers={})
    selections = [api.create("selections/", duty) for duty in DUTIES]
    reports = [api.create(f"{selections[0]}reports/", {"tag": "B-101", "revision": "A"})]
    reports.append(api.create(f"{selections[1]}reports/", {"kind": "calculation"}))
    batch = api.create("batches/", {"reference": "Estação 2", "duties": SCHEDULE})
    for step, body in (("choice", {"rank": 2}), ("selection", {})):
        answer = api.client.post(f"/api/v1/{batch}lines/1/{step}/", body, "application/json")
        assert answer.status_code in (200, 201), answer.text
    reports.append(api.create(f"{batch}reports/", {"kind": "enquiry"}))
    assessed = {"installed": READINGS | {"flow_m3h": 50}}
    reports.append(api.create("calculators/installed-pump/reports/", assessed))
    project = Project.objects.create(owner=engineer, name="Estação elevatória", client="Exemplo")
    Selection.objects.filter(reference="B-102").update(project=project, share_token=SHARE_TOKEN)
    create_selection(SelectionRequest.parse(DUTIES[0]), visitor_key="frozen-visitor")

    families = [f"families/{each['id']}/" for each in api.get("families/").json()["results"]]
    lists = ["selections/", "motors/?page_size=1000"]
    routes = [*api.routes, f"{batch}bill/", *families, *lists]
    return {
        "answers": {route: api.get(route).json() for route in routes},
        "pdfs": {r: hashlib.sha256(api.get(f"{r}pdf/").content).hexdigest() for r in reports},
        "selections": selections,
        "pages": {f"shared/{SHARE_TOKEN}/": "B-102", f"projects/{project.pk}/": project.name},
        "password": PASSWORD,
    }


def supported_names():
    """Only what docs/python.md names is promised; the first release promised everything."""
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    named = re.findall(r"^\| `([\w.]+)` \|", page, re.MULTILINE)
    found = {}
    for module, names in public_names(ROOT, ["hydraulics", "selection", "service"]).items():
        for name, parameters in names.items():
            if module in named or f"{module}.{name.partition('.')[0]}" in named:
                found.setdefault(module, {})[name] = parameters
    return found


def write(folder):
    # The product's own hasher, since the tests' quick one is unknown to it.
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    migrate()
    expected = fill_database()
    Deployment.objects.update(secret_key="frozen-data-set-and-no-secret")
    for model in job_models():
        model.objects.update(worker="")  # It names this machine.
    models = tables(apps).values()
    expected["rows"] = {model._meta.db_table: model._base_manager.count() for model in models}

    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    call_command("backup", folder / "backup.jsonl.gz")
    copy = settings.DATA_DIR / "copy.sqlite3"
    connection.cursor().execute("VACUUM INTO %s", [str(copy)])
    (folder / "recalque.sqlite3.gz").write_bytes(gzip.compress(copy.read_bytes(), mtime=0))
    names = json.dumps(supported_names()).encode()
    (folder / "names.json.gz").write_bytes(gzip.compress(names, mtime=0))
    (folder / "expected.json.gz").write_bytes(gzip.compress(json.dumps(expected).encode(), mtime=0))
    write_returns(folder)


if __name__ == "__main__":
    write(Path(__file__).parent / VERSION)
