"""`xlmodel run` on a workbook, as a whole process, beside merely importing pandas and scipy."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import best_seconds, report, shared_case
from xlmodel.files import workbook
from xlmodel.files.workbook.layout import HEADER_ROW
from xlmodel.models import model_named

PEER = "import pandas, scipy.sparse.linalg"
# The case, its model, the table that is checked, and how many times the peer's time it may take.
JOBS = (("tnuos-gb", "tnuos", "generation_tariffs", 3.0), ("edcm-dno", "edcm", "tariffs", 1.6))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        python = partial(_python, _environment(Path(folder)))
        for name, model, table, most in JOBS:
            case, book = shared_case(name), Path(folder) / f"{name}.xlsx"
            python("-m", "xlmodel", "convert", str(case), str(book))
            run = partial(python, "-m", "xlmodel", "run", str(book))
            run()
            _check_sheet(book, model, table, case / "expected" / f"{table}.csv")
            ours, peer = best_seconds(run, partial(python, "-c", PEER), repeats=9, clock=_clock)
            measured = f"{ours:.2f} s, {ours / peer:.2f} times the imports' {peer:.2f} s"
            report(
                f"xlmodel run on the {name} workbook",
                measured,
                f"at most {most:g} times",
                ours <= most * peer,
            )


def _environment(folder: Path) -> dict[str, str]:
    """Compiled modules for both sides, as an installation has."""
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return kept | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}


def _python(environment: dict[str, str], *arguments: str) -> None:
    subprocess.run([sys.executable, *arguments], env=environment, check=True, stdout=subprocess.DEVNULL)


def _clock() -> float:
    """The processor time of finished processes, which Windows does not report."""
    if sys.platform == "win32":
        return time.perf_counter()
    times = os.times()
    return times.children_user + times.children_system


def _check_sheet(book: Path, model: str, table_name: str, expected_csv: Path) -> None:
    table = model_named(model).tables[table_name]
    headers, *rows = workbook.read(book)[table.title]().rows[HEADER_ROW:]
    sheet = pd.DataFrame(rows).rename(columns=dict(enumerate(headers)))
    expected = pd.read_csv(expected_csv)
    for name in expected.columns[1:].intersection(expected.select_dtypes("number").columns):
        np.testing.assert_allclose(sheet[table[name].header], expected[name], rtol=0, atol=1e-4, err_msg=name)


if __name__ == "__main__":
    main()
