"""Finding tables in other people's sheets by their headings, and reading them by declared type."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from xlmodel.files.cases import WORKBOOK_SUFFIXES, open_source
from xlmodel.files.csv_file import read_csv
from xlmodel.files.importers.report import Report
from xlmodel.files.workbook.book import Book
from xlmodel.files.workbook.package import Package
from xlmodel.tables.frames import plain_values
from xlmodel.tables.grid import Grid, Source
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.reading import ROWS_SEARCHED_FOR_HEADER, read_table
from xlmodel.tables.schema import NUMBER_KINDS, Column, Kind, Table
from xlmodel.tables.spelling import likely, squashed
from xlmodel.tables.values import as_text, is_blank, trimmed

Row = dict[str, Any]  # values by column, None where blank, and WHERE it stands in its file
WHERE = ("sheet", "place")

_NOT_KNOWN = {"tbc", "tbd", "n/a", "na"}
_SLIP = 0.85  # how alike a heading must be to a field's, to be queried


@dataclass(frozen=True)
class Field:
    """A column, and a pattern for its heading once case, spaces and punctuation are gone."""

    column: Column
    pattern: str


def field(name: str, kind: Kind, label: str, pattern: str, **details: Any) -> Field:
    return Field(Column(name, kind, label, "", **details), pattern)


@dataclass(frozen=True)
class Headed:
    """A grid, the row of its headings, and where each field that it has stands."""

    grid: Grid
    top: int
    positions: Mapping[str, int]
    repeats: Sequence[tuple[str, int]] = ()  # further columns that have a field's heading

    @property
    def title(self) -> str:
        """The text above the headings."""
        return " ".join(cell for row in self.grid.rows[: self.top] for cell in row if isinstance(cell, str))

    def query_headings(self, fields: Iterable[Field], report: Report) -> None:
        """An optional column that is misspelt would be ignored without a word."""
        absent = {squashed(f.column.label): f.column.label for f in fields if f.column.name not in self.positions}
        slips = [
            f'{self.grid.address(self.top, at)}: "{trimmed(cell)}"; did you mean "{absent[match]}"?'
            for at, cell in enumerate(self.grid.rows[self.top])
            if isinstance(cell, str) and at not in self.positions.values()
            if (match := likely(squashed(cell), absent, _SLIP))
        ]
        report.leave(f"These columns of {self.grid.sheet} are not known, and were not read; check them", slips)

    def rows(self, fields: Iterable[Field]) -> list[Row]:
        columns = tuple(item.column for item in fields)
        lacking = [c.label for c in columns if (c.required or c.header_required) and c.name not in self.positions]
        cell = self.grid.address(self.top, min(self.positions.values()))
        raise_if_any(
            Problem(f'no column is headed "{label}"; correct its heading', sheet=self.grid.sheet, cell=cell)
            for label in lacking
        )
        raise_if_any(
            Problem(
                f'a second column could be "{column.label}"; delete or rename one',
                sheet=self.grid.sheet,
                cell=self.grid.address(self.top, at),
            )
            for column in columns
            for name, at in self.repeats
            if name == column.name
        )
        present = {self.positions[column.name]: column for column in columns if column.name in self.positions}
        # Every heading is kept, so that a CSV row that has slipped along is still noticed.
        header = [None if is_blank(cell) else f"column {at}" for at, cell in enumerate(self.grid.rows[self.top])]
        header += [None] * (max(present) + 1 - len(header))
        for at, column in present.items():
            header[at] = column.name
        body = [_cleaned(row, present) for row in self.grid.rows[self.top + 1 :]]
        grid = replace(self.grid, rows=[header, *body], first_row=self.grid.first_row + self.top)
        return read_rows(grid, Table("found", "", columns))


def _cleaned(row: Sequence[Any], columns: Mapping[int, Column]) -> Sequence[Any]:
    filled = [cell for cell in row if not is_blank(cell)]
    if len(filled) == 1 and isinstance(filled[0], str) and " " in trimmed(filled[0]):
        return ()  # a footnote
    cells = list(row)
    for at, column in columns.items():
        may_be_unknown = column.kind in NUMBER_KINDS or (column.kind is Kind.NAME and not column.required)
        if may_be_unknown and at < len(cells) and isinstance(cells[at], str):
            text = trimmed(cells[at])
            cells[at] = None if text.lower() in _NOT_KNOWN else text.removeprefix("±")
    return cells


def read_rows(grid: Grid, table: Table, warnings: list[str] | None = None) -> list[Row]:
    """A declared table's rows. Raises with the cell of everything that cannot be read."""
    entered = read_table(grid, table)
    problems = [
        p if p.sheet else replace(p, sheet=grid.sheet, cell=entered.origin.cell(p.row, p.column))
        for p in entered.problems
    ]
    raise_if_any(problems)
    if warnings is not None:
        warnings += map(str, problems)
    blank = dict.fromkeys(column.name for column in table.columns)
    return [
        blank
        | {name: row[name] for name in blank if name in row}
        | {"sheet": grid.sheet, "place": f"{grid.sheet} row {number + 1}"}
        for row, number in zip(rows_of(entered.frame), entered.origin.rows, strict=True)
    ]


def rows_of(frame: pd.DataFrame) -> list[Row]:
    columns = [plain_values(frame[name]) for name in frame.columns]
    return [dict(zip(frame.columns, values, strict=True)) for values in zip(*columns, strict=True)]


def headed(grid: Grid, fields: Sequence[Field], identifying: Sequence[str]) -> Headed | None:
    """The first row that has all the `identifying` fields' headings."""
    for top, row in enumerate(grid.rows[:ROWS_SEARCHED_FOR_HEADER]):
        headings = [(at, squashed(cell)) for at, cell in enumerate(row) if isinstance(cell, str)]
        found = [
            (item.column.name, at) for item in fields for at, heading in headings if re.fullmatch(item.pattern, heading)
        ]
        if set(identifying) <= {name for name, _ in found}:
            return with_columns(grid, top, found)
    return None


def with_columns(grid: Grid, top: int, found: Sequence[tuple[str, int]]) -> Headed:
    first = dict(reversed(found))
    return Headed(grid, top, first, [(name, at) for name, at in found if at != first[name]])


def sheets_of(path: Path) -> Source:
    """A workbook's sheets, a folder's CSV files, or one CSV file."""
    if path.is_file() and path.suffix.lower() in (".csv", ".txt", ".tsv"):
        return {path.stem: lambda: read_csv(path)}
    return open_source(path)


def only_table(path: Path, find: Callable[[Grid], Headed | None], wanted: str, usual_sheet: str = "") -> Headed:
    """The one table in a file that `find` recognises. A sheet named `usual_sheet` comes before others."""
    sheets = sheets_of(path)
    names = [name for name in sheets if squashed(name) == usual_sheet] or list(sheets)
    found = [table for name in names if (table := find(sheets[name]()))]
    if len(found) > 1:
        hidden = hidden_sheets(path)  # Appendix G keeps an old year's working in one
        found = [table for table in found if table.grid.sheet not in hidden] or found
    if not found:
        raise InputError(f"{path.name}: no table has {wanted}; check that it is the right file")
    if len(found) > 1:
        both = " and ".join(f'"{table.grid.sheet}"' for table in found)
        raise InputError(f"{path.name}: {both} could each be the table wanted; use a copy with only one")
    return found[0]


def hidden_sheets(path: Path) -> set[str | None]:
    if not path.is_file() or path.suffix.lower() not in WORKBOOK_SUFFIXES:
        return set()
    sheets = Book(Package.open(path)).root.iterfind("{*}sheets/{*}sheet")
    return {sheet.get("name") for sheet in sheets if sheet.get("state", "visible") != "visible"}


def is_total(label: str) -> bool:
    return bool(re.search("total|^sum$", squashed(label)))


def charging_year(cell: Any) -> int | None:
    """2026, "2026/27" or "26/27" as 2026."""
    text = trimmed(as_text(cell))
    if re.fullmatch(r"20\d\d", text):
        return int(text)
    pair = re.fullmatch(r"(?:20)?(\d\d) ?[/-] ?(?:20)?(\d\d)", text)
    return 2000 + int(pair[1]) if pair and int(pair[2]) == int(pair[1]) + 1 else None


def year_name(year: int) -> str:
    return f"{year}/{(year + 1) % 100:02}"
