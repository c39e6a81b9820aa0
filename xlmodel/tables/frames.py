"""Between plain cell values and typed DataFrames.

In a checked frame a blank is "" for text, NaN for numbers, NaT for dates and NA for flags.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.tables.grid import Grid
from xlmodel.tables.schema import TEXT_KINDS, Column, Kind, Table
from xlmodel.tables.values import clock_time


def plain_values(series: pd.Series) -> list[Any]:
    """A column as Python values, with None for every kind of blank."""
    values = series.tolist()
    if series.dtype == object:
        values = [value.item() if isinstance(value, np.generic) else value for value in values]
    elif series.dtype.kind == "M":
        values = [None if pd.isna(value) else value.to_pydatetime() for value in values]
    return [
        None if missing or value == "" else value for value, missing in zip(values, series.isna().tolist(), strict=True)
    ]


def typed_series(values: Sequence[Any], column: Column) -> pd.Series:
    """Values already read by type, with None for blanks."""
    if column.kind in TEXT_KINDS:
        return pd.Series(["" if value is None else value for value in values], dtype=object)
    if column.kind is Kind.DATE:
        return pd.Series(values, dtype="datetime64[ns]")
    complete = column.default is not None and None not in values
    if column.kind is Kind.FLAG:
        return pd.Series(values, dtype=bool if complete else "boolean")
    whole = column.kind is Kind.INTEGER and complete
    return pd.Series(np.array(values, dtype=np.int64 if whole else float))


def with_defaults(entered: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Every declared column and no other, with defaults in the blanks."""
    columns = {}
    for column in table.columns:
        default = None if column.required else column.default
        if column.name not in entered:
            columns[column.name] = typed_series([default] * len(entered), column)
        elif default is None:
            columns[column.name] = entered[column.name]
        else:
            values = plain_values(entered[column.name])
            columns[column.name] = typed_series([default if v is None else v for v in values], column)
    return pd.DataFrame(columns)


def frame_as_grid(frame: pd.DataFrame, table: Table) -> Grid:
    """A frame made in Python, as the cells it would fill, so that it gets the same checks as a sheet."""
    columns = []
    for position, name in enumerate(frame.columns):
        values = plain_values(frame.iloc[:, position])
        if name in table and table[name].kind is Kind.TIME:
            values = [clock_time(v) if isinstance(v, int | float) else v for v in values]
        columns.append(values)
    return Grid(table.title, [list(map(str, frame.columns)), *zip(*columns, strict=True)])
