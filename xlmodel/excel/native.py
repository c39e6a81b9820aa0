"""Every call that xlwings does not offer, spelled for Windows (COM) and for Mac (AppleScript)."""

from __future__ import annotations

import atexit
import sys
import tempfile
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlwings
from xlwings import App, Book, Name, Range, Sheet
from xlwings.main import Table
from xlwings.utils import hex_to_rgb, rgb_to_int

from xlmodel.excel.cells import grid_rows
from xlmodel.tables.grid import error_cell

ON_MAC = sys.platform == "darwin"
_XL_INPUT_ONLY = 0

# As Python exits, xlwings kills each Excel in which it finds no workbook's window, such as one in
# Protected View. Whatever imports xlwings must therefore import this module before anything else can fail.
if _windows := sys.modules.get("xlwings._xlwindows"):
    atexit.unregister(_windows.cleanup)


def calling_app() -> App:
    """On Windows the caller is the add-in itself, which tells one running Excel from another."""
    app = xlwings.apps.active if ON_MAC else Book.caller().app
    assert app is not None, "only a running Excel can press a button"
    return app


def scratch_folder() -> Path:
    """Where Excel can open a file of ours. On a Mac it would ask leave for anywhere outside its sandbox."""
    from xlmodel.excel.addin.profile import current_profile

    return current_profile().settings.parent if ON_MAC else Path(tempfile.gettempdir())


def read_block(block: Range) -> list[list[Any]]:
    """Values at full precision, with dates as dates and errors as Unreadable."""
    return _read_on_mac(block) if ON_MAC else _read_on_windows(block)


def _read_on_windows(block: Range) -> list[list[Any]]:
    try:
        rows = as_rows(block.api.Value, block)
    except _com_error():  # a figure too large for its date or currency format
        return grid_rows(as_rows(block.api.Value2, block))
    if any(isinstance(cell, Decimal) for row in rows for cell in row):  # currency, cut to four places
        exact = as_rows(block.api.Value2, block)
        rows = [
            [full if isinstance(cell, Decimal) else cell for cell, full in zip(*pair, strict=True)]
            for pair in zip(rows, exact, strict=True)
        ]
    return [[_plain_date(cell) if isinstance(cell, datetime) else cell for cell in row] for row in grid_rows(rows)]


def _com_error() -> Any:
    return sys.modules["xlwings._xlwindows"].pywintypes.com_error


def _plain_date(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), moment.time())


def _read_on_mac(block: Range) -> list[list[Any]]:
    """An error arrives as no value, so only the text shown reveals it. xlwings' own way fails on a block."""
    views = [as_rows(view.get(), block) for view in (block.api.value, block.api.value2, block.api.string_value)]
    return [[_mac_cell(*cell) for cell in zip(*row, strict=True)] for row in zip(*views, strict=True)]


def _mac_cell(value: Any, exact: Any, shown: Any) -> Any:
    if isinstance(value, datetime):
        return value
    if isinstance(exact, str | int | float) and exact != "":
        return exact
    return error_cell(shown) if isinstance(shown, str) and shown.startswith("#") else None


def as_rows(values: Any, block: Range) -> Any:
    """One cell comes bare, and on a Mac one row or column may come flat."""
    if not isinstance(values, list | tuple):
        return [[values]]
    if isinstance(values[0], list | tuple):
        return values
    return [values] if block.shape[0] == 1 else [[value] for value in values]


def dates_start_in_1904(book: Book) -> bool:
    return bool(book.api.date_1904.get() if ON_MAC else book.api.Date1904)


def can_spill(book: Book) -> bool:
    """On Windows. Before Excel 2021, reading `formula2` fails at once, but xlwings retries setting it for ever."""
    try:
        return book.sheets[0].range("A1").formula2 is not None
    except _com_error():
        return False


def active_sheet_name(book: Book) -> str:
    """xlwings' own way fails on a Mac if it is a chart sheet."""
    return str(book.api.active_sheet.name.get() if ON_MAC else book.api.ActiveSheet.Name)


def is_protected(sheet: Sheet) -> bool:
    return bool(sheet.api.protect_contents.get() if ON_MAC else sheet.api.ProtectContents)


def sheets_are_locked(book: Book) -> bool:
    return bool(book.api.protect_structure.get() if ON_MAC else book.api.ProtectStructure)


def may_be_filtered(table: Table) -> bool:
    """A Mac cannot be asked in one call."""
    return bool(table.show_autofilter and (ON_MAC or table.api.AutoFilter.FilterMode))


def hide(name: Name) -> None:
    if ON_MAC:
        name.api.visible.set(False)
    else:
        name.api.Visible = False


def indent(block: Range, level: int) -> None:
    if ON_MAC:
        block.api.indent_level.set(level)
    else:
        block.api.IndentLevel = level


def colour_tab(sheet: Sheet, colour: str) -> None:
    rgb = hex_to_rgb(colour)
    if ON_MAC:
        sheet.api.sheet_tab.color.set(rgb)
    else:
        sheet.api.Tab.Color = rgb_to_int(rgb)


def show(sheet: Sheet) -> None:
    """Alone, if sheets were grouped. xlwings' own way fails once another running Excel is in front."""
    if ON_MAC:
        sheet.book.api.activate_object()
        sheet.api.activate_object()
    else:
        sheet.book.api.Activate()
        sheet.api.Select()


def freeze(sheet: Sheet, rows: int, columns: int) -> None:
    """Panes belong to the window, and are counted from its top corner, so the sheet must be showing."""
    show(sheet)
    app = sheet.book.app.api
    for on_windows, on_mac, value in (
        ("FreezePanes", "freeze_panes", False),
        ("Split", "split", False),  # or the bars that froze them would stay
        ("ScrollRow", "scroll_row", 1),
        ("ScrollColumn", "scroll_column", 1),
        ("SplitRow", "split_row", rows),
        ("SplitColumn", "split_column", columns),
        ("FreezePanes", "freeze_panes", bool(rows or columns)),
    ):
        if ON_MAC:
            getattr(app.active_window, on_mac).set(value)
        else:
            setattr(app.ActiveWindow, on_windows, value)


def add_prompt(cell: Range, title: str, text: str) -> None:
    """Help that shows while the cell is selected."""
    if ON_MAC:
        rule = cell.api.validation
        rule.delete()
        rule.add_data_validation(type=keywords().validate_input_only)
        rule.input_title.set(title)
        rule.input_message.set(text)
    else:
        rule = cell.api.Validation
        rule.Delete()
        rule.Add(_XL_INPUT_ONLY)
        rule.InputTitle = title
        rule.InputMessage = text


def add_link(cell: Range, target: str) -> None:
    """To a place in the same workbook. xlwings' own way makes it a web address."""
    if ON_MAC:
        k = keywords()
        cell.api.make(at=cell.api, new=k.hyperlink, with_properties={k.address: "", k.sub_address: target})
    else:
        cell.sheet.api.Hyperlinks.Add(Anchor=cell.api, Address="", SubAddress=target)


def keywords() -> Any:
    from appscript import k

    return k
