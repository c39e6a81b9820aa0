"""Helpers for tests in every folder."""

import csv
import math
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from xlmodel.cli import main
from xlmodel.tables.problems import InputError

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"

KEY_COLUMNS = {"branch_flows": 2, "nodal_charges": 2}


def unavailable(reason):
    """Skip on a user's machine, but fail in CI, which must have everything."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    """A path in the reference material, much of which may not be redistributed."""
    path = SHARED / relative
    if not path.exists():
        unavailable(f"../shared/{relative} is absent: this reference data is kept outside the repository")
    return path


def libreoffice():
    return shutil.which("soffice") or unavailable("LibreOffice is not installed")


def xlmodel_command(*arguments):
    """Run a command in this process. A traceback fails the test."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def problems_of(action, *arguments, **options):
    """Each problem that the call raises, as the user would read it."""
    with pytest.raises(InputError) as caught:
        action(*arguments, **options)
    return [str(problem) for problem in caught.value.problems if not problem.warning]


def read_rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def assert_matches_csv(frame, expected_csv, absolute, relative=0.0, columns=None):
    """Every value of an expected table is in the frame. `columns` gives some their own tolerances."""
    expected = read_rows(expected_csv)
    assert expected
    keys = list(expected[0])[: KEY_COLUMNS.get(Path(expected_csv).stem, 1)]
    found = {tuple(str(row[key]) for key in keys): row for row in frame.to_dict("records")}
    if keys != ["name"]:
        assert len(frame) == len(expected)
    for row in expected:
        key = tuple(row.pop(name) for name in keys)
        for name, wanted in row.items():
            got = found[key][name]
            if isinstance(got, bool | str):
                assert str(got).lower() == wanted.lower(), (key, name)
            elif wanted == "":
                assert got is None or math.isnan(got), (key, name)
            else:
                plus, times = (columns or {}).get(name, (absolute, relative))
                assert abs(got - float(wanted)) <= plus + times * abs(float(wanted)), (key, name, got, wanted)
