"""Every call on Excel that the macros make, with what reading xlwings 0.37.8 showed about it.

Before adding one, read it in xlwings' main.py, _xlwindows.py and _xlmac.py. Each note says what differs
from the plain meaning, on which system, and how the macros allow for it.
"""

import inspect
import sys
from functools import cache, wraps

import xlwings

PLAIN = "A plain property or command on both systems."
BY_POSITION = "A Mac holds each item by position, so none is kept across an insertion or a deletion."

THROUGH_XLWINGS = {
    "Apps.active": "The frontmost Excel, which on Windows may be another; so only a Mac uses it.",
    "App.alert": "Windows shows it from Python's process, a Mac through AppleScript. Both answer in lower case.",
    "App.books": PLAIN,
    "App.calculate": PLAIN,
    "App.calculation": "Excel refuses it with no workbook open, so the VBA opens one first.",
    "App.enable_events": PLAIN,
    "App.screen_updating": PLAIN,
    "App.selection": "None on both when a chart or shape is selected.",
    "App.status_bar": "False hands it back. On a Mac the VBA's CleanUp does so too.",
    "App.version": PLAIN,
    "Books.__getitem__": "By name on both; an absent one is a KeyError.",
    "Books.__iter__": "Leaves out add-ins. " + BY_POSITION,
    "Books.add": "A Mac first asks System Events whether Excel is visible, and bears a refusal.",
    "Books.open": "Reads `fullname` only if a workbook of that name is open, which is refused beforehand.",
    "Book.app": PLAIN,
    "Book.caller": "Windows finds the add-in by name under --hwnd. A Mac cannot see add-ins, so does not use it.",
    "Book.close": "Never saves, on either.",
    "Book.name": PLAIN,
    "Book.names": PLAIN,
    "Book.sheet_names": "Worksheets only, on both.",
    "Book.sheets": "Worksheets only, on both.",
    "Sheets.__getitem__": "An absent name is a COM error on Windows and unnoticed on a Mac, so it is checked first.",
    "Sheets.__iter__": BY_POSITION,
    "Sheets.add": "On Windows `after` miscounts chart sheets and moves the last, so it is only a visible last sheet.",
    "Sheet.book": PLAIN,
    "Sheet.charts": PLAIN,
    "Sheet.delete": "Both silence Excel's question. Refused while the workbook is protected, which is checked.",
    "Sheet.name": PLAIN,
    "Sheet.range": "A Mac splits an address at its colon, so a list of cells holds single cells only.",
    "Sheet.show_gridlines": "Refused for a hidden sheet; set only on one just added.",
    "Sheet.tables": PLAIN,
    "Sheet.used_range": "Need not start at A1, and is A1 on a blank sheet.",
    "Sheet.visible": "-1, 0 or 2 on Windows; true or false on a Mac.",
    "Range.__getitem__": PLAIN,
    "Range.borders": PLAIN,
    "Range.clear": "A Mac restores screen updating as it found it.",
    "Range.clear_contents": "A Mac restores screen updating as it found it.",
    "Range.color": "Both take #RRGGBB.",
    "Range.column": PLAIN,
    "Range.column_width": "None if mixed, so it is read for one cell.",
    "Range.font": PLAIN,
    "Range.formula": "Read raw: bare for one cell, and on a Mac maybe flat. Written as typed.",
    "Range.formula2": "Absent before Excel 2021, where setting it is retried for ever; so it is read first.",
    "Range.horizontal_alignment": PLAIN,
    "Range.insert": "A Mac ignores whose format to copy, so the new cells are cleared.",
    "Range.left": PLAIN,
    "Range.merge": "Silences Excel's warning of lost values, so it is used on blank cells only.",
    "Range.merge_cells": "If mixed, None on Windows and a keyword on a Mac; only False is taken as no.",
    "Range.number_format": "None on both if mixed.",
    "Range.raw_value": "Only written. Text is parsed as if typed, and Windows needs a time's zone; see pen.py.",
    "Range.row": PLAIN,
    "Range.row_height": PLAIN,
    "Range.shape": PLAIN,
    "Range.sheet": PLAIN,
    "Range.top": PLAIN,
    "Range.value": "Reading turns errors into blanks and cuts currency short, so only the self-test uses it.",
    "Range.vertical_alignment": PLAIN,
    "Range.wrap_text": PLAIN,
    "Borders.set": "Excel refuses an inside line on one row, so it is asked for only on more.",
    "Font.bold": PLAIN,
    "Font.color": "Both take #RRGGBB.",
    "Font.size": PLAIN,
    "Names.__contains__": "Finds hidden names too, on both.",
    "Names.__getitem__": "An absent name is unnoticed on a Mac, so it is checked first.",
    "Names.__iter__": "A sheet's own names start with the sheet, so a copy's markers are passed over.",
    "Names.add": "Replaces a name that exists. Windows takes commas only where they separate lists.",
    "Name.delete": PLAIN,
    "Name.name": PLAIN,
    "Name.refers_to": "Starts with = on both.",
    "Tables.__getitem__": PLAIN,
    "Tables.__iter__": BY_POSITION,
    "Tables.add": "Both apply a table style, which is then removed.",
    "Table.autofilter": PLAIN,
    "AutoFilter.clear": "A call for each column on both, so Windows first asks whether any row is filtered out.",
    "Table.name": PLAIN,
    "Table.range": "Includes any totals row, on both.",
    "Table.resize": "The header must stay in its row.",
    "Table.show_autofilter": PLAIN,
    "Table.show_headers": PLAIN,
    "Table.show_totals": PLAIN,
    "Table.table_style": "Reading fails for a table with none, so it is only set.",
    "Table.totals_row_range": "Meaningless unless totals are shown, which is checked.",
    "Charts.__getitem__": PLAIN,
    "Charts.__iter__": BY_POSITION,
    "Charts.__len__": PLAIN,
    "Charts.add": "Refuses a name that exists. Excel may plot the selected cells, so those series are removed.",
    "Chart.category_axis": PLAIN,
    "Chart.chart_type": "Each type used is in both systems' lists.",
    "Chart.delete": PLAIN,
    "Chart.legend": PLAIN,
    "Chart.name": PLAIN,
    "Chart.series": PLAIN,
    "Chart.title": "None removes it.",
    "Chart.value_axis": PLAIN,
    "ChartAxis.maximum_scale": "Only a scatter's horizontal axis has a scale, and only maps set one.",
    "ChartAxis.minimum_scale": "As the maximum.",
    "ChartAxis.reverse_order": "Needs a visible axis; a title, set first, makes it so.",
    "ChartAxis.title": "Needs a chart with series.",
    "ChartLegend.position": "Switches the legend on, on both.",
    "ChartLegend.visible": PLAIN,
    "ChartSeriesCollection.__getitem__": PLAIN,
    "ChartSeriesCollection.__iter__": BY_POSITION,
    "ChartSeriesCollection.__len__": PLAIN,
    "ChartSeries.fill_color": "Both take #RRGGBB.",
    "ChartSeries.line_color": "Both take #RRGGBB.",
    "ChartSeries.set": "Markers are refused for columns and bars, so only lines and points get them.",
}

# What native.py and native_charts.py ask of COM themselves, by the type that Excel's library gives.
# A wrong spelling would not fail on Windows: xlwings would retry it for ever.
THROUGH_COM = {
    "Application": "ActiveWindow",
    "AutoFilter": "FilterMode",
    "Axis": "TickLabelPosition",
    "Chart": "SeriesCollection",
    "ChartFormat": "Fill",
    "ChartObject": "Placement",
    "FillFormat": "Visible",
    "Hyperlinks": "Add",
    "ListObject": "AutoFilter",
    "Name": "Visible",
    "Range": "IndentLevel Validation Value Value2",
    "Series": "Delete Format Formula",
    "SeriesCollection": "NewSeries",
    "Tab": "Color",
    "Validation": "Add Delete InputMessage InputTitle",
    "Window": "FreezePanes ScrollColumn ScrollRow Split SplitColumn SplitRow",
    "Workbook": "Activate ActiveSheet Date1904 ProtectStructure",
    "Worksheet": "Hyperlinks Name ProtectContents Select Tab",
}

CLASSES = [kind for kind in vars(xlwings.main).values() if inspect.isclass(kind)]
CLASSES = [kind for kind in CLASSES if kind.__module__ == "xlwings.main"]
_SPECIAL = ("__contains__", "__getitem__", "__iter__", "__len__")

made = set()


def _noted(function, name):
    @wraps(function)
    def call(self, *arguments, **options):
        if sys._getframe(1).f_globals["__name__"].startswith("xlmodel"):
            made.add(f"{type(self).__name__}.{name}")
        return function(self, *arguments, **options)

    return call


@cache
def watch():
    """From now on, note in `made` each member of xlwings that the product itself uses."""
    for kind in CLASSES:
        for name, member in list(vars(kind).items()):
            if name == "api" or (name.startswith("_") and name not in _SPECIAL):
                continue
            if isinstance(member, property):
                accessors = (part and _noted(part, name) for part in (member.fget, member.fset))
                setattr(kind, name, property(*accessors, member.fdel))
            elif inspect.isfunction(member):
                setattr(kind, name, _noted(member, name))


def unread():
    """The calls made since this was last asked that are not listed above. list() asks for a length."""
    found = {call for call in made - set(THROUGH_XLWINGS) if not call.endswith(".__len__")}
    made.clear()
    return found
