"""The Help button."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.resources import files

from lxml import etree
from xlwings import Book

from xlmodel.excel import native, pen, session
from xlmodel.version import __version__

from .showcase import Exhibit, write_workbook

WORKBOOK = "xlmodel functions.xlsx"


def show(book: Book) -> None:
    ribbon = etree.fromstring(files(__package__).joinpath("ribbon.xml").read_bytes())
    tips = [f"{item.get('label')}: {item.get('supertip')}" for item in ribbon.iter() if item.get("supertip")]
    question = "Open the workbook of cell functions now?"
    app = book.app
    if not session.agrees(app, "\n\n".join([f"xlmodel {__version__}", *tips, question])):
        return
    if WORKBOOK in [other.name for other in app.books]:
        native.show(app.books[WORKBOOK].sheets[0])
        return
    with session.status_bar(app) as progress:
        progress("Working out the examples", 0, 1)
        exhibits = write_workbook(native.scratch_folder() / WORKBOOK)
        opened = app.books.open(native.scratch_folder() / WORKBOOK)
        if not native.ON_MAC:
            enter_formulas(opened, exhibits)


def enter_formulas(book: Book, exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    """As if typed, which ties them to the add-in and leaves no stored answer. Returns those that this Excel takes."""
    spills = native.can_spill(book)
    entered = [exhibit for exhibit in exhibits if spills or len(exhibit.rows) == len(exhibit.rows[0]) == 1]
    with session.paused(book.app):
        for exhibit in entered:
            cells = pen.block(book.sheets[exhibit.sheet], exhibit.area)
            cells.clear_contents()
            if spills:
                cells[0, 0].formula2 = exhibit.formula
            else:
                cells.formula = exhibit.formula
    book.app.calculate()
    return entered
