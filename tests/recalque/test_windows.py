"""The branches that only Windows takes, as far as another system can stand in for it."""

import os
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

import run
from recalque import connections, supervisor, worker
from service.jobs import Lane


def windows(**others):
    return SimpleNamespace(**vars(sys) | {"platform": "win32"} | others)


def test_a_worker_is_no_launchers_child_and_has_a_process_group_of_its_own(monkeypatch):
    started = {}

    def start(command, **options):
        started.update(options, python=command[0])
        return SimpleNamespace(pid=1)

    system = windows(executable="launcher.exe", _base_executable="python.exe")
    monkeypatch.setattr(supervisor, "sys", system)
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", start)

    supervisor._start_worker(Lane.QUICK)

    assert (started["python"], started["creationflags"]) == ("python.exe", 0x200)
    assert started["env"]["__PYVENV_LAUNCHER__"] == "launcher.exe"


def test_a_worker_waits_for_its_parent_away_from_standard_input():
    before, (reading, writing) = os.dup(0), os.pipe()
    try:
        os.dup2(reading, 0)
        os.write(writing, b"x")
        pipe = worker._take_standard_input()
        assert (os.read(0, 1), os.read(pipe, 1), os.get_inheritable(pipe)) == (b"", b"x", False)
        os.close(pipe)
    finally:
        os.dup2(before, 0)
        for descriptor in (before, reading, writing):
            os.close(descriptor)


def test_a_port_in_use_is_refused(monkeypatch):
    monkeypatch.setattr(connections, "sys", windows())
    with socket.create_server(("127.0.0.1", 0)) as other:
        address = other.getsockname()
        with pytest.raises(OSError, match="in use"):
            connections.require_free_port(*address)
    connections.require_free_port(*address)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """`run.py` in a new clone on Windows, where installing what is in `failing` fails."""
    seen = SimpleNamespace(failing=set(), installed=[], commands=[], signals=[])
    python = tmp_path / ".venv" / "Scripts" / "python.exe"

    def succeeds(command, quietly=False):
        if "venv" in command:
            python.parent.mkdir(parents=True)
            python.touch()
        elif "install" in command:
            assert "constraints.txt" in command
            seen.installed.append(command[-1])
        return python.exists() and command[-1] not in seen.failing

    for name in ("pyproject.toml", "constraints.txt"):
        (tmp_path / name).touch()
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "sys", windows())
    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(signal, "SIGBREAK", 21, raising=False)
    monkeypatch.setattr(signal, "signal", lambda number, handler: seen.signals.append(number))
    monkeypatch.setattr(subprocess, "call", lambda command: seen.commands.append(command[2:]) or 7)
    return seen


def test_it_installs_once_and_again_when_the_pins_change(clone, tmp_path):
    assert [run.main(words) for words in ([], ["--port", "1"], ["backup"])] == [7, 7, 7]
    assert clone.commands == [["serve"], ["serve", "--port", "1"], ["backup"]]
    assert (clone.installed, set(clone.signals)) == ([".[ocr]"], {signal.SIGINT, 21})

    os.utime(tmp_path / ".venv" / "has-product", (0, 0))
    run.main(["--install", "test"])
    assert clone.installed == [".[ocr]", ".[ocr]", ".[test]"]


def test_it_serves_without_ocr_and_says_so(clone, capsys, monkeypatch):
    monkeypatch.setattr(run, "sys", windows())  # With the standard error that is captured.
    monkeypatch.setenv("LANGUAGE", "Portuguese_Brazil.1252")
    clone.failing = {".[ocr]"}

    run.main([])

    assert (clone.installed, clone.commands) == ([".[ocr]", "."], [["serve"]])
    assert "Não foi possível instalar o reconhecimento" in capsys.readouterr().err


def test_a_failed_installation_starts_nothing_and_is_not_taken_for_done(clone):
    clone.failing = {".[ocr]", "."}

    with pytest.raises(SystemExit, match="installation failed"):
        run.main([])

    assert (clone.commands, run.is_installed()) == ([], False)


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_on_arm_it_names_the_x64_python_before_it_tries(language, clone, monkeypatch, tmp_path):
    monkeypatch.setenv("LANGUAGE", language)
    monkeypatch.setattr(run, "sysconfig", SimpleNamespace(get_platform=lambda: "win-arm64"))

    with pytest.raises(SystemExit, match=r"typst \w+ psycopg.*x64"):
        run.main([])

    assert (clone.installed, (tmp_path / ".venv").exists()) == ([], False)
