"""Declarations of tables. Templates, checks, number formats and the reference docs come from them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, Literal

from xlmodel.tables.spelling import in_words


class Kind(Enum):
    NAME = "name"  # identifies something; a number typed as 1.0 is the name "1"
    TEXT = "text"
    CHOICE = "choice"
    FLAG = "true or false"
    NUMBER = "number"
    INTEGER = "whole number"
    FRACTION = "fraction"  # shown as a percentage; between 0 and 1 unless other limits are declared
    DATE = "date"
    TIME = "time of day"  # held as hours after midnight, 0 to 24


class _Required(Enum):
    REQUIRED = "required"


REQUIRED = _Required.REQUIRED
TEXT_KINDS = frozenset({Kind.NAME, Kind.TEXT, Kind.CHOICE})
NUMBER_KINDS = frozenset({Kind.NUMBER, Kind.INTEGER, Kind.FRACTION})
MOST_NODES = 200_000  # a hundred times Great Britain's transmission network


@dataclass(frozen=True)
class Column:
    """One column of a table, one setting, or one named figure.

    `default` is REQUIRED (a blank is a problem), None (a blank stays blank) or the value of a blank.
    A column with a default may be left out altogether, unless `header_required`.
    """

    name: str
    kind: Kind
    label: str
    meaning: str
    unit: str = ""
    default: Any = REQUIRED
    header_required: bool = False
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()
    refers_to: str = ""  # "table.column"; not checked while that table is optional and absent
    paragraph: str = ""
    decimals: int | None = None  # shown on a sheet; values are never rounded for display

    @property
    def header(self) -> str:
        """The heading written for people."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def citation(self) -> str:
        """A sentence to follow the meaning, or nothing."""
        word = "Paragraph" if self.paragraph[:1].isdigit() else "See"
        return f" {word} {self.paragraph}." if self.paragraph else ""

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """The inclusive limits, with a fraction's implied ones."""
        if self.kind is not Kind.FRACTION:
            return self.minimum, self.maximum
        unbounded_below = self.minimum is None and self.above is None
        return 0 if unbounded_below else self.minimum, 1 if self.maximum is None else self.maximum

    @property
    def number_format(self) -> str:
        """The Excel number format."""
        if self.kind in TEXT_KINDS:
            return "@"
        places = "." + "0" * self.decimals if self.decimals else ""
        return {
            Kind.NUMBER: "General" if self.decimals is None else f"#,##0{places}",
            Kind.INTEGER: "0",
            Kind.FRACTION: "0.00%" if self.decimals is None else f"0{places}%",
            Kind.DATE: "dd/mm/yyyy",
            Kind.TIME: "[hh]:mm",
        }.get(self.kind, "General")

    def shown(self, choice: str) -> str:
        """A choice as a sheet spells it. Both spellings are read."""
        return in_words(choice) if choice in self.choices else choice


@dataclass(frozen=True)
class Chart:
    """A native chart of columns of the table that declares it.

    `waterfall` takes the series (invisible base, totals, rises, falls, rises below zero, falls below zero).
    `fan` takes (low, middle, high). `scatter` draws each series against the numbers in `x`.
    """

    kind: Literal["column", "stacked", "bar", "line", "scatter", "waterfall", "fan"]
    title: str
    x: str
    series: tuple[str, ...]
    x_title: str
    y_title: str
    first_rows: int | None = None  # for a ranked table too long to draw whole


@dataclass(frozen=True)
class Table:
    """A CSV file, a sheet, an Excel table and a DataFrame, all under one name.

    A table with `items` has one row for each, keyed by `name`; the item gives its `value` a type.
    """

    name: str
    meaning: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()  # columns that together must be unique
    optional: bool = False  # an optional table with no rows counts as absent
    group: str = ""  # the heading it stands under in a workbook's index and in the docs
    charts: tuple[Chart, ...] = ()
    items: tuple[Column, ...] = ()
    most_rows: int | None = None  # where more would exhaust time or memory

    @property
    def title(self) -> str:
        """The sheet's name."""
        return in_words(self.name)

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    def __getitem__(self, name: str) -> Column:
        return self._by_name[name]

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,30}", self.name):
            raise ValueError(f"{self.name!r} cannot name a sheet, a file and an Excel table alike")


def figures_table(name: str, meaning: str, items: tuple[Column, ...], group: str = "") -> Table:
    """Declare an output of named figures. The model supplies it as a mapping of name to value."""
    columns = (
        Column("name", Kind.NAME, "Name", "The figure's name, for formulas and programs."),
        Column("description", Kind.TEXT, "Description", "The figure in words."),
        Column("value", Kind.NUMBER, "Value", "Its value."),
        Column("unit", Kind.TEXT, "Unit", "Its unit."),
        Column("paragraph", Kind.TEXT, "Paragraph", "Where the methodology defines it."),
    )
    return Table(name, meaning, columns, key=("name",), group=group, items=items)


def settings_table(items: tuple[Column, ...]) -> Table:
    columns = (
        Column("name", Kind.NAME, "Name", "The setting."),
        Column("value", Kind.TEXT, "Value", "Its value; blank takes the default.", default=None),
    )
    return Table("settings", "The model's single figures and choices.", columns, ("name",), items=items)
