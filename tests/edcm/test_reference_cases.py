import subprocess
import sys

import pandas as pd
import pytest

import xlmodel
from tests.edcm.cases import SMALL, example, warnings_of
from tests.support import assert_matches_csv, shared, xlmodel_command

SHARED_CASES = ["dno", "exit-refund", "fcp", "ldno-residual", "merged-bands", "surplus"]


def assert_agrees(results, folder):
    assert_matches_csv(results["tariffs"], folder / "expected/tariffs.csv", 0)
    for name in ("tariffs_unrounded", "aggregates"):
        assert_matches_csv(results[name], folder / f"expected/{name}.csv", 1e-6, 1e-8)
    assert_matches_csv(results["site_workings"], folder / "workings/site_workings.csv", 1e-6, 1e-8)
    assert warnings_of(results) == []


def test_the_small_case():
    assert_agrees(xlmodel.run(xlmodel.load(SMALL)), SMALL)


@pytest.mark.parametrize("name", SHARED_CASES)
def test_the_shared_cases(name):
    folder = shared(f"cases/edcm-{name}")
    assert_agrees(xlmodel.run(xlmodel.load(folder)), folder)


def test_through_a_workbook(tmp_path):
    book = tmp_path / "small.xlsx"
    assert xlmodel_command("convert", SMALL, book).exit_code == 0
    assert xlmodel_command("run", book).exit_code == 0
    assert_agrees(xlmodel.run(xlmodel.load(book)), SMALL)
    written = pd.read_excel(book, "Tariffs", header=None).set_index(0)
    expected = pd.read_csv(SMALL / "expected/tariffs.csv", index_col="site")
    assert written.loc[expected.index].iloc[:, :8].to_numpy().tolist() == expected.to_numpy().tolist()


@pytest.mark.parametrize("name", ["edcm", "edcm-network"])
def test_the_examples_run_without_warnings(name):
    assert warnings_of(xlmodel.run(example(name))) == []


def test_a_case_without_a_network_does_not_import_scipy():
    program = "import sys, xlmodel; xlmodel.run(xlmodel.load(sys.argv[1])); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program, SMALL], timeout=120).returncode == 0
