"""Every example in docs/api.md runs, on the demonstration catalogue."""

import doctest
import io
import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from django.core.management import call_command

from catalog.demo import load_demo
from service.api.errors import PROBLEMS
from service.tokens.issuing import issue_token

GUIDE = Path(__file__).parents[2] / "docs" / "api.md"


def blocks(language):
    found = re.findall(rf"```{language}\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    assert found
    return found


@pytest.fixture
def server(live_server, transactional_db, owner, monkeypatch):
    load_demo()
    monkeypatch.setenv("SERVER", live_server.url)
    monkeypatch.setenv("TOKEN", issue_token(owner))
    monkeypatch.setenv("no_proxy", "*")


def test_the_python_examples_print_what_the_guide_shows(server):
    text = GUIDE.read_text("utf-8")
    examples = doctest.DocTestParser().get_doctest(text, {}, GUIDE.name, str(GUIDE), 0)
    report = io.StringIO()
    failed, attempted = doctest.DocTestRunner(verbose=False).run(examples, out=report.write)
    assert (failed, attempted) == (0, text.count(">>> ")), report.getvalue()


@pytest.mark.skipif(not shutil.which("curl"), reason="no curl on PATH")
def test_the_curl_example_selects_a_pump(server):
    [command] = blocks("sh")
    answer = subprocess.run(command, shell=True, check=True, capture_output=True, timeout=60)
    assert json.loads(answer.stdout)["candidates"]


def test_the_commands_find_pumps_and_write_their_files(db, tmp_path, monkeypatch):
    load_demo()
    monkeypatch.chdir(tmp_path)
    Path("duty.json").write_text(*blocks("json"))
    for line in "".join(blocks("console")).splitlines():
        output = io.StringIO()
        call_command(*shlex.split(line.removeprefix("$ recalque ")), stdout=output)
        assert re.search(r'\n +1  Demo |"rank":1,', output.getvalue()), line
    written = {file.name for file in tmp_path.iterdir()}
    assert written == {"duty.json", "memorial.pdf", "model.inp", "curve.csv"}


def test_the_guide_lists_every_error_code():
    text = GUIDE.read_text("utf-8")
    assert [code for code in PROBLEMS if f"`{code}`" not in text] == []
