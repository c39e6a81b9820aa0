"""Finding a declared table in a grid of cells and reading it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import pandas as pd

from xlmodel.tables.frames import typed_series
from xlmodel.tables.grid import Grid, Origin, Unreadable
from xlmodel.tables.numbers import BadValue, decimal_mark
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.schema import NUMBER_KINDS, Column, Table
from xlmodel.tables.spelling import likely, listed, squashed
from xlmodel.tables.values import Dialect, as_text, is_blank, read_value, trimmed

ROWS_SEARCHED_FOR_HEADER = 100
SLIP = 0.75  # how alike two names must be for one to be taken as a slip for the other
_TOTALS = ("total", "grand total", "subtotal", "sub-total")


@dataclass
class Found:
    """A table's cells, by column. `extras` are the user's own columns, kept but never used."""

    origin: Origin
    cells: dict[str, list[Any]] = field(default_factory=dict)
    extras: dict[str, list[Any]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Entered:
    """A table as the user gave it: typed, with blanks still blank and extra columns kept."""

    frame: pd.DataFrame
    origin: Origin
    problems: Sequence[Problem]


def spellings(columns: Iterable[Column]) -> dict[str, str]:
    """Each column's name by every squashed spelling of it. A label shared by two names neither."""
    columns = list(columns)
    labels = [squashed(column.label) for column in columns]
    names = {label: c.name for label, c in zip(labels, columns, strict=True) if labels.count(label) == 1}
    names |= {squashed(column.header): column.name for column in columns}
    return names | {squashed(column.name): column.name for column in columns}


def read_table(grid: Grid, table: Table) -> Entered:
    found = find_table(grid, table)
    problems = found.problems
    numeric = [cells for name, cells in found.cells.items() if table[name].kind in NUMBER_KINDS]
    dialect = dialect_of(grid, (cell for cells in numeric for cell in cells))
    columns = {
        name: typed_series(_read_column(cells, table, table[name], dialect, problems), table[name])
        for name, cells in found.cells.items()
    }
    problems += _rows_of_totals(table, columns)
    columns |= {name: pd.Series(cells, dtype=object) for name, cells in found.extras.items()}
    return Entered(pd.DataFrame(columns), found.origin, problems)


def _rows_of_totals(table: Table, columns: Mapping[str, pd.Series]) -> Iterator[Problem]:
    """Where a table coins its own names, nothing else would notice one, and every figure would count twice."""
    if len(table.key) == 1 and table.key[0] in columns and not table[table.key[0]].refers_to:
        for row, name in enumerate(columns[table.key[0]].tolist()):
            if isinstance(name, str) and name.casefold().rstrip("s:") in _TOTALS:
                message = "this looks like a row of totals, which would be read as an input; delete it, or rename it"
                yield Problem(message, table.name, row, table.key[0])


def dialect_of(grid: Grid, numeric_cells: Iterable[Any]) -> Dialect:
    return Dialect(decimal_mark(grid.delimiter, numeric_cells), grid.epoch)


def _read_column(
    cells: Sequence[Any], table: Table, column: Column, dialect: Dialect, problems: list[Problem]
) -> list[Any]:
    values = []
    # Columns repeat themselves. The type is part of the key because True == 1.
    already_read: dict[tuple[type, Any], Any] = {}
    for row, cell in enumerate(cells):
        try:
            value = already_read[type(cell), cell]
        except (KeyError, TypeError):
            try:
                value = read_value(cell, column, dialect)
                if value is None and column.required:
                    message = f"{column.header} is blank; fill it in"
                    problems.append(Problem(message, table.name, row, column.name, unfinished=True))
                elif isinstance(cell, str | float | None):
                    already_read[type(cell), cell] = value
            except BadValue as fault:
                problems.append(Problem(str(fault), table.name, row, column.name))
                value = None
        values.append(value)
    return values


def find_table(grid: Grid, table: Table) -> Found:
    """Find the header, whatever stands above it, and gather the rows that are not empty."""
    names = spellings(table.columns)
    notes = [Problem(text, table.name, warning=True) for text in grid.warnings]
    top = _header_row(grid, names)
    if top is None:
        if not all(is_blank(cell) for row in grid.rows for cell in row):
            expected = listed(column.header for column in table.columns if column.required)
            notes.append(Problem(f"no heading row was found; it needs {expected}", table.name))
        return Found(Origin(grid.sheet), problems=notes)

    headings = {at: trimmed(as_text(cell)) for at, cell in enumerate(grid.rows[top]) if not is_blank(cell)}
    known: dict[str, int] = {}
    others: dict[str, int] = {}
    for at, heading in headings.items():
        name = names.get(squashed(heading))
        if name is None:
            others[heading if heading not in others else f"{heading} ({at + 1})"] = at
        elif known.setdefault(name, at) != at:
            message = f'"{heading}" heads two columns; delete or rename one'
            notes.append(Problem(message, table.name, sheet=grid.sheet, cell=grid.address(top, at)))

    body = [
        number
        for number, row in enumerate(islice(grid.rows, top + 1, None), top + 1)
        if any(at < len(row) and not is_blank(row[at]) for at in known.values())
    ]
    if table.most_rows and len(body) > table.most_rows:
        message = f"the table has {len(body):,} rows, and the limit is {table.most_rows:,}; make the case smaller"
        raise InputError(Problem(message, sheet=grid.sheet, cell=grid.address(body[table.most_rows], 0)))
    rows = [grid.rows[number] for number in body]

    def cells(at: int) -> list[Any]:
        return [row[at] if at < len(row) else None for row in rows]

    if body or not table.optional:
        notes += _heading_problems(grid, table, top, known, others)
    if grid.delimiter:
        notes += _overrun_rows(grid, table, body, max(headings) + 1)
    origin = Origin(
        grid.sheet,
        grid.first_row + top,
        [grid.first_row + number for number in body],
        {name: grid.first_column + at for name, at in known.items()},
    )
    extras = {
        heading: [None if isinstance(cell, Unreadable) or is_blank(cell) else cell for cell in cells(at)]
        for heading, at in others.items()
    }
    return Found(origin, {name: cells(at) for name, at in known.items()}, extras, notes)


def _header_row(grid: Grid, names: dict[str, str]) -> int | None:
    """The first of the rows that name most columns."""
    best, most = None, 0
    filled = ((number, row) for number, row in enumerate(grid.rows) if any(row))
    for number, row in islice(filled, ROWS_SEARCHED_FOR_HEADER):
        count = len({names.get(squashed(cell)) for cell in row if isinstance(cell, str)} - {None})
        if count > most:
            best, most = number, count
    return best


def _heading_problems(
    grid: Grid, table: Table, top: int, known: dict[str, int], others: dict[str, int]
) -> Iterator[Problem]:
    absent = [column for column in table.columns if column.name not in known]
    absent_names = spellings(absent)
    slips: dict[str, str] = {}
    for heading in others:
        if match := likely(squashed(heading), absent_names, SLIP):
            slips.setdefault(absent_names[match], heading)
    for column in absent:
        needed = column.required or column.header_required or bool(table.items)
        spelling = column.name if grid.delimiter else column.header
        if column.name in slips:
            heading = slips[column.name]
            effect = "is not a known column" if needed else "is not a known column, so it is ignored"
            message, cell = f'"{heading}" {effect}; did you mean "{spelling}"?', others[heading]
        elif needed:
            message, cell = f'there is no "{spelling}" column; add it', min(known.values())
        else:
            continue
        yield Problem(message, table.name, None, column.name, not needed, grid.sheet, grid.address(top, cell))


def _overrun_rows(grid: Grid, table: Table, body: list[int], width: int) -> Iterator[Problem]:
    """In a CSV file a value past the last heading means that the row's values have slipped along."""
    for number in body:
        if not all(map(is_blank, grid.rows[number][width:])):
            message = (
                "the row has more values than there are headings; put quotes round any value that "
                f'holds "{grid.delimiter}", or give the column a heading'
            )
            yield Problem(message, table.name, sheet=grid.sheet, cell=grid.address(number, width))
