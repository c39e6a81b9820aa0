"""Bringing a workbook's output sheets up to date."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from xlmodel.files.workbook import furniture, index, looks, markers
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.layout import HEADER_ROW, headers
from xlmodel.files.workbook.markers import Owned
from xlmodel.files.workbook.old_table import OldTable
from xlmodel.files.workbook.output_sheet import OutputSheet
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.files.workbook.standing_table import NOT_OURS, with_lapsed
from xlmodel.tables.model import FORMAT_VERSION
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.results import RUN, Page
from xlmodel.tables.schema import Table


def write_pages(book: BookEditor, pages: Sequence[Page], last_sheets: Collection[str], force: bool) -> None:
    """The first page is the record of the run. New sheets go before any `last_sheets` that end the book."""
    record_name = pages[0].table.name
    owned = markers.owned_sheets(book.names, book.worksheets)
    problems: list[Problem] = []
    for page in with_lapsed(pages, owned):
        name = page.table.name
        try:
            if name not in owned:
                owned[name] = _claim_sheet(book, page.table, record_name, last_sheets)
            OutputSheet(book, page, record_name, owned[name]).write(force)
        except InputError as error:
            problems += error.problems
    raise_if_any(dict.fromkeys(problems))
    role = index.RESULTS if record_name == RUN.name else index.STUDIES
    index.add_to_index(book, [index.entry(role, page.table, owned[page.table.name].sheet) for page in pages])
    book.define(markers.FORMAT, str(FORMAT_VERSION))
    book.recalculate_on_opening()


def reclaim_lapsed(book: BookEditor, tables: Iterable[Table]) -> None:
    """Mark again any of these outputs of a run that has lost its marker, or its old results would stay."""
    owned = markers.owned_sheets(book.names, book.worksheets)
    for table in tables:
        if table.name not in owned and _has_lost_its_marker(book, table.title, table):
            old = OldTable(book, table.name, Owned(table.title, None, RUN.name, 0, frozenset()))
            ours = [header for header in headers(table) if header in old.headers]
            for name, formula in markers.markers_for(table.name, table.title, old.area, RUN.name, ours).items():
                book.define(name, formula)


def _claim_sheet(book: BookEditor, table: Table, record_name: str, last_sheets: Collection[str]) -> Owned:
    names = book.sheet_names
    taken = next((name for name in names if name.casefold() == table.title.casefold()), None)
    if taken and not _has_lost_its_marker(book, taken, table):
        raise InputError(Problem(NOT_OURS, sheet=taken))
    if taken:
        return Owned(taken, None, record_name, 0, frozenset(map(markers.digest, headers(table))))
    while names[1:] and names[-1] in last_sheets:
        names.pop()
    book.add_sheet(table.title, len(names), furniture.blank_sheet(looks.output_colour(record_name)))
    return Owned(table.title, None, record_name, 0, frozenset())


def _has_lost_its_marker(book: BookEditor, sheet: str, table: Table) -> bool:
    """Excel's Document Inspector removes hidden names, but leaves our table and our note above it."""
    links = book.package.links(book.worksheets[sheet], "table") if sheet in book.worksheets else []
    if not any(book.package.tree(link.part).get("displayName") == table.name for link in links):
        return False
    top = SheetEditor(book, sheet, lambda number, row, editor: number >= HEADER_ROW)
    return furniture.note_cell(top, HEADER_ROW) is not None
