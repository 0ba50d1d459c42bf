"""With no network at all, the product tries no address: traced by its system calls."""

import os
import shutil
import subprocess
import sys

import pytest

from benchmarks.drawn_charts import degraded, drawn_chart
from tests.faults.harness import ROOT
from tracing import has_ocr

NO_NETWORK = ["unshare", "--map-root-user", "--net"]


@pytest.fixture
def addresses_tried(tmp_path):
    """Runs Python with these arguments, in an empty home and without the developer's switch."""
    if not (shutil.which("strace") and shutil.which("unshare")):
        pytest.skip("strace or unshare is not installed")
    if subprocess.run([*NO_NETWORK, "true"]).returncode:
        pytest.skip("this user may not make a network namespace")
    (home := tmp_path / "home").mkdir()
    kept = {name: os.environ[name] for name in ("PATH", "LANGUAGE")}
    variables = kept | {"HOME": str(home), "RECALQUE_DATA_DIR": str(tmp_path / "data")}

    def run(*arguments):
        log = tmp_path / "calls"
        trace = [
            "strace",
            "-f",
            "--seccomp-bpf",
            "-o",
            log,
            "-e",
            "connect,sendto,sendmsg,sendmmsg",
        ]
        command = [*NO_NETWORK, *trace, sys.executable, *arguments]
        subprocess.run(command, env=variables, cwd=ROOT, check=True)
        return [call for call in log.read_text().splitlines() if "AF_INET" in call]

    return run


def test_an_attempt_would_be_seen(addresses_tried):
    attempt = "import socket; socket.socket().connect_ex(('127.0.0.1', 9))"

    assert len(addresses_tried("-c", attempt)) == 1


def test_reading_a_picture_calls_no_host_and_stores_no_device_id(addresses_tried, tmp_path):
    if not has_ocr():
        pytest.skip("The ocr extra is not installed")
    (picture := tmp_path / "chart.jpg").write_bytes(degraded(drawn_chart(100).pdf, 100))
    read = (
        "import sys, tracing; page, = tracing.read_pages(open(sys.argv[1], 'rb').read());"
        "assert page.charts"
    )

    assert addresses_tried("-c", read, picture) == []
    assert list((tmp_path / "home").rglob("*")) == []


def test_a_selection_and_its_pdf_call_no_host(addresses_tried, tmp_path):
    duty = ["--flow", "50", "--head", "58", "--pdf", tmp_path / "datasheet.pdf"]

    assert addresses_tried("manage.py", "load_demo") == []
    assert addresses_tried("manage.py", "select", *duty) == []
    assert (tmp_path / "datasheet.pdf").exists()
