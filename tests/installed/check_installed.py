"""The product as a user installs it. It needs the package index, so only CI names this file."""

import io
import re
import subprocess
import sys
import venv
from urllib.parse import urljoin

import pytest
import requests
from pypdf import PdfReader

from tests.faults.harness import ROOT, Client, Machine


@pytest.fixture(params=["wheel", "git"])
def source(request, tmp_path):
    if request.param == "git":
        return f"git+{ROOT.as_uri()}"
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    return wheel


@pytest.fixture
def machine(source, tmp_path):
    scripts = tmp_path / "venv" / "bin"
    venv.create(scripts.parent, with_pip=True)
    install = [scripts / "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([*install, source], check=True, cwd=tmp_path)
    with Machine(tmp_path / "home", program=[scripts / "recalque"], PYTHONPATH="") as installed:
        yield installed


def first_page(pdf):
    return PdfReader(io.BytesIO(pdf)).pages[0].extract_text()


def test_the_installed_command_serves_pages_and_writes_reports(machine):
    service = machine.serve().wait_until_healthy()

    for route in ("", "admin/login/", "api/v1/docs/"):
        page = requests.get(service.url + route)
        files = re.findall(r'"(/static/[^"]+)"', page.text)
        assert page.ok
        assert files
        assert [file for file in files if not requests.get(urljoin(service.url, file)).ok] == []
    assert "Vazão" in requests.get(service.url).text
    client = Client(service, machine.token())
    assert "Demo" in first_page(client.pdf(client.order_report()))

    machine.run("select", "--flow=50", "--head=58", "--pdf=pump.pdf")
    assert "Demo" in first_page((machine.folder / "pump.pdf").read_bytes())
    service.process.terminate()
    assert service.process.wait() == 0
