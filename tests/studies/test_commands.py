import shutil

import openpyxl
import pytest

import xlmodel
from tests.edcm import cases as edcm
from tests.support import read_rows, xlmodel_command
from tests.tnuos.cases import SMALL

QUESTIONS = {
    SMALL: ["H014 intermittent 1", "security_factor", "H014", "H074"],
    edcm.SMALL: ["Works 003", "super_red_hours", "N1002", "N1003"],
}


def ask_each(case, name, setting, *nodes, out=()):
    commands = [
        ["explain", case, name],
        ["compare", case, "--set", f"{setting}=300", "--name", name],
        ["connect", case, "--type", "load", "--mw", "5", "--node", nodes[0], "--node", nodes[1]],
        ["sweep", case, "--vary", f"{setting}=200,300"],
    ]
    for command in commands:
        done = xlmodel_command(*command, *out)
        assert done.exit_code == 0, done.output


@pytest.mark.parametrize("folder", QUESTIONS, ids=["tnuos", "edcm"])
def test_studies_stand_beside_a_runs_sheets_with_native_charts(folder, tmp_path):
    book = tmp_path / "case.xlsx"
    xlmodel_command("convert", folder, book)
    xlmodel_command("run", book)
    before = set(openpyxl.load_workbook(book).sheetnames)
    ask_each(book, *QUESTIONS[folder])
    assert xlmodel_command("run", book).exit_code == 0
    sheets = openpyxl.load_workbook(book)
    assert before < set(sheets.sheetnames)
    for name in ("Explain elements", "Compare waterfall", "Connect ranking", "Sweep fan"):
        assert len(sheets[name]._charts) == 1
    contents = {row[0]: row[1] for row in sheets["About"].iter_rows(values_only=True)}
    assert contents["Explain tree"] == "From the latest explain study."
    again = xlmodel.load(book)
    assert again.fingerprint == xlmodel.load(folder).fingerprint
    assert len(again.warnings) == len(xlmodel.load(folder).warnings)


def test_a_folders_studies_go_to_its_results(tmp_path):
    folder = shutil.copytree(SMALL, tmp_path / "case")
    ask_each(folder, *QUESTIONS[SMALL])
    charges = read_rows(folder / "results" / "compare_waterfall.csv")
    assert charges[0]["value"] == read_rows(folder / "results" / "explain_tree.csv")[0]["amount"]


def test_a_bad_question_exits_2_and_writes_nothing(tmp_path):
    folder = shutil.copytree(SMALL, tmp_path / "case")
    for command in (
        ["explain", "Nobody"],
        ["compare"],
        ["compare", tmp_path],
        ["connect"],
        ["sweep", "--vary", "x"],
        ["sweep", "--vary", "allowed_revenue_gbp=416,367,123"],
        ["sweep", "--vary", "Allowed revenue=400,000,000"],
        ["connect", "--type", "load", "--mw", "5", "--with", "case=x"],
        ["connect", "--type", "load", "--mw", "5", "--with", "workers=x"],
    ):
        assert xlmodel_command(command[0], folder, *command[1:]).exit_code == 2
    assert not (folder / "results").exists()
