"""An output table in a file, as the last run and the user have left it."""

from __future__ import annotations

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.furniture import note_cell
from xlmodel.files.workbook.layout import HEADER_ROW
from xlmodel.files.workbook.markers import Owned
from xlmodel.files.workbook.markup import MAIN, Element
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.files.workbook.standing_table import StandingTable
from xlmodel.tables.grid import cell_address
from xlmodel.tables.problems import Problem
from xlmodel.tables.values import as_text

_FORMULA = f"{{{MAIN}}}f"


class OldTable(StandingTable):
    def __init__(self, book: BookEditor, table_name: str, owned: Owned) -> None:
        self.owned = owned
        self.part = table_part(book, table_name, owned)
        self.is_excel_table = bool(self.part)
        self.area = owned.area or Area(HEADER_ROW, 0, HEADER_ROW, -1)
        self.has_totals, self.has_header = False, True
        if self.part:
            table = book.package.tree(self.part)
            self.has_totals = table.get("totalsRowCount") == "1"
            self.has_header = table.get("headerRowCount") != "0"
            whole = Area.parse(table.get("ref", ""))
            self.area = whole._replace(bottom=whole.bottom - self.has_totals)
        self._rows_filled = 0
        self._headers: list[str] | None = None
        self.sheet = SheetEditor(book, owned.sheet, self._holds_only_results)
        if not any(self.headers) and self._is_still_ours():
            # The user has deleted or cleared the table, so it starts afresh where it stood.
            self.area, self._headers = self.area._replace(bottom=self.area.top, right=self.area.left - 1), []

    @property
    def headers(self) -> list[str]:
        return self._read_headers(self.sheet)

    def is_users_part(self, row: int, column: int) -> bool:
        """Whether the cell is in one of the user's columns of the table, or in its totals row."""
        if self.has_totals and row == self.area.bottom + 1:
            return self.area.left <= column <= self.area.right
        return self.area.holds(row, column) and column in self.users_columns

    def clear(self) -> list[Problem]:
        """Remove the old results, and say what of the user's went with them."""
        theirs, lost = set(self.users_columns), []
        for row, column in sorted(self.sheet.cells):
            if row > self.area.top and self.area.holds(row, column) and column not in theirs:
                if self.sheet.formula(row, column) is not None:
                    lost.append(self.problem(row, column, "your formula stands among the results; move it"))
                self.sheet.clear(row, column)
        for row in range(self.area.top + 1, self.area.bottom + 1):
            self.sheet.reset_row(row)
        if self._rows_filled > self.owned.rows > 0 and not lost:
            message = "rows have been added to this table of results; move them to another sheet"
            lost.append(self.problem(self.area.bottom, self.area.left, message))
        return lost

    def _is_still_ours(self) -> bool:
        filled = self.sheet.filled()
        if self.part:
            return not self.has_totals and not any(self.area.holds(*place) for place in filled)
        return not filled or note_cell(self.sheet, self.area.top) is not None

    def _read_headers(self, sheet: SheetEditor) -> list[str]:
        if self._headers is None:
            cells = [sheet.value(self.area.top, at) for at in range(self.area.left, self.area.right + 1)]
            self._headers = ["" if cell is None else as_text(cell) for cell in cells]
            self._all_ours = all(map(self._wrote, self._headers))
        return self._headers

    def _holds_only_results(self, number: int, row: Element, sheet: SheetEditor) -> bool:
        """Most rows do, and need not be looked at cell by cell."""
        area = self.area
        if not area.top < number <= area.bottom or not len(row):
            return False
        self._rows_filled += any(map(len, row))
        self._read_headers(sheet)
        ends = cell_address(number, area.left), cell_address(number, area.right)
        has_formula = next(row.iter(_FORMULA), None) is not None
        return self._all_ours and (row[0].get("r"), row[-1].get("r")) == ends and not has_formula


def table_part(book: BookEditor, table_name: str, owned: Owned) -> str:
    """Found by its name or, if the user has renamed it, by its place."""
    links = book.package.links(book.worksheets[owned.sheet], "table")
    tables = {link.part: book.package.tree(link.part) for link in links}
    named = [part for part, table in tables.items() if table.get("displayName") == table_name]
    placed = [p for p, t in tables.items() if owned.area and owned.area.overlaps(Area.parse(t.get("ref", "")))]
    return next(iter(named + placed), "")
