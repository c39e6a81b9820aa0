"""Writing values through XlsxWriter exactly as they are."""

from __future__ import annotations

from datetime import date, time
from typing import Any

from xlmodel.files.workbook import looks
from xlmodel.files.workbook.looks import Style


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and some need 17."""

    def __format__(self, specification: str) -> str:
        return float.__repr__(self).removesuffix(".0")


class Pen:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[Style, Any] = {}

    def add_sheet(self, name: str, colour: str) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_tab_color(f"#{colour}")
        sheet.set_landscape()
        sheet.set_paper(looks.A4_PAPER)
        sheet.fit_to_pages(1, 0)
        side, end = looks.SIDE_MARGIN_INCHES, looks.END_MARGIN_INCHES
        sheet.set_margins(side, side, end, end)
        sheet.set_footer(looks.FOOTER)
        return sheet

    def format(self, style: Style) -> Any:
        if style not in self._formats:
            properties = {
                "num_format": style.number_format,
                "font_size": style.size,
                "bold": style.bold,
                "font_color": f"#{style.colour}",
                "align": style.align,
                "valign": style.vertical.replace("center", "vcenter"),
                "indent": style.indent,
                "text_wrap": style.wrap,
            }
            properties |= {"bg_color": f"#{style.fill}"} if style.fill else {}
            properties |= {"bottom": 1, "bottom_color": f"#{looks.RULE}"} if style.ruled else {}
            self._formats[style] = self.workbook.add_format(properties)
        return self._formats[style]

    def write(self, sheet: Any, row: int, column: int, value: Any, style: Style, span: int = 1) -> None:
        if span > 1:
            sheet.merge_range(row, column, row, column + span - 1, "", self.format(style))
        put(sheet, row, column, value, self.format(style))


def put(sheet: Any, row: int, column: int, value: Any, cell_format: Any) -> None:
    """Text stays text, whatever it looks like."""
    if value is None:
        sheet.write_blank(row, column, None, cell_format)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, cell_format)
    elif isinstance(value, int | float):
        sheet.write_number(row, column, _Exact(value), cell_format)
    elif isinstance(value, date | time):
        sheet.write_datetime(row, column, value, cell_format)
    elif (text := str(value)).startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for XML of its own.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], cell_format)
    else:
        sheet.write_string(row, column, text, cell_format)
