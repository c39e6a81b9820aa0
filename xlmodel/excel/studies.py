"""What the study buttons do. Each writes its sheets beside the model's, and shows the first."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xlwings import Book

import xlmodel
from xlmodel.excel import actions, native, outputs, session
from xlmodel.excel.reading import sheet_grid
from xlmodel.tables.case import Case
from xlmodel.tables.frames import plain_values
from xlmodel.tables.model import Model, Progress
from xlmodel.tables.problems import InputError
from xlmodel.tables.reading import read_table
from xlmodel.tables.results import Results
from xlmodel.tables.spelling import squashed


def explain(book: Book) -> None:
    def study(case: Case, progress: Progress) -> Results:
        from xlmodel.studies.explain import subject_of_row

        name, kind = subject_of_row(case, *_selected_row(book, case.model))
        return xlmodel.explain(case, name, kind=kind, progress=progress)

    _perform(book, study)


def compare_with_workbook(book: Book, chosen: str) -> None:
    """The earlier one is read as it was last saved, so it may be this workbook's own file."""
    path = actions.chosen_path(chosen)
    try:
        before = xlmodel.load(path)
    except InputError as error:
        # Its sheets have the same names as this workbook's, to which no problem may be linked.
        raise InputError(
            replace(problem, sheet=f"[{path.name}]{problem.sheet}") for problem in error.problems
        ) from None
    _perform(book, lambda case, progress: xlmodel.compare(before, case, progress=progress))


def compare_under(book: Book, methodology: str) -> None:
    def study(case: Case, progress: Progress) -> Results:
        if "methodology" not in case.settings:
            raise InputError("only a TNUoS workbook has these methodologies; compare it with another workbook")
        if case.settings["methodology"] == methodology:
            raise InputError("this workbook already uses that methodology; choose another")
        return xlmodel.compare(case, case.replace(settings={"methodology": methodology}), progress=progress)

    _perform(book, study)


def connect(book: Book) -> None:
    _perform(book, lambda case, progress: xlmodel.connect(case, progress=progress))


def sweep(book: Book) -> None:
    _perform(book, lambda case, progress: xlmodel.sweep(case, progress=progress))


def _perform(book: Book, study: Callable[[Case, Progress], Results]) -> None:
    with session.status_bar(book.app) as progress:
        case = actions.read(book, progress)
        progress("Calculating", 0, 1)
        results = study(case, progress)
        outputs.write_results(book, results, progress)
    first = book.sheets[outputs.owned_sheets(book)[next(iter(results))].sheet]
    if session.is_visible(first):
        native.show(first)
    actions.conclude(book, results)


def _selected_row(book: Book, model: Model) -> tuple[str, dict[str, Any]]:
    """The declared name of the table that is showing, and the row's values by column."""
    sheet, selection = native.active_sheet_name(book), book.app.selection
    names = [name for name, owned in outputs.owned_sheets(book).items() if owned.sheet == sheet]
    names += [table.name for table in model.inputs if squashed(table.name) == squashed(sheet)]
    if selection is not None and names and names[0] in model.tables:
        table = read_table(sheet_grid(book.sheets[sheet]), model.tables[names[0]])
        if (number := selection.row - 1) in table.origin.rows:
            at = list(table.origin.rows).index(number)
            return names[0], {name: plain_values(table.frame[name])[at] for name in table.origin.columns}
    raise InputError(
        "select a cell in the row of a generator, site, node or zone, on a sheet of inputs or results; "
        "then press Explain"
    )
