"""The Help button."""

from __future__ import annotations

from importlib.resources import files

from lxml import etree
from xlwings import Book

from xlmodel.excel import native, session
from xlmodel.version import __version__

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
    from .showcase import write_workbook

    with session.status_bar(app) as progress:
        progress("Working out the examples", 0, 1)
        write_workbook(native.scratch_folder() / WORKBOOK)
    app.books.open(native.scratch_folder() / WORKBOOK)
