"""What the buttons do with the model in an open workbook."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from xlwings import Book

from xlmodel import models
from xlmodel.excel import outputs, problem_list, session
from xlmodel.excel.reading import open_source
from xlmodel.files import folder
from xlmodel.files.cases import WORKBOOK_SUFFIXES, save_inputs
from xlmodel.tables.case import Case
from xlmodel.tables.model import Progress
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.results import RUN, Results
from xlmodel.tables.spelling import listed


def read(book: Book, progress: Progress) -> Case:
    progress("Reading the inputs", 0, 1)
    return models.read_case(open_source(book))


def recalculate(book: Book) -> None:
    try:
        with session.status_bar(book.app) as progress:
            case = read(book, progress)
            progress("Calculating", 0, 1)
            results = models.run(case, progress=progress)
            outputs.write_results(book, results, progress)
    except Exception as error:
        marked = outputs.mark_out_of_date(book, RUN.name)
        if not isinstance(error, InputError):
            raise
        opening = "Nothing was calculated."
        if unmarked := [sheet for sheet, done in marked.items() if not done]:
            opening += f" The old results are out of date, but these sheets could not be marked: {listed(unmarked)}."
        elif marked:
            opening += " The old results are marked as out of date."
        report(book, opening, error.problems)
    else:
        conclude(book, results)


def conclude(book: Book, results: Results) -> None:
    problem_list.remove(book)
    session.bring_formulas_up_to_date(book.app)
    if results.warnings:
        session.warn(book.app, "The results are written, with these warnings.", results.warnings)


def check(book: Book) -> None:
    try:
        with session.status_bar(book.app) as progress:
            problems = read(book, progress).warnings
    except InputError as error:
        problems = error.problems
    if problems:
        report(book, "Check inputs found the following.", problems)
    else:
        problem_list.remove(book)
        session.tell(book.app, "No problems found.")


def report(book: Book, opening: str, problems: Sequence[Problem]) -> None:
    """In a message and, if any has a place in this workbook, on the Problems sheet."""
    if {problem.sheet for problem in problems} & set(book.sheet_names):
        try:
            problem_list.show(book, problems)
            opening += " The Problems sheet has a link to each cell."
        except InputError as error:
            opening += f" The list could not be written ({error})."
    session.warn(book.app, opening, problems)


def chosen_path(reply: str) -> Path:
    """Excel's dialogs give a web address for OneDrive and SharePoint, and a bare name a full stop."""
    if "://" in reply:
        raise InputError(
            f"{reply} is a web address, which xlmodel cannot reach; choose a folder on this computer or a network drive"
        )
    return Path(reply.rstrip("."))


def new_model(book: Book, chosen: str, model: str, example: str = "") -> None:
    path = chosen_path(chosen)
    if path.suffix.lower() != WORKBOOK_SUFFIXES[0]:
        path = path.with_name(path.name + WORKBOOK_SUFFIXES[0])
    app = book.app
    if path.name.casefold() in {other.name.casefold() for other in app.books}:
        raise InputError(f"a workbook called {path.name} is open; close it, or choose another name")
    if path.exists() and not session.agrees(app, f"{path} already exists. Replace it, and lose what it holds?"):
        return
    with session.status_bar(app) as progress:
        draft = models.model_named(model).examples[example or model]()
        save_inputs(draft, path, models.run(models.case_from_draft(draft), progress=progress), force=True)
    app.books.open(path)


def export(book: Book, chosen: str) -> None:
    """The inputs, as `xlmodel convert` writes them, and their results if they can be calculated."""
    target = chosen_path(chosen)
    if target.suffix.lower() in (*WORKBOOK_SUFFIXES, ".csv"):  # the dialog may add one
        target = target.with_suffix("")
    if target.is_dir() and folder.read(target):
        if not session.agrees(book.app, f"{target} already holds CSV files. Replace the case in it?"):
            return
    with session.status_bar(book.app) as progress:
        progress("Reading the inputs", 0, 1)
        case, problems = models.read_unchecked(open_source(book))
        raise_if_any(problems + case.located(p for p in case.reading_problems() if not p.unfinished))
        folder.write_inputs(target, case.model, case.entered)
        try:
            pages = models.run(case.checked(problems), progress=progress).pages()
        except InputError:
            pages = []
        if pages:
            folder.write_results(target / "results", pages)
    outcome = "its results folder has their results"
    if not pages:
        earlier = ". Its results folder is from an earlier export" * (target / "results").exists()
        outcome = f"they have problems, so no results were written{earlier}"
    session.tell(book.app, f"The inputs are in {target}; {outcome}.")
