"""A new workbook: its first sheet and its input sheets."""

from __future__ import annotations

import io
from collections.abc import Sequence

import pandas as pd
import xlsxwriter

from xlmodel.files.workbook import index, looks, markers
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.input_sheets import add_settings, add_table
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.package_editor import PackageEditor
from xlmodel.files.workbook.pen import Pen
from xlmodel.tables.model import FORMAT_VERSION, Draft, Model
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Table
from xlmodel.version import __version__

ABOUT = "About"
LABEL_WIDTH, TEXT_WIDTH = 34, 110
_FORMAT = ("Format version", f"{FORMAT_VERSION}, written by xlmodel {__version__}.")
_EXAMPLE = (
    "Illustrative example",
    "This workbook began as an example, with invented inputs. Its results are no one's real charges. "
    "Clear this line once the inputs are your own.",
)
_GUIDE = (
    (
        "To change the inputs",
        "Type on the amber sheets, adding rows at the foot of a table. Select a heading to see what its "
        "column means. Pale sheets are optional, and count only once they have rows.",
    ),
    (
        "To recalculate",
        "Press Recalculate on the xlmodel tab of Excel's ribbon. Without the add-in, save and close this "
        "workbook, then enter xlmodel run BOOK.xlsx at a command prompt, with this file's name for BOOK.",
    ),
    (
        "To read the results",
        "They are on the green sheets, and do not change until you recalculate. Start at Run, which gives "
        "the time, the headline figures, the reconciliations and any warnings.",
    ),
    (
        "To add your own work",
        "Add any sheets, formulas, charts and macros. Recalculating replaces only the tables and charts of "
        "results, and your formulas that refer to them still do.",
    ),
    _FORMAT,
)


def unused_tables(model: Model, draft: Draft) -> list[Table]:
    return [table for table in model.inputs if table.optional and not len(draft.tables.get(table.name, ()))]


def new_book(name: str, model: Model, draft: Draft, is_example: bool = False) -> BookEditor:
    unused = unused_tables(model, draft)
    used = [table for table in model.inputs if table not in unused]
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as workbook:
        pen = Pen(workbook)
        contents = _add_about(pen, model.title, model.summary, (_EXAMPLE,) * is_example + _GUIDE)
        add_settings(pen, model, draft)
        for table in (*used, *unused):
            colour = looks.UNUSED_COLOUR if table in unused else looks.INPUT_COLOUR
            add_table(pen, model, table, draft.tables.get(table.name, pd.DataFrame()), colour)
    book = _marked(name, packed.getvalue(), contents)
    entries = [index.entry(index.INPUTS, table, table.title) for table in (model.settings_table, *used)]
    index.add_to_index(book, entries + [index.entry(index.UNUSED, table, table.title) for table in unused])
    return book


def new_study_book(name: str, results: Results) -> BookEditor:
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as workbook:
        summary = "Results only: the inputs are in the case that was studied."
        guide = (("To recalculate", "Run the same command again."), _FORMAT)
        contents = _add_about(Pen(workbook), results.case.model.title, summary, guide)
    return _marked(name, packed.getvalue(), contents)


def _marked(name: str, content: bytes, contents: Area) -> BookEditor:
    book = BookEditor(PackageEditor(name, content))
    book.define(markers.INDEX, contents.on(ABOUT))
    book.define(markers.FORMAT, str(FORMAT_VERSION))
    # It has no formulas yet, and must not make those that a user adds look uncalculated.
    for settings in book.root.iterfind("{*}calcPr"):
        settings.attrib.pop("fullCalcOnLoad", "")
    return book


def _add_about(pen: Pen, title: str, summary: str, guide: Sequence[tuple[str, str]]) -> Area:
    """Gives the heading under which the sheets will be listed."""
    pen.workbook.set_properties({"title": title, "comments": f"Written by xlmodel {__version__}"})
    pen.workbook.set_size(2000, 1200)
    pen.workbook.set_tab_ratio(85)
    sheet = pen.add_sheet(ABOUT, looks.ABOUT_COLOUR)
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    sheet.set_column(0, 0, LABEL_WIDTH)
    sheet.set_column(1, 1, TEXT_WIDTH)
    banner = Style(size=20, bold=True, colour=looks.WHITE, fill=looks.NAVY, vertical="center", indent=1)
    pen.write(sheet, 0, 0, title, banner, span=2)
    sheet.set_row(0, 42)
    pen.write(sheet, 1, 0, summary, Style(wrap=True, vertical="center", indent=1), span=2)
    sheet.set_row(1, looks.LINE_POINTS * (looks.lines(summary, LABEL_WIDTH + TEXT_WIDTH) + 1))
    for row, (label, text) in enumerate(guide, 2):
        colour = looks.RED if (label, text) == _EXAMPLE else looks.NAVY
        pen.write(sheet, row, 0, label, Style(bold=True, colour=colour, indent=1, ruled=True))
        pen.write(sheet, row, 1, text, Style(wrap=True, ruled=True))
        sheet.set_row(row, looks.row_height(text, TEXT_WIDTH) + 4)
    row = len(guide) + 2
    pen.write(sheet, row, 0, "Contents", looks.SECTION)
    sheet.set_row(row, 33)
    return Area(row, 0, row, 1)
