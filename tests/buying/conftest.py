from decimal import Decimal

import pytest

from catalog.store import save_families
from tests.api.conftest import Api
from tests.factories import family
from tests.reports.cases import altered

ENERGY = {"hours_per_year": 4000, "tariff_per_kwh": 0.8, "years": 15, "discount_rate_pct": 8}
DUTY = {"tag": "P-101", "flow_m3h": 100, "head_m": 40, "npsha_m": 6, "energy": ENERGY}
QUOTED = {"tag": "P-101", "model": "X 65-200", "unit_price": 20000, "flow_m3h": 100, "head_m": 40}
QUOTED |= {"efficiency_pct": 78, "motor_efficiency_pct": 93, "motor_cv": 25, "npshr_m": 3.5}
QUOTED |= {"lead_time_days": 30}


def priced(name, price, **fields):
    return altered(family(name, **fields), price=Decimal(price))


class Buyer(Api):
    """Works on one bill, whose routes are `self.at(...)`."""

    def start(self, *duties):
        self.batch = self.post("batches/", {"duties": list(duties)}).json()["id"]
        return self

    def at(self, route=""):
        return f"batches/{self.batch}/{route}"

    def read(self, route=""):
        return self.get(self.at(route)).json()

    def offer(self, supplier="A", *lines, **changes):
        body = {"supplier": supplier, "lines": list(lines) or [QUOTED | changes]}
        answer = self.post(self.at("offers/"), body)
        assert answer.status_code == 201, answer.text
        return answer.json()

    def offers(self, line=1):
        return self.read("evaluation/")["lines"][line - 1]["offers"]

    def pdf(self, kind, **options):
        ordered = self.post(self.at("reports/"), {"kind": kind, "language": "en", **options})
        assert ordered.status_code == 202, ordered.text
        return self.get(f"reports/{ordered.json()['id']}/pdf/").content


@pytest.fixture
def buyer(owner):
    """Alfa is best at 60 m³/h and 50 m, and the cheaper Beta at 36 m³/h and 58 m."""
    beta = priced("Beta", 7000, flow=36, head=58, manufacturer="Rival")
    save_families([priced("Alfa", 9000), beta])
    buyer = Buyer(owner)
    buyer.client.force_login(owner)
    return buyer


def codes(notices):
    return [each["code"] for each in notices]
