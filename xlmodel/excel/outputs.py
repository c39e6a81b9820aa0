"""Bringing an open workbook's output sheets up to date, or marking them as out of date."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile
from typing import Any

from xlwings import Book, Sheet

from xlmodel.excel import contents, native, pen, session
from xlmodel.excel.old_table import OldTable, note_cell
from xlmodel.excel.output_sheet import OutputSheet
from xlmodel.files.workbook import looks, markers
from xlmodel.files.workbook.layout import HEADER_ROW, NOTE_START, headers, lay_out, refuse_if_too_large
from xlmodel.files.workbook.markers import Owned
from xlmodel.files.workbook.standing_table import NOT_OURS, with_lapsed
from xlmodel.tables.model import Progress, no_progress
from xlmodel.tables.problems import Problem, raise_if_any
from xlmodel.tables.results import Page, Results
from xlmodel.tables.schema import Table

OUT_OF_DATE = f"{NOTE_START}. OUT OF DATE: the last calculation failed, so these results are from an earlier one."


def owned_sheets(book: Book) -> dict[str, Owned]:
    names = {word: name.refers_to or "" for name in book.names if (word := name.name).startswith("xlmodel_")}
    return markers.owned_sheets(names, book.sheet_names)


def write_results(book: Book, results: Results, progress: Progress = no_progress) -> None:
    """Write a run or a study, and list any new sheets on the first sheet."""
    case, pages = results.case, results.pages()
    unused = [table.title for table in case.model.inputs if table.name not in case]
    with session.paused(book.app):
        write_pages(book, pages, progress, unused)
        owned = owned_sheets(book)
        contents.add(book, pages, [owned[page.table.name].sheet for page in pages])


def write_pages(
    book: Book, pages: Sequence[Page], progress: Progress = no_progress, last_sheets: Collection[str] = ()
) -> Sheet:
    """Write every page, or none if any would harm the user's work. The first is the record, and is returned."""
    record_name = pages[0].table.name
    owned = owned_sheets(book)
    owned |= {p.table.name: lost for p in pages if p.table.name not in owned and (lost := _unmarked(book, p.table))}
    every = with_lapsed(pages, owned)

    def writer(page: Page) -> OutputSheet:
        old = owned[page.table.name]
        return OutputSheet(book.sheets[old.sheet], page, record_name, old)

    writers = {page.table.name: writer(page) for page in every if page.table.name in owned}
    problems = list(_clashes(book, [page for page in pages if page.table.name not in owned], record_name))
    raise_if_any(problems + [problem for sheet in writers.values() for problem in sheet.problems()])
    with session.paused(book.app), session.same_sheet_showing(book):
        for done, page in enumerate(every):
            progress("Writing sheets", done, len(every))
            name = page.table.name
            if name not in writers:
                owned[name] = _new_sheet(book, page.table, record_name, last_sheets)
                writers[name] = writer(page)
            writers[name].refresh()
    return book.sheets[owned[record_name].sheet]


def mark_out_of_date(book: Book, record_name: str) -> dict[str, bool]:
    """Say so above each of these results. Gives, for each of their sheets, whether that could be done."""
    marked = {}
    found = {name: owned for name, owned in owned_sheets(book).items() if owned.record_name == record_name}
    for name, owned in found.items():
        sheet = book.sheets[owned.sheet]
        area = OldTable(sheet, name, owned).area
        place = note_cell(sheet, area)
        if place is None and area.top and pen.cell(sheet, area.top - 1, area.left).formula == "":
            place = area.top - 1, area.left
        marked[owned.sheet] = place is not None and not native.is_protected(sheet)
        if place and marked[owned.sheet]:
            pen.dress(pen.cell(sheet, *place), looks.ALERT)
            pen.put(sheet, *place, [[OUT_OF_DATE]])
    return marked


def remove_sheet(book: Book, table_name: str) -> None:
    """One that has lost our table has been put to another use, so it is only disowned."""
    owned = owned_sheets(book).get(table_name)
    if owned and not native.sheets_are_locked(book):
        for marker in (markers.OUTPUT, markers.COLUMNS):
            if marker + table_name in book.names:
                book.names[marker + table_name].delete()
        sheet = book.sheets[owned.sheet]
        if any(table.name == table_name for table in sheet.tables):
            sheet.delete()


def _unmarked(book: Book, table: Table) -> Owned | None:
    """A sheet of ours whose hidden names have been removed. It still has our table, under our note."""
    for sheet in book.sheets:
        if sheet.name.casefold() == table.title.casefold():
            owned = Owned(sheet.name, None, "", 0, frozenset(map(markers.digest, headers(table))))
            old = OldTable(sheet, table.name, owned)
            if old.table and note_cell(sheet, old.area):
                return owned
    return None


def _clashes(book: Book, pages: Sequence[Page], record_name: str) -> Iterator[Problem]:
    """What stands in the way of new sheets."""
    if not pages:
        return
    if native.sheets_are_locked(book):
        yield Problem("the results need new sheets; choose Review > Protect Workbook to lift the protection")
    sheets = {sheet.name.casefold(): sheet.name for sheet in book.sheets}
    names = {name.name.casefold() for name in book.names}
    names |= {table.name.casefold() for sheet in book.sheets for table in sheet.tables}
    for page in pages:
        table = page.table
        refuse_if_too_large(table.title, lay_out(page, record_name).area(HEADER_ROW))
        if taken := sheets.get(table.title.casefold()):
            yield Problem(NOT_OURS, sheet=taken)
        elif table.name in names:
            yield Problem(f'the results need the name "{table.name}"; change yours under Formulas > Name Manager')


def _new_sheet(book: Book, table: Table, record_name: str, last_sheets: Collection[str]) -> Owned:
    """Before any `last_sheets` that end the book, and any hidden ones, which Excel may refuse to move."""

    def stays_last(name: str) -> bool:
        return name in last_sheets or not session.is_visible(book.sheets[name])

    names = book.sheet_names
    ending = list(takewhile(stays_last, reversed(names[1:])))
    # Given any but the last sheet as `after`, xlwings miscounts chart sheets and moves the user's sheets.
    place: dict[str, Any] = {"before": ending[-1]} if ending else {"after": names[-1]}
    sheet = book.sheets.add(table.title, **place)
    sheet.show_gridlines = False
    native.colour_tab(sheet, looks.output_colour(record_name))
    return Owned(table.title, None, record_name, 0, frozenset())
