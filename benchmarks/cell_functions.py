"""What cell functions cost in Python, once it is up: python -m benchmarks.cell_functions

Each call goes through xlwings' real COM server class and converters, with pywin32 stood in for.
The time that Excel, VBA and COM add is not measured.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from unittest import mock

from benchmarks.timing import best_seconds, report
from tests.excel import windows
from xlmodel import models
from xlmodel.tables.grid import Grid
from xlmodel_udfs import solved
from xlmodel_udfs.functions import FUNCTIONS, as_grid, example_answer
from xlmodel_udfs.registry import CellFunction

CALLS, CELLS = 200, 100


def formula(function: CellFunction, arguments: Sequence[Any]) -> Callable[[], Any]:
    """A call as the VBA wrapper makes it. It gives the result's rows."""
    request: list[Any] = [function.name, False]
    for grid in map(as_grid, [*arguments, *[None] * (len(function.arguments) - len(arguments))]):
        rows = tuple(tuple(float(cell) if type(cell) is int else cell for cell in row) for row in grid.rows)
        request += [f"1 1  {grid.sheet or 'Sheet1'}", rows]
    call = partial(windows.load()[1].XLPython().CallUDF, "xlmodel_udfs.server", "evaluate", tuple(request))
    return lambda: call()[1:]


def small_functions() -> None:
    seconds = {}
    for function in (function for function in FUNCTIONS.values() if not function.more):
        call = formula(function, function.example())
        assert call() == example_answer(function).rows
        (total,) = best_seconds(lambda call=call: [call() for _ in range(CALLS)], repeats=3)
        seconds[function.name] = total / CALLS
    slowest = max(seconds, key=seconds.__getitem__)
    measured = f"{min(seconds.values()) * 1000:.2f} to {seconds[slowest] * 1000:.2f} ms ({slowest})"
    report(f"Each of {len(seconds)} small functions", measured, "under 1 ms", seconds[slowest] < 0.001)


def model_function(name: str, model: str, table: str, column: str) -> None:
    function = FUNCTIONS[name]
    case = models.case_from_draft(models.model_named(model).examples[model]())
    frame = models.run(case)[table].groupby(case.model.tables[table].columns[0].name)
    wanted = {key: [[value] for value in rows[column]] for key, rows in frame}
    keys = (list(wanted) * CELLS)[:CELLS]
    cells = [formula(function, [*function.example(), "row", key, "column", column]) for key in keys]

    def calculate(formulas: Sequence[Callable[[], Any]]) -> list[Any]:
        solved._solutions.clear()
        return [cell() for cell in formulas]

    with mock.patch.object(models, "run", wraps=models.run) as run:
        assert calculate(cells) == [wanted[key] for key in keys]
    first, every = best_seconds(partial(calculate, cells[:1]), partial(calculate, cells), repeats=3)
    size = sum(len(g.rows) * len(g.rows[0]) for g in function.example() if isinstance(g, Grid))
    measured = (
        f"solved {run.call_count} time(s); the first cell takes {first * 1000:.0f} ms and each other "
        f"{(every - first) / (CELLS - 1) * 1000:.1f} ms, to take in {size:,} input cells"
    )
    report(f"{CELLS} cells of {name}", measured, "one solve", run.call_count == 1)


def main() -> None:
    small_functions()
    model_function("TNUOS_GENERATOR_CHARGES", "tnuos", "generator_charges", "annual_charge_gbp")
    model_function("LRIC_CHARGE_1", "lric", "nodal_charges", "remote_charge_1_gbp_per_kva_year")


if __name__ == "__main__":
    main()
