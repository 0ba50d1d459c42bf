"""Run the quick tests on the lowest version that we allow of each dependency.

python -m tests.installed.lowest [pytest's options]
"""

import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build" / "lowest"


def lowest_pins():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["ocr"]
    floors = (re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", each) for each in wanted)
    return [f"{found[1]}=={found[2]}" for found in floors if found]


def main():
    venv.create(FOLDER, with_pip=True)
    python, pins = FOLDER / "bin" / "python", FOLDER / "lowest.txt"
    pins.write_text("\n".join(lowest_pins()))
    install = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run(
        [*install, "--constraint", pins, "--editable", ".[test,ocr]"], cwd=ROOT, check=True
    )
    tests = [python, "-m", "pytest", "--numprocesses=auto", "--dist=loadfile", "-m", "not slow"]
    return subprocess.call([*tests, *sys.argv[1:]], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
