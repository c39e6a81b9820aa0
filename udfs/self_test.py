"""The Self-test button: it tries, in this Excel, what cannot be tried without one."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from xlwings import App, Book

from xlmodel import models
from xlmodel.excel import actions, native, outputs, pen, session
from xlmodel.excel.old_table import area_of
from xlmodel.excel.reading import sheet_grid
from xlmodel.files.cases import save_inputs
from xlmodel.files.workbook.layout import HEADER_ROW, cell_values
from xlmodel.tables.grid import Unreadable
from xlmodel.tables.model import no_progress
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Chart, Column, Kind, Table
from xlmodel.version import __version__

from .help import enter_formulas
from .showcase import write_workbook
from .wrappers import REASON_NAME

EXAMPLE = "tnuos"
PASSED, FAILED = "Passed", "FAILED"
REPORT = Table(
    "self_test",
    "What works in this Excel. If anything failed, close Excel and run: xlmodel addin doctor",
    (
        Column("test", Kind.TEXT, "Test", "What was tried."),
        Column("result", Kind.TEXT, "Result", "Whether it worked."),
        Column("detail", Kind.TEXT, "Detail", "What went wrong."),
        Column("seconds", Kind.NUMBER, "Time", "How long it took.", "seconds", decimals=1),
    ),
)
_TRIAL = Table(
    "trial",
    "A table to write on.",
    (Column("name", Kind.NAME, "Name", "A name."), Column("figure", Kind.NUMBER, "Figure", "A figure.")),
    charts=(Chart("column", "Trial", "name", ("figure",), "Name", "Figure"),),
)


def run(book: Book) -> None:
    app = book.app
    tests: dict[str, Callable[[App], None]] = {
        "Text, money, dates and errors are read exactly": _reading,
        "A table grows and shrinks under a formula and a chart": _refreshing,
        "The TNUoS example recalculates to the same figures": _recalculating,
    }
    if not native.ON_MAC:
        tests["Every cell function gives Python's answer"] = _cell_functions
        tests["A failure is a real error, with its reason"] = _errors
    rows = []
    with session.status_bar(app) as progress:
        for done, (name, test) in enumerate(tests.items()):
            progress("Testing", done, len(tests))
            rows.append((name, *_attempt(partial(test, app))))
    failures = sum(row[1] == FAILED for row in rows)
    rows.append(("Versions", "", f"xlmodel {__version__}; Excel {app.version}; {sys.executable}", math.nan))
    frame = pd.DataFrame(rows, columns=[column.name for column in REPORT.columns])
    native.show(outputs.write_pages(app.books.add(), [Page(REPORT, frame)]))
    if failures:
        session.warn(app, f"{failures} of {len(tests)} tests failed. Use `xlmodel run` until they pass.")
    else:
        session.tell(app, f"All {len(tests)} tests passed.")


def _attempt(test: Callable[[], None]) -> tuple[str, str, float]:
    start = time.monotonic()
    try:
        test()
    except Exception as error:  # whatever Excel does, the other tests should still run
        return FAILED, f"{type(error).__name__}: {error}"[:1000], time.monotonic() - start
    return PASSED, "", time.monotonic() - start


@contextmanager
def _closed_afterwards(book: Book) -> Iterator[Book]:
    try:
        yield book
    finally:
        book.close()


@contextmanager
def _scratch_path() -> Iterator[Path]:
    with TemporaryDirectory(dir=native.scratch_folder(), ignore_cleanup_errors=True) as folder:
        yield Path(folder) / "xlmodel self-test.xlsx"


def _expect(what: str, found: Sequence[Sequence[Any]], wanted: Sequence[Sequence[Any]]) -> None:
    for found_row, wanted_row in zip(found, wanted, strict=True):
        for got, value in zip(found_row, wanted_row, strict=True):
            both_numbers = isinstance(got, float) and isinstance(value, int | float)
            if not (
                math.isclose(got, value, rel_tol=1e-9, abs_tol=1e-9)
                if both_numbers
                else (got or None) == (value or None)
            ):
                raise ValueError(f"{what} gave {got!r} where {value!r} was expected")


def _reading(app: App) -> None:
    values = ["=1+1", "@SUM(A1)", "0110", "'quoted", "£é", 1.23456789, datetime(2027, 3, 31), True]
    with _closed_afterwards(app.books.add()) as book:
        sheet = book.sheets[0]
        pen.put(sheet, 0, 0, [values, values])
        sheet.range("F1:F2").number_format = "$#,##0.00"
        sheet.range("A3").formula = "=NA()"
        app.calculate()
        rows = sheet_grid(sheet).rows
        _expect("A cell", rows[:2], [values, values])
        _expect("An error", [[isinstance(rows[2][0], Unreadable)]], [[True]])


def _refreshing(app: App) -> None:
    with _closed_afterwards(app.books.add()) as book:
        total = book.sheets[0].range("A1")
        for count in (3, 6, 2):
            frame = pd.DataFrame({"name": [f"={n}" for n in range(count)], "figure": [1.5] * count})
            sheet = outputs.write_pages(book, [Page(_TRIAL, frame)])
            total.formula = total.formula or "=SUM(trial[Figure])"
            app.calculate()
            found = [total.value, len(sheet.charts), area_of(sheet.tables[0].range).bottom]
            _expect("The total, charts and last row", [found], [[1.5 * count, 1, HEADER_ROW + count]])


def _recalculating(app: App) -> None:
    draft = models.model_named(EXAMPLE).examples[EXAMPLE]()
    wanted = models.run(models.case_from_draft(draft)).pages()
    with _scratch_path() as path:
        save_inputs(draft, path)
        with _closed_afterwards(app.books.open(path)) as book:
            outputs.write_results(book, models.run(actions.read(book, no_progress)))
            for page in wanted[1:]:
                rows = list(zip(*(cell_values(page.frame[c.name], c) for c in page.table.columns), strict=True))
                found = native.read_block(book.sheets[page.table.title].tables[0].range)
                _expect(page.table.title, found[1 : len(rows) + 1], rows)


def _cell_functions(app: App) -> None:
    with _scratch_path() as path:
        exhibits = write_workbook(path)
        with _closed_afterwards(app.books.open(path)) as book:
            for exhibit in enter_formulas(book, exhibits):
                found = native.read_block(pen.block(book.sheets[exhibit.sheet], exhibit.area))
                _expect(exhibit.function, found, exhibit.rows)


def _errors(app: App) -> None:
    with _closed_afterwards(app.books.add()) as book:
        cells = book.sheets[0].range("A1:B1")
        cells.formula = [["=LRIC_ANNUITY_RATE(5.6)", f"={REASON_NAME}(A1)"]]
        app.calculate()
        ((error, reason),) = native.read_block(cells)
        _expect(
            f"{error!r} and {reason!r}",
            [[isinstance(error, Unreadable), "5.6%" in str(reason)]],
            [[True, True]],
        )
