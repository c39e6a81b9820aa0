"""What a cell function is. Its VBA, its help, the reference page and the example workbook come from this."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from xlmodel.tables.grid import Grid

VALUE_ERROR = "#VALUE!"
NOT_AVAILABLE = "#N/A"
LONGEST_HELP = 255  # what Excel's function wizard takes

_RESERVED_IN_VBA = frozenset(
    "abs and any array as attribute boolean byref byte byval call case circle const currency date debug decimal "
    "declare dim do double each else empty end enum eqv erase error event exit false fix for friend function "
    "get global goto if imp in input int integer is len let like line lock long loop me mod name new next not "
    "nothing null on open option optional or print private property public put rem resume return scale seek "
    "select set shared single static step stop string sub tab then time to true type until variant while width "
    "with write xor".split()
)


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool = False


@dataclass(frozen=True)
class Answer:
    """A block of cells, and the reason for any errors among them."""

    rows: Sequence[Sequence[Any]]
    reason: str = ""


@dataclass(frozen=True)
class CellFunction:
    """`calculate` gets a Grid for each argument given. `example` gives arguments: values, lists or Grids."""

    name: str
    help: str
    arguments: tuple[Argument, ...]
    calculate: Callable[[Sequence[Grid]], Answer]
    example: Callable[[], Sequence[Any]]
    more: Argument | None = None  # any number of further arguments

    @property
    def every_argument(self) -> tuple[Argument, ...]:
        return (*self.arguments, self.more) if self.more else self.arguments

    @property
    def signature(self) -> str:
        names = [f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments]
        return f"{self.name}({', '.join([*names, f'[{self.more.name}...]'] if self.more else names)})"

    def __post_init__(self) -> None:
        # The underscore also keeps a name from being a cell's address, as DNO1 is.
        if not re.fullmatch(r"[A-Z]+(_[A-Z0-9]+)+", self.name):
            raise ValueError(f"{self.name} cannot name a cell function; write it like TNUOS_TARIFF")
        names = [argument.name for argument in self.every_argument]
        for name in names:
            if name in _RESERVED_IN_VBA or names.count(name) > 1 or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                raise ValueError(f"{name} cannot name an argument of {self.name} in VBA")
        optional = [argument.optional for argument in self.arguments]
        if optional != sorted(optional) or (self.more and any(optional)):
            raise ValueError(f"{self.name}'s optional arguments must come last, and cannot precede a list of more")
        if not all(0 < len(text) <= LONGEST_HELP for text in (self.help, *(a.help for a in self.every_argument))):
            raise ValueError(f"{self.name} and each argument need help of 1 to {LONGEST_HELP} characters")


def brief(text: str, ending: str = "") -> str:
    """As many whole sentences of a declaration's meaning as Excel's help has room for."""
    room = LONGEST_HELP - len(ending)
    if len(text) > room:
        sentences = text[:room].rpartition(". ")[0]
        text = f"{sentences}." if sentences else text[: room - 3] + "..."
    return text + ending
