"""What is wrong with a user's input, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """A fault and its cure.

    A model points at a `table`, a `row` (its position in the DataFrame) and a `column`; for a
    setting, the table is "settings" and the column is the setting's name. The case turns that
    into the `sheet` (or file) and `cell` that the user sees.
    """

    message: str
    table: str = ""
    row: int | None = None
    column: str = ""
    warning: bool = False
    sheet: str = ""
    cell: str = ""
    unfinished: bool = False  # only a blank, so the table can still be copied without loss

    @property
    def place(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet or self.table

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Bad input. `problems` lists everything found, with any warnings that may explain it."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def raise_if_any(problems: Iterable[Problem]) -> None:
    """Raise unless every problem is only a warning."""
    found = list(problems)
    if not all(problem.warning for problem in found):
        raise InputError(found)
