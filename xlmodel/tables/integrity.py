"""The checks that follow from declarations alone: unique keys and names that must exist elsewhere."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from xlmodel.tables.frames import plain_values
from xlmodel.tables.grid import Origin
from xlmodel.tables.problems import Problem
from xlmodel.tables.schema import Column, Table
from xlmodel.tables.spelling import did_you_mean
from xlmodel.tables.values import as_text

MOST_SUGGESTIONS = 30  # each searches every name, and thousands of misses have a single cause


def duplicate_keys(frame: pd.DataFrame, table: Table, origin: Origin) -> Iterator[Problem]:
    first_rows: dict[tuple[object, ...], int] = {}
    required = [table[name].required for name in table.key]
    for row, key in enumerate(zip(*(plain_values(frame[name]) for name in table.key), strict=True)):
        first = first_rows.setdefault(key, row)
        if first != row and not any(v is None and needed for v, needed in zip(key, required, strict=True)):
            what = ", ".join(
                f'{name.replace("_", " ")} "{as_text(value)}"'
                for name, value in zip(table.key, key, strict=True)
                if value is not None
            )
            message = f"{what or 'this'} is already in row {origin.rows[first] + 1}; change or delete one"
            yield Problem(message, table.name, row, table.key[0])


def unknown_names(
    values: pd.Series, table: Table, column: Column, targets: pd.Series, target: Table
) -> Iterator[Problem]:
    known = set(plain_values(targets)) - {None}
    noun = column.refers_to.partition(".")[2].replace("_", " ")
    plain_cure = "add it there or correct it here"
    cures: dict[object, str] = {}
    for row, value in enumerate(plain_values(values)):
        if value is None or value in known:
            continue
        if value not in cures and isinstance(value, str) and len(cures) < MOST_SUGGESTIONS:
            # One number is no likelier to be meant than another.
            candidates = () if value.isdigit() else sorted(map(str, known))
            cures[value] = did_you_mean(value, candidates, plain_cure)
        message = f'{noun} "{as_text(value)}" is not in {target.title}; {cures.get(value, plain_cure)}'
        yield Problem(message, table.name, row, column.name)
