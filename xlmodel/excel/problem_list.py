"""The Problems sheet: each problem, with a link to its cell."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
from xlwings import Book

from xlmodel.excel import native, outputs, pen
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import quoted
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Column, Kind, Table

MOST_LISTED = 10_000
PROBLEMS = Table(
    "problems",
    "What was wrong at the last check. Select a place to go there. This sheet is removed, with anything "
    "added to it, at the next check or calculation.",
    (
        Column("place", Kind.TEXT, "Place", "The sheet and cell."),
        Column("kind", Kind.TEXT, "Kind", "A problem stops the calculation; a warning does not."),
        Column("message", Kind.TEXT, "What is wrong, and the cure", "The message."),
    ),
)


def remove(book: Book) -> None:
    outputs.remove_sheet(book, PROBLEMS.name)


def show(book: Book, problems: Sequence[Problem]) -> None:
    listed = sorted(problems, key=lambda problem: problem.warning)[:MOST_LISTED]
    rows = [(problem.place, "Warning" if problem.warning else "Problem", problem.message) for problem in listed]
    remove(book)
    frame = pd.DataFrame(rows, columns=[column.name for column in PROBLEMS.columns])
    sheet = outputs.write_pages(book, [Page(PROBLEMS, frame)])
    area = outputs.owned_sheets(book)[PROBLEMS.name].area
    assert area is not None
    places = pen.block(sheet, area._replace(top=area.top + 1, right=area.left))
    places.number_format = "General"  # a formula in a Text cell would stay text
    places.font.color = f"#{looks.BLUE}"
    sheets = set(book.sheet_names)
    places.formula = [[_link(problem) if problem.sheet in sheets else f"'{problem.place}"] for problem in listed]
    native.show(sheet)


def _link(problem: Problem) -> str:
    target = f"#{quoted(problem.sheet)}!{problem.cell or 'A1'}"
    return '=HYPERLINK("{}","{}")'.format(*(text.replace('"', '""') for text in (target, problem.place)))
