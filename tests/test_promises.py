"""What has been released keeps working. Add to tests/data/released-names.json at a release; never take from it."""

import inspect
import json
import shutil

import pytest

import xlmodel
from tests.support import DATA, xlmodel_command
from xlmodel import models
from xlmodel.cli import main
from xlmodel.files import workbook
from xlmodel.files.workbook.layout import HEADER_ROW
from xlmodel.tables.model import MODEL_NAMES
from xlmodel_udfs.functions import FUNCTIONS


def command_options(command, words):
    yield words, [option for parameter in command.params for option in parameter.opts if option.startswith("-")]
    for name, inner in getattr(command, "commands", {}).items():
        yield from command_options(inner, f"{words} {name}")


def public_names():
    """Arguments, whose order matters; then options, columns, settings and choices, whose order does not."""
    functions = {name: thing for name in xlmodel.__all__ if inspect.isfunction(thing := getattr(xlmodel, name))}
    ordered = {name: list(inspect.signature(function).parameters) for name, function in functions.items()}
    ordered |= {name: [argument.name for argument in function.arguments] for name, function in FUNCTIONS.items()}
    named = dict(command_options(main, "xlmodel"))
    for model in map(models.model_named, MODEL_NAMES):
        for table in model.tables.values():
            columns = table.items or table.columns
            named[f"{model.name}.{table.name}"] = [column.name for column in columns]
            named |= {f"{model.name}.{table.name}.{c.name}": list(c.choices) for c in columns if c.choices}
    return {"ordered": ordered, "named": named}


def test_released_names_are_still_offered():
    released, offered = json.loads((DATA / "released-names.json").read_text(encoding="utf-8")), public_names()
    for name, arguments in released["ordered"].items():
        assert offered["ordered"][name][: len(arguments)] == arguments, name
    for name, members in released["named"].items():
        assert set(members) <= set(offered["named"][name]), name


def columns_of(grid):
    header, *rows = grid.rows[HEADER_ROW:]
    return {heading: [row[at] if at < len(row) else None for row in rows] for at, heading in enumerate(header)}


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_a_workbook_of_format_1_is_read_whole_and_gives_its_stored_results(model, tmp_path):
    saved = DATA / "format-1" / f"{model}.xlsx"
    path = shutil.copyfile(saved, tmp_path / "book.xlsx")
    done = xlmodel_command("run", path)
    assert done.exit_code == 0 and "ignored" not in done.stderr
    before, after = workbook.read(saved), workbook.read(path)
    outputs = [table.title for table in models.model_named(model).outputs if table.title in before]
    assert len(outputs) > 5
    for sheet in outputs:
        now = columns_of(after[sheet]())
        for heading, values in columns_of(before[sheet]()).items():
            stored = [pytest.approx(v, rel=1e-7, abs=1e-5) if isinstance(v, float) else v for v in values]
            assert now[heading] == stored, (sheet, heading)
