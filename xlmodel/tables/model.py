"""What a model declares about itself, and what it hands back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from xlmodel.tables.problems import Problem
from xlmodel.tables.schema import Column, Kind, Table, settings_table

if TYPE_CHECKING:
    import pandas as pd

    from xlmodel.tables.case import Case

FORMAT_VERSION = 1
MODEL_NAMES = ("tnuos", "edcm", "lric", "expansion")

MODEL_SETTING = Column("model", Kind.CHOICE, "Model", "Which model this case is for.", choices=MODEL_NAMES)
FORMAT_SETTING = Column(
    "format_version",
    Kind.INTEGER,
    "Format version",
    "The version of the file format. Leave it as it is.",
    default=1,
    minimum=1,
)

# Called with what is being done, and how much of it is finished out of how much.
Progress = Callable[[str, int, int], None]


def no_progress(stage: str, done: int, total: int) -> None:
    """For callers that show nothing."""


@dataclass(frozen=True)
class Draft:
    """Inputs that need not be complete or right: an example, an import, or a case as entered."""

    model: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Check:
    """A rule across cells. It runs whenever what it `needs` was read without fault."""

    find_problems: Callable[[Case], Iterable[Problem]]
    needs: tuple[str, ...]


def check(*needs: str) -> Callable[[Callable[[Case], Iterable[Problem]]], Check]:
    """Declare a check that needs these: each "table", "table.column" or "settings.name"."""
    return lambda find_problems: Check(find_problems, needs)


@dataclass(frozen=True)
class Headline:
    label: str
    value: float
    unit: str = ""
    decimals: int = 2


@dataclass(frozen=True)
class Reconciliation:
    """Two figures, reached by different routes, that should agree."""

    label: str
    value: float
    expected: float
    tolerance: float
    unit: str = ""

    @property
    def holds(self) -> bool:
        return bool(abs(self.value - self.expected) <= self.tolerance)


@dataclass(frozen=True)
class Outcome:
    """A model's answer. A table left out of `tables` does not apply to this case."""

    tables: Mapping[str, pd.DataFrame | Mapping[str, float]]
    headlines: Sequence[Headline] = ()
    reconciliations: Sequence[Reconciliation] = ()
    warnings: Sequence[Problem] = ()
    workings: Any = None  # the model's own intermediate values, for the studies


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    summary: str
    settings: tuple[Column, ...]
    inputs: tuple[Table, ...]
    outputs: tuple[Table, ...]
    checks: tuple[Check, ...]
    calculate: Callable[[Case, Progress], Outcome]
    examples: Mapping[str, Callable[[], Draft]]  # by workbook name; the model's own name comes first

    @cached_property
    def settings_table(self) -> Table:
        return settings_table((MODEL_SETTING, *self.settings, FORMAT_SETTING))

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {table.name: table for table in (self.settings_table, *self.inputs, *self.outputs)}
