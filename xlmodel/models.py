"""Finding a model by name, reading its case from any source of cells, and running it."""

from __future__ import annotations

import copyreg
from collections.abc import Mapping
from functools import cache, partial
from importlib import import_module
from typing import Any

from xlmodel.studies.inputs import with_study_inputs
from xlmodel.tables.case import Case
from xlmodel.tables.frames import frame_as_grid
from xlmodel.tables.grid import Grid, Source
from xlmodel.tables.model import (
    FORMAT_SETTING,
    FORMAT_VERSION,
    MODEL_NAMES,
    MODEL_SETTING,
    Draft,
    Model,
    Progress,
    no_progress,
)
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.reading import SLIP, read_table
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Table, settings_table
from xlmodel.tables.settings import read_overrides, read_settings
from xlmodel.tables.spelling import likely, listed, squashed

# Imported on demand: a run pays only for its own model.
_MODULES = {
    "tnuos": "xlmodel.tnuos.model",
    "edcm": "xlmodel.edcm.model",
    "lric": "xlmodel.edcm.lric.model",
    "expansion": "xlmodel.tnuos.expansion.model",
}


@cache
def model_named(name: str) -> Model:
    return with_study_inputs(import_module(_MODULES[name]).MODEL)


# A case reaches a worker process with only the name of its model.
copyreg.pickle(Model, lambda model: (model_named, (model.name,)))


def run(case: Case, *, progress: Progress = no_progress) -> Results:
    """Calculate a case. Touches no file."""
    try:
        return Results(case, case.model.calculate(case, progress), case.model.outputs)
    except InputError as error:
        raise InputError(case.located(error.problems)) from None


def read_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and check the case in a workbook's sheets or a folder's files."""
    case, problems = read_unchecked(source, overrides)
    return case.checked(problems)


def case_from_draft(draft: Draft) -> Case:
    """Check inputs made in Python, exactly as if they had been typed into sheets."""
    declared = model_named(draft.model).tables
    rows = [("name", "value"), *({"model": draft.model} | dict(draft.settings)).items()]
    grids = {name: frame_as_grid(frame, declared[name]) for name, frame in draft.tables.items()}
    grids["settings"] = Grid("Settings", rows)
    return read_case({name: partial(grids.__getitem__, name) for name in grids})


def read_unchecked(source: Source, overrides: Mapping[str, Any] | None = None) -> tuple[Case, list[Problem]]:
    """The case as far as it can be read, and the problems that belong to no table."""
    settings_sheet = _sheet_for(settings_table(()), source)
    if settings_sheet is None:
        raise InputError(
            'there is no "Settings" sheet or settings.csv, so this is not an xlmodel case; '
            "start one with `xlmodel new` or `xlmodel import`"
        )
    grid = source[settings_sheet]()
    model = _model_of(grid)
    changes, problems = read_overrides(overrides or {}, model.settings_table)
    if changes.get("model", model.name) != model.name:
        raise InputError("a case cannot change its model; start one with `xlmodel new`")
    sheets = {table.name: _sheet_for(table, source) for table in model.inputs}
    tables = {name: read_table(source[sheet](), model.tables[name]) for name, sheet in sheets.items() if sheet}
    case = Case(model, read_settings(grid, model.settings_table), tables, changes)
    return case, problems + _misspelt_sheets(source, case)


def _sheet_for(table: Table, source: Source) -> str | None:
    sheets = [sheet for sheet in source if squashed(sheet) == squashed(table.name)]
    if len(sheets) > 1:
        raise InputError(f"{listed(sheets)} could each be the {table.title} table; rename all but one")
    return sheets[0] if sheets else None


def _model_of(grid: Grid) -> Model:
    read = read_settings(grid, settings_table((MODEL_SETTING, FORMAT_SETTING)))
    if read.values.get("format_version", 1) > FORMAT_VERSION:
        message = "this case was saved by a later xlmodel; upgrade xlmodel to open it"
        raise InputError(Problem(message, sheet=grid.sheet, cell=read.origin.cell(None, "format_version")))
    if "model" in read.values:
        return model_named(read.values["model"])
    unnamed = Problem(f'the setting "model" has no value; set it to one of {listed(MODEL_NAMES)}')
    faults = [problem for problem in read.problems if not problem.warning] or [unnamed]
    raise InputError(
        Problem(p.message, sheet=grid.sheet, cell=p.cell or read.origin.cell(p.row, p.column or "model"))
        for p in faults
    )


def _misspelt_sheets(source: Source, case: Case) -> list[Problem]:
    ours = {squashed(name) for name in case.model.tables}
    absent = {squashed(table.name): table for table in case.model.inputs if table.name not in case}
    problems = []
    for sheet in source:
        if squashed(sheet) not in ours and (match := likely(squashed(sheet), absent, SLIP + 0.05)):
            message = f'this is not a known table, so it is ignored; did you mean "{absent[match].title}"?'
            problems.append(Problem(message, sheet=sheet, warning=True))
    return problems
