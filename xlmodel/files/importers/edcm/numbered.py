"""Finding the industry workbook's numbered tables, and reading their cells by heading."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Any

from xlmodel.tables.grid import Grid, Unreadable, error_cell
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import Problem
from xlmodel.tables.schema import Column
from xlmodel.tables.spelling import squashed
from xlmodel.tables.values import as_text, is_blank, read_value, trimmed

_TITLE = re.compile(r"(\d{3,4})\.\s+\D")
_MOST_HEADING_ROWS = 2


@dataclass(frozen=True)
class Numbered:
    """A table under a title such as "935. Tariff data". Rows and columns are places in the grid."""

    number: int
    grid: Grid
    top: int  # the title's row
    labels: int  # the column of the title, and of each row's label or serial number
    headings: Mapping[int, str]
    rows: Sequence[int]
    problems: list[Problem] = field(default_factory=list)  # gathered while reading

    def cell(self, row: int, at: int | None) -> Any:
        cells = self.grid.rows[row]
        return cells[at] if at is not None and at < len(cells) else None

    def place(self, row: int, at: int | None) -> str:
        return f"{self.grid.sheet}!{self.grid.address(row, self.labels if at is None else at)}"

    def fault(self, message: str, row: int, at: int | None = None) -> None:
        cell = self.grid.address(row, self.labels if at is None else at)
        self.problems.append(Problem(message, sheet=self.grid.sheet, cell=cell))

    def find(self, pattern: str) -> int | None:
        """The column whose heading fits, once case, spaces and punctuation are gone."""
        found = [at for at, heading in self.headings.items() if re.fullmatch(pattern, squashed(heading))]
        for at in found[1:]:
            self.fault(f'"{self.headings[at]}" heads two columns; delete or rename one', self.top, at)
        return found[0] if found else None

    def lacks(self, what: str) -> None:
        self.fault(f'table {self.number} has no column for "{what}"; restore its heading', self.top)

    def read(self, row: int, at: int | None, column: Column) -> Any:
        """The cell as the column's type; None if it is blank, or if it is a fault."""
        try:
            return read_value(self.cell(row, at), column)
        except BadValue as fault:
            self.fault(str(fault), row, at)
            return None

    def read_unless_error(self, row: int, at: int | None, column: Column) -> Any:
        """For an input that may be left out."""
        cell = self.cell(row, at)
        return None if is_unfilled(cell) or isinstance(cell, Unreadable) else self.read(row, at, column)


def is_unfilled(cell: Any) -> bool:
    """The workbook shows #VALUE! in an input that was never filled in. Any other error hides a figure."""
    return is_blank(cell) or cell == error_cell("#VALUE!") or word(cell) == "value"


def word(cell: Any) -> str:
    """A cell's text, for comparing with markers such as VOID."""
    return squashed(cell) if isinstance(cell, str) else ""


def numbered_tables(grid: Grid) -> Iterator[Numbered]:
    filled = {
        row: columns
        for row, cells in enumerate(grid.rows)
        if (columns := [at for at, cell in enumerate(cells) if not is_blank(cell)])
    }
    labels = min((columns[0] for columns in filled.values()), default=0)
    titles = {
        row: int(title[1])
        for row in filled
        if isinstance(text := grid.rows[row][labels], str) and (title := _TITLE.match(trimmed(text)))
    }
    for top, end in pairwise([*titles, len(grid.rows)]):
        # Notes have only a label. Empty rows are passed over, so that none can cut a table short.
        below = [row for row in range(top + 1, end) if filled.get(row, [labels]) != [labels]]
        heading_rows = list(takewhile(lambda row: _is_heading(grid.rows[row], labels), below))
        heading_rows = heading_rows[:_MOST_HEADING_ROWS]
        headings = {at: trimmed(as_text(grid.rows[row][at])) for row in heading_rows for at in filled[row]}
        if headings:
            yield Numbered(titles[top], grid, top, labels, headings, below[len(heading_rows) :])


def _is_heading(cells: Sequence[Any], labels: int) -> bool:
    return is_blank(cells[labels]) and all(cell is None or isinstance(cell, str) for cell in cells)
