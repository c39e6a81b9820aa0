"""The commands run, check, new and convert, and the Python interface."""

import shutil
import subprocess
import sys

import pandas as pd
import pytest

import xlmodel
from tests.support import problems_of, read_rows, xlmodel_command
from tests.tnuos.cases import SMALL
from xlmodel import models
from xlmodel.tables.model import MODEL_NAMES
from xlmodel.tables.reading import spellings
from xlmodel.tables.spelling import squashed


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SMALL, tmp_path / "case")


def test_set_changes_one_run_and_is_recorded(folder):
    before = (folder / "settings.csv").read_bytes()
    assert xlmodel_command("run", folder).exit_code == 0 and (folder / "results/band_tariffs.csv").exists()
    (folder / "results/notes.csv").write_text("mine", encoding="utf-8")
    assert xlmodel_command("run", folder, "--set", "Methodology=status quo").exit_code == 0
    record = {row["item"]: row["detail"] for row in read_rows(folder / "results/run.csv")}
    assert record["Set for this run: methodology"] == "status_quo"
    assert (folder / "settings.csv").read_bytes() == before
    assert not (folder / "results/band_tariffs.csv").exists() and (folder / "results/notes.csv").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "{case}", "--set", "security_factr=2"], 'did you mean "security_factor"?'),
        (["run", "{case}", "--set", "security_factor=high"], "is not a number"),
        (["run", "{case}", "--set", "security_factor"], "NAME=VALUE"),
        (["run", "{case}", "--set", "model=edcm"], "cannot change its model"),
        (["run", "{case}/absent.xlsx"], "does not exist"),
        (["run", "{case}/nodes.csv"], "name the folder"),
        (["run", "{case}/.."], "not an xlmodel case"),
        (["run", "{case}", "-o", "{case}/old.xls"], "Save As"),
        (["new", "edcm", "{case}"], "add --force"),
        (["new", "edcm", "{case}/new.xlsx", "--example", "other"], "choose from edcm, edcm-network"),
        (["convert", "{case}", "{case}"], "are the same"),
    ],
)
def test_a_bad_command_exits_2_with_its_cure_and_writes_nothing(folder, arguments, words):
    before = sorted(folder.parent.rglob("*"))
    done = xlmodel_command(*(word.format(case=folder) for word in arguments))
    assert done.exit_code == 2 and words in done.stderr
    assert sorted(folder.parent.rglob("*")) == before


def test_running_out_of_memory_is_said_plainly(folder, monkeypatch):
    def exhausted(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(models, "run", exhausted)
    done = xlmodel_command("run", folder)
    assert done.exit_code == 2 and "more memory" in done.stderr


def test_a_later_format_is_refused(folder):
    with (folder / "settings.csv").open("a", encoding="utf-8") as settings:
        settings.write("format_version,2\n")
    assert "upgrade xlmodel" in problems_of(xlmodel.load, folder)[0]


def test_a_code_page_without_the_pound_sign_gets_no_traceback(folder, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1251")
    done = subprocess.run([sys.executable, "-m", "xlmodel", "run", folder], capture_output=True, timeout=120)
    assert done.returncode == 0 and b"?/kW" in done.stdout


def test_replace_checks_the_change_and_leaves_the_original():
    case = xlmodel.load(SMALL)
    generators = case["generators"]
    smaller = case.replace({"security_factor": "1.5"}, {"generators": generators[1:]})
    assert (len(smaller["generators"]), smaller.settings["security_factor"]) == (len(generators) - 1, 1.5)
    assert case.fingerprint == xlmodel.load(SMALL).fingerprint != smaller.fingerprint
    twice = pd.concat([generators, generators[:1]])
    assert "is already in row 2" in problems_of(case.replace, tables={"generators": twice})[0]


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_no_two_names_or_headings_can_be_confused(name):
    model = models.model_named(name)
    tables = (model.settings_table, *model.inputs, *model.outputs)
    assert len({squashed(table.name) for table in tables}) == len(tables)
    for table in tables:
        columns = table.items or table.columns
        names = spellings(columns)
        assert [names[squashed(column.header)] for column in columns] == [column.name for column in columns]
