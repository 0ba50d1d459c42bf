#!/usr/bin/env python3
"""Install Recalque into .venv beside this file, if that is still to do, and start it.

    python run.py [--port 8080 ...]     serve, with these options
    python run.py COMMAND [options]     any other `recalque` command
    python run.py --install [EXTRA]     only install, with one of pyproject.toml's extras

It needs only Python, on any system, and is written so that an old one can still say it is too old.
"""

import locale
import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST = (3, 11)
# A later Python would find no wheels for the pinned versions, so it takes the newest.
NEWEST_PINNED = (3, 14)

# Nothing that could translate these is installed yet.
MESSAGES = {
    "too_old": (
        "Recalque needs Python 3.11 or newer.",
        "O Recalque precisa do Python 3.11 ou mais recente.",
    ),
    "windows_on_arm": (
        "This Python is for Windows on ARM, for which typst and psycopg have no wheels, so "
        "Recalque cannot be installed with it. Install the x64 Python, which Windows 11 on ARM "
        'also runs ("Windows installer (64-bit)" at python.org). Then delete .venv, if there is '
        "one, and start run.py with that Python; `py --list` shows those installed.",
        "Este Python é para Windows em ARM, para o qual typst e psycopg não têm wheels, e o "
        "Recalque não pode ser instalado com ele. Instale o Python x64, que o Windows 11 em ARM "
        'também executa ("Windows installer (64-bit)" em python.org). Depois apague .venv, se '
        "existir, e inicie run.py com esse Python; `py --list` mostra os instalados.",
    ),
    "no_venv": (
        "Cannot make .venv; the cause is above. On Debian or Ubuntu, install python3-venv.",
        "Não foi possível criar .venv; a causa está acima. No Debian ou Ubuntu, instale "
        "python3-venv.",
    ),
    "installing": (
        "Installing Recalque into .venv, which takes a few minutes...",
        "Instalando o Recalque em .venv, o que leva alguns minutos...",
    ),
    "failed": (
        "The installation failed; the cause is above. Run this again once it is mended.",
        "A instalação falhou; a causa está acima. Corrija-a e execute de novo.",
    ),
    "no_ocr": (
        "Text recognition (OCR) could not be installed. All else works, but the text of scanned "
        "charts must be typed in. To try again: python run.py --install ocr",
        "Não foi possível instalar o reconhecimento de texto (OCR). O resto funciona, mas o texto "
        "de gráficos digitalizados terá de ser digitado. Para tentar de novo: "
        "python run.py --install ocr",
    ),
}


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST:
        sys.exit(message("too_old"))
    if not is_installed():
        install()
    if arguments[:1] == ["--install"]:
        if not all(pip_install(f".[{extra}]") for extra in arguments[1:]):
            sys.exit(message("failed"))
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["serve", *arguments]
    return hand_over([venv_python(), str(ROOT / "manage.py"), *arguments])


def message(name: str) -> str:
    names = ("RECALQUE_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    language = next(filter(None, map(os.environ.get, names)), locale.setlocale(locale.LC_CTYPE))
    return MESSAGES[name][language.lower().startswith(("pt", "portuguese"))]


def venv_python() -> str:
    return str(ROOT / ".venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))


def is_installed() -> bool:
    mark = ROOT / ".venv" / "has-product"
    if not (mark.exists() and Path(venv_python()).exists()):
        return False
    changed = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "constraints.txt"))
    return mark.stat().st_mtime >= changed


def install() -> None:
    # Python's own build, not the machine's: the x64 Python on an ARM machine is what works.
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(message("windows_on_arm"))
    print(message("installing"), file=sys.stderr)
    has_pip = succeeds([venv_python(), "-m", "pip", "--version"], quietly=True)
    if not has_pip and not succeeds([sys.executable, "-m", "venv", ".venv"]):
        sys.exit(message("no_venv"))
    if not pip_install(".[ocr]"):
        if not pip_install("."):
            sys.exit(message("failed"))
        print(message("no_ocr"), file=sys.stderr)
    (ROOT / ".venv" / "has-product").touch()


def pip_install(wanted: str) -> bool:
    is_pinned = f"import sys; sys.exit(sys.version_info[:2] > {NEWEST_PINNED})"
    pins = ["-c", "constraints.txt"] if succeeds([venv_python(), "-c", is_pinned]) else []
    options = ["--disable-pip-version-check", "--quiet", *pins]
    # OCR has no wheels for some systems, and compiling it would take hours.
    options.append("--only-binary=onnxruntime,opencv-python-headless")
    return succeeds([venv_python(), "-m", "pip", "install", *options, "--editable", wanted])


def succeeds(command: "list[str]", quietly: bool = False) -> bool:
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=quietly).returncode == 0
    except OSError:
        return False


def hand_over(command: "list[str]") -> int:
    """Windows cannot replace a process: `exec` would return to the prompt while it still ran."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    for number in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(number, lambda *_: None)  # The command gets it too, and ends in its own time.
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
