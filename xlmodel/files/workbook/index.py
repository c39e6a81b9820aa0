"""The linked list of sheets on the first sheet."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from xlmodel.files.workbook import looks, markers
from xlmodel.files.workbook.areas import Area, quoted, split_reference
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.markup import discard
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.tables.grid import cell_address
from xlmodel.tables.schema import Table

# In the order in which they are listed, with the colour of their tabs.
INPUTS, RESULTS, STUDIES, UNUSED = "Inputs", "Results", "Studies", "Optional inputs"
_COLOURS = {
    INPUTS: looks.INPUT_COLOUR,
    RESULTS: looks.OUTPUT_COLOUR,
    STUDIES: looks.STUDY_COLOUR,
    UNUSED: looks.UNUSED_COLOUR,
}
_LINK = Style(colour=looks.BLUE, underline=True, indent=1, ruled=True)
_MEANING = Style(wrap=True, ruled=True)


class Entry(NamedTuple):
    heading: str
    sheet: str
    meaning: str


def entry(role: str, table: Table, sheet: str) -> Entry:
    if role == STUDIES:  # its own meaning may name this run's subject, and an entry is written only once
        return Entry(role, sheet, f"From the latest {table.name.partition('_')[0]} study.")
    return Entry(f"{role}: {table.group}" if table.group and role != UNUSED else role, sheet, table.meaning)


def add_to_index(book: BookEditor, entries: Iterable[Entry]) -> None:
    """List the sheets that are not yet listed. An index that the user has built on is left alone."""
    name, area = split_reference(book.names.get(markers.INDEX, ""))
    if area is None or name not in book.worksheets:
        return
    sheet = SheetEditor(book, name)
    listed = _listed(sheet, area)
    added = [new for new in entries if all(new.sheet != old.sheet for old in listed or ())]
    if listed is None or not added:
        return
    # A renamed sheet takes the place of its old entry, whose link no longer leads anywhere.
    for at, old in enumerate(listed):
        same = [new for new in added if (new.heading, new.meaning) == (old.heading, old.meaning)]
        if same and old.sheet not in book.worksheets:
            listed[at] = added.pop(added.index(same[0]))
    groups: dict[str, list[Entry]] = {}
    for item in sorted([*listed, *added], key=lambda item: list(_COLOURS).index(_role(item.heading))):
        groups.setdefault(item.heading, []).append(item)
    grown = area._replace(bottom=area.top + len(groups) + len(listed) + len(added))
    if any(row > area.top and not area.holds(row, column) and row <= grown.bottom for row, column in sheet.filled()):
        return
    for linked, element in sheet.ranged("hyperlinks/hyperlink"):
        if linked.overlaps(area):
            discard(element)
    _write(sheet, groups, area.top + 1, area.left)
    sheet.save()
    book.define(markers.INDEX, grown.on(name))


def _role(heading: str) -> str:
    return heading.partition(":")[0]


def _listed(sheet: SheetEditor, area: Area) -> list[Entry] | None:
    """None if the rows are no longer only headings and entries."""
    heading, entries = "", []
    for row in range(area.top + 1, area.bottom + 1):
        first, second = (sheet.value(row, area.left + offset) for offset in (0, 1))
        if any(sheet.formula(row, area.left + offset) is not None for offset in (0, 1)):
            return None
        if second is None and _role(str(first)) in _COLOURS:
            heading = first
        elif heading and isinstance(first, str) and isinstance(second, str):
            entries.append(Entry(heading, first, second))
        else:
            return None
    return entries


def _write(sheet: SheetEditor, groups: dict[str, list[Entry]], row: int, column: int) -> None:
    for heading, entries in groups.items():
        role = _role(heading)
        band = Style(bold=True, fill=_COLOURS[role], colour=looks.INK if role == UNUSED else looks.WHITE)
        sheet.put(row, column, heading, replace(band, indent=1))
        sheet.put(row, column + 1, None, band)
        sheet.reset_row(row)
        for row, item in enumerate(entries, row + 1):  # noqa: B020
            sheet.put(row, column, item.sheet, _LINK)
            sheet.put(row, column + 1, item.meaning or " ", _MEANING)
            sheet.reset_row(row)
            sheet.fit_row(row, looks.row_height(item.meaning, sheet.width(column + 1)))
            sheet.add("hyperlinks", "hyperlink", ref=cell_address(row, column), location=f"{quoted(item.sheet)}!A1")
        row += 1
