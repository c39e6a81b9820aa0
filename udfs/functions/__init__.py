"""The registry: every cell function, by name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xlmodel.tables.grid import Grid
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import InputError

from ..registry import VALUE_ERROR, Answer, CellFunction
from ..small import summary
from . import edcm, expansion, lric, tnuos, tnuos_options

GROUPS = {
    "TNUoS tariffs": tnuos.FUNCTIONS,
    "Load factors and links": tnuos_options.FUNCTIONS,
    "Expansion constant": expansion.FUNCTIONS,
    "EDCM tariffs": edcm.FUNCTIONS,
    "LRIC": lric.FUNCTIONS,
}
FUNCTIONS = {function.name: function for group in GROUPS.values() for function in group}


def answer(name: str, arguments: Sequence[Grid]) -> Answer:
    """What the cell shows. Bad input is an error value with its reason, never an exception."""
    function = FUNCTIONS.get(name)
    if function is None or (len(arguments) != len(function.arguments) and not function.more):
        return Answer([[VALUE_ERROR]], "the add-in is out of date; close Excel and run: xlmodel addin install")
    try:
        return function.calculate(arguments)
    except BadValue as fault:
        return Answer([[VALUE_ERROR]], str(fault))
    except InputError as error:
        faults_first = sorted(error.problems, key=lambda problem: problem.warning)
        return Answer([[VALUE_ERROR]], summary([str(problem) for problem in faults_first]))


def example_answer(function: CellFunction) -> Answer:
    given = [as_grid(argument) for argument in function.example()]
    left_out = [as_grid(None)] * (len(function.arguments) - len(given))
    return answer(function.name, given + left_out)


def as_grid(argument: Any) -> Grid:
    """An example's argument: a table, a list that stands for a column, or one value."""
    if isinstance(argument, Grid):
        return argument
    return Grid("", [(value,) for value in argument] if isinstance(argument, list) else [(argument,)])
