"""Reading the `settings` table, whose rows each have a type of their own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from xlmodel.tables.grid import Grid, Origin
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import Problem
from xlmodel.tables.reading import dialect_of, find_table, spellings
from xlmodel.tables.schema import NUMBER_KINDS, Table
from xlmodel.tables.spelling import likely, squashed
from xlmodel.tables.values import Dialect, as_text, is_blank, read_value


@dataclass(frozen=True)
class EnteredSettings:
    values: dict[str, Any]  # those that are not blank; an unknown one is kept as it was typed
    origin: Origin
    problems: list[Problem]


def read_settings(grid: Grid, table: Table) -> EnteredSettings:
    found = find_table(grid, table)
    problems = found.problems
    if len(found.cells) < len(table.columns):
        return EnteredSettings({}, found.origin, problems)
    items = {item.name: item for item in table.items}
    names = spellings(table.items)
    typed = ["" if is_blank(cell) else as_text(cell).strip() for cell in found.cells["name"]]
    rows = list(zip((names.get(squashed(text)) for text in typed), found.cells["value"], strict=True))
    dialect = dialect_of(grid, (cell for name, cell in rows if name and items[name].kind in NUMBER_KINDS))

    values: dict[str, Any] = {}
    item_rows: dict[str, int] = {}
    for row, (name, cell) in enumerate(rows):
        if name is None:
            if not is_blank(cell):
                message = _unknown(typed[row], names, "is not a setting, so it is ignored")
                problems.append(Problem(message, table.name, row, "name", warning=True))
                if typed[row] and isinstance(cell, str | int | float):
                    values[typed[row]] = cell
        elif is_blank(cell):
            item_rows.setdefault(name, found.origin.rows[row])
        elif name in values:
            message = f'"{typed[row]}" is also set in row {item_rows[name] + 1}; delete one of them'
            problems.append(Problem(message, table.name, row, "name"))
        else:
            item_rows[name] = found.origin.rows[row]
            try:
                values[name] = read_value(cell, items[name], dialect)
            except BadValue as fault:
                problems.append(Problem(str(fault), table.name, column=name))
    return EnteredSettings(values, replace(found.origin, item_rows=item_rows), problems)


def read_overrides(changes: Mapping[str, Any], table: Table) -> tuple[dict[str, Any], list[Problem]]:
    """Settings given in a command or a call. None or "" restores the default."""
    items = {item.name: item for item in table.items}
    names = spellings(table.items)
    values, problems = {}, []
    for typed, cell in changes.items():
        name = names.get(squashed(typed))
        try:
            if name is None:
                raise BadValue(_unknown(typed, names, "is not a setting of this model"))
            plain = cell.item() if hasattr(cell, "item") else cell
            values[name] = read_value(plain, items[name], Dialect())
        except BadValue as fault:
            problems.append(Problem(str(fault), table.name, column=name or typed, sheet=f"{typed}={cell}"))
    return values, problems


def _unknown(typed: str, names: Mapping[str, str], verdict: str) -> str:
    match = likely(squashed(typed), names)
    cure = f'did you mean "{names[match]}"?' if match else "see the table reference for the names"
    return f'"{typed}" {verdict}; {cure}'
