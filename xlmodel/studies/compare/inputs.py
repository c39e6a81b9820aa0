"""Every input that differs between two cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd

from xlmodel.studies.compare.causes import CAUSES, cause_of_column, cause_of_setting, causes_of_rows
from xlmodel.tables.case import Case
from xlmodel.tables.frames import plain_values
from xlmodel.tables.schema import Column, Kind, Table
from xlmodel.tables.values import as_text

CHANGED_INPUTS = Table(
    "compare_inputs",
    "Every input that differs between the two cases, apart from those that no tariff depends on.",
    (
        Column("cause", Kind.CHOICE, "Cause", "Where its effect is counted.", choices=CAUSES),
        Column("table", Kind.TEXT, "Table", "The sheet."),
        Column("row", Kind.TEXT, "Row", "The row's name, or its number in a table without names."),
        Column("change", Kind.CHOICE, "Change", "What became of it.", choices=("added", "removed", "changed")),
        Column("column", Kind.TEXT, "Column", "The value that changed."),
        Column("before", Kind.TEXT, "Before", "In the first case."),
        Column("after", Kind.TEXT, "After", "In the second case."),
    ),
)
_Change = tuple[str, str, str, str, str, str, str]


def changed_inputs(before: Case, after: Case) -> pd.DataFrame:
    changes = [*_settings(before, after)]
    for table in after.model.inputs:
        if not before[table.name].equals(after[table.name]):
            changes += _rows(table, before, after)
    changes.sort(key=lambda change: CAUSES.index(change[0]))
    return pd.DataFrame(changes, columns=[column.name for column in CHANGED_INPUTS.columns])


def _shown(column: Column, value: Any) -> str:
    return "" if value is None else column.shown(as_text(value))


def _settings(before: Case, after: Case) -> Iterator[_Change]:
    for item in after.model.settings:
        old, new = before.settings[item.name], after.settings[item.name]
        if old != new and not item.name.startswith("sweep_"):
            yield (
                cause_of_setting(item),
                "Settings",
                item.header,
                "changed",
                "",
                _shown(item, old),
                _shown(item, new),
            )


def _rows(table: Table, before: Case, after: Case) -> Iterator[_Change]:
    old, new = _by_name(table, before), _by_name(table, after)
    for key in old | new:
        name, (cause, values) = key[0], new.get(key) or old[key]
        if key not in old or key not in new:
            yield cause, table.title, name, "added" if key in new else "removed", "", "", ""
            continue
        for column, was, now in zip(table.columns, old[key][1], values, strict=True):
            if was != now:
                own = cause_of_column(table.name, column.name) or cause
                yield (
                    own,
                    table.title,
                    name,
                    "changed",
                    column.header,
                    _shown(column, was),
                    _shown(column, now),
                )


def _by_name(table: Table, case: Case) -> dict[tuple[str, int], tuple[str, tuple[Any, ...]]]:
    """Each row's cause and values, by its name and how many rows before it read the same."""
    frame = case[table.name]
    keys = [position for position, column in enumerate(table.columns) if column.name in table.key]
    rows = zip(*(plain_values(frame[column.name]) for column in table.columns), strict=True)
    found, seen = {}, Counter[str]()
    for number, (cause, values) in enumerate(zip(causes_of_rows(case, table.name, frame), rows, strict=True), 1):
        name = ", ".join(as_text(values[at]) for at in keys if values[at] is not None) if keys else str(number)
        found[name, seen[name]] = cause, values
        seen[name] += 1
    return found
