"""Build the wheel, install it alone outside the checkout, and use every model there.

This environment also takes the newest pandas, which the test extras hold back.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from xlmodel.tables.model import MODEL_NAMES

ROOT = Path(__file__).resolve().parents[1]
PACKAGED = ("pyproject.toml", "README.md", "xlmodel", "udfs")


def build_wheel(scratch: Path) -> Path:
    """Build from a copy, so that no earlier build's leavings can reach the wheel."""
    source = scratch / "source"
    source.mkdir()
    for name in PACKAGED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, source], check=True)
    shutil.rmtree(source)
    return next(scratch.glob("xlmodel-*.whl"))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        wheel = build_wheel(scratch)
        venv.create(scratch / "env", with_pip=True)
        programs = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")

        def call(program: str, *arguments: str | Path) -> None:
            environment = os.environ | {"PYTHONWARNINGS": "error" if program == "xlmodel" else ""}
            subprocess.run(
                [programs / program, *arguments],
                cwd=scratch,
                env=environment,
                check=True,
                stdout=subprocess.DEVNULL,
            )

        call("pip", "install", "--quiet", "--disable-pip-version-check", wheel)
        for model in MODEL_NAMES:
            call("xlmodel", "new", model, f"{model}.xlsx")
            call("xlmodel", "run", f"{model}.xlsx")
        call("xlmodel", "addin", "build", "-o", "xlmodel.xlam")
        print(f"{wheel.name} installs, runs {', '.join(MODEL_NAMES)} and builds the add-in.")


if __name__ == "__main__":
    main()
