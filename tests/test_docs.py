"""The manual's commands run, its links lead somewhere, and what is generated is current."""

import re
import shlex
import shutil

import pytest

import xlmodel
from scripts.rebuild import generated_pages
from tests.support import ROOT, xlmodel_command
from xlmodel import models
from xlmodel.tables.model import MODEL_NAMES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These commands need a user's own files, or Excel. The importers and the add-in have tests of their own.
NEEDING_MORE = {"importing.md", "importing-edcm.md", "excel.md"}
REBUILD = "run: python -m scripts.rebuild"


def blocks(page, language=""):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return [text for named, text in found if named == language]


def commands(page):
    return [shlex.split(line)[1:] for text in blocks(page) for line in text.splitlines() if line.startswith("xlmodel ")]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p) and p.name not in NEEDING_MORE], ids=lambda p: p.name)
def test_a_pages_commands_run_in_order(page, scratch):
    for arguments in commands(page):
        done = xlmodel_command(*arguments)
        assert done.exit_code == 0, (arguments, done.stderr)


def test_the_python_example_runs(scratch, capsys):
    (program,) = blocks(ROOT / "docs/commands.md", "python")
    exec(program, {})
    assert "Generation zone" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], anchor


def test_generated_pages_are_current():
    for path, text in generated_pages().items():
        assert path.read_text(encoding="utf-8") == text, REBUILD


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_shipped_workbooks_hold_the_examples(model):
    for name, example in models.model_named(model).examples.items():
        shipped = xlmodel.load(ROOT / "workbooks" / f"{name}.xlsx")
        sizes = {table: len(frame) for table, frame in example().tables.items()}
        assert {table: len(frame) for table, frame in shipped.items()} == sizes, f"{name}.xlsx is not the example"
