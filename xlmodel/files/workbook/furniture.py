"""What surrounds an output table: its title and notes, help, frozen panes and page set-up."""

from __future__ import annotations

from collections.abc import Mapping

from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area, quoted
from xlmodel.files.workbook.layout import HEADER_ROW, NOTE_ROW, NOTE_START, SheetLayout, Text
from xlmodel.files.workbook.markup import MAIN, RELATIONSHIPS, as_content, child, discard, escaped
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.tables.grid import cell_address, column_letters


def blank_sheet(colour: str) -> bytes:
    side, end = looks.SIDE_MARGIN_INCHES, looks.END_MARGIN_INCHES
    return (
        f'<worksheet xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}">'
        f'<sheetPr><tabColor rgb="FF{colour}"/><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
        '<sheetFormatPr defaultRowHeight="15"/><sheetData/>'
        f'<pageMargins left="{side}" right="{side}" top="{end}" bottom="{end}" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{looks.A4_PAPER}" orientation="landscape" fitToHeight="0"/>'
        f"<headerFooter><oddFooter>{as_content(looks.FOOTER)}</oddFooter></headerFooter>"
        '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>'
        "</worksheet>"
    ).encode()


def set_up_printing(sheet: SheetEditor, layout: SheetLayout, table: Area) -> None:
    """The header is repeated on each page, and so is the first column of a table that needs several."""
    pages = looks.pages_across([column.width for column in layout.columns])
    name, letters, row = quoted(sheet.name), column_letters(table.left), table.top + 1
    sheet.section("pageSetup").set("fitToWidth", str(pages))
    titles = f"{name}!${letters}:${letters}," * (pages > 1) + f"{name}!${row}:${row}"
    sheet.book.define("_xlnm.Print_Titles", titles, sheet.name)


def note_cell(sheet: SheetEditor, above_row: int) -> tuple[int, int] | None:
    places = (place for place in sheet.filled() if place[0] < above_row)
    return next((place for place in places if str(sheet.value(*place)).startswith(NOTE_START)), None)


def write_texts(sheet: SheetEditor, layout: SheetLayout, table: Area, is_new: bool) -> bool:
    """Write the lines above the table where they now stand, and say whether the chart row is still ours."""
    title, description, note = layout.texts
    found = note_cell(sheet, table.top)
    if found is None and is_new and not any(row < table.top for row, _ in sheet.filled()):
        row, column, in_order = NOTE_ROW, 0, True
    elif found:
        row, column = found
        in_order = sheet.value(row - NOTE_ROW, column) == title.text and sheet.formula(row - 1, column) is None
    elif table.top and not sheet.is_filled(table.top - 1, table.left):
        row, column, in_order = table.top - 1, table.left, False
    else:
        return False
    _write_text(sheet, note, row, column)
    if in_order and description.text:
        _write_text(sheet, title, row - NOTE_ROW, column)
        _write_text(sheet, description, row - 1, column)
    return table.top - row == HEADER_ROW - NOTE_ROW and all(at != table.top - 1 for at, _ in sheet.filled())


def _write_text(sheet: SheetEditor, text: Text, row: int, column: int) -> None:
    sheet.put(row, column, text.text, text.style)
    sheet.set_height(row, text.height)
    if text.span == 1:
        return
    span = Area(row, column, row, column + text.span - 1)
    merged = [(area, element) for area, element in sheet.ranged("mergeCells/mergeCell") if area.overlaps(span)]
    if all(area[:3] == span[:3] for area, _ in merged) and not any(span.holds(*at) for at in sheet.filled()):
        for _, element in merged:
            discard(element)
        sheet.add("mergeCells", "mergeCell", ref=span)


def write_help(sheet: SheetEditor, old_table: Area, help_by_column: Mapping[int, str]) -> None:
    """A prompt on each header, unless the user's own validation may cover it."""
    rules = sheet.root.findall("{*}dataValidations/{*}dataValidation")
    for rule in rules:
        if rule.get("promptTitle") == looks.HELP_TITLE and rule.get("type", "none") == "none":
            discard(rule)
    theirs = [Area.parse(cells) for rule in sheet.section("dataValidations") for cells in rule.get("sqref", "").split()]
    for column, text in help_by_column.items():
        if text and not any(area.holds(old_table.top, column) for area in theirs):
            sheet.add(
                "dataValidations",
                "dataValidation",
                showInputMessage=1,
                promptTitle=looks.HELP_TITLE,
                prompt=escaped(text)[: looks.LONGEST_PROMPT],
                sqref=cell_address(old_table.top, column),
            )


def freeze(sheet: SheetEditor, rows: int, columns: int) -> None:
    for view in sheet.root.iterfind("{*}sheetViews/{*}sheetView"):
        del view[:]
        view.attrib.pop("topLeftCell", "")
        if rows or columns:
            active = ("bottom" if rows else "top") + ("Right" if columns else "Left")
            splits = {key: count for key, count in (("xSplit", columns), ("ySplit", rows)) if count}
            corner = cell_address(rows, columns)
            child(view, "pane", **splits, topLeftCell=corner, activePane=active, state="frozen")
            child(view, "selection", pane=active, activeCell=corner, sqref=corner)
