"""Making a cell function of one of a model's output tables. It takes the input tables as ranges."""

from __future__ import annotations

import hashlib
import io
import pickle
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from xlmodel import models
from xlmodel.files.workbook.layout import cell_values, headers
from xlmodel.studies.inputs import TABLE_NAMES as STUDY_TABLES
from xlmodel.tables.case import Case
from xlmodel.tables.frames import frame_as_grid
from xlmodel.tables.grid import Grid
from xlmodel.tables.model import Model
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import InputError
from xlmodel.tables.reading import read_table, spellings
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Table
from xlmodel.tables.settings import read_overrides, read_settings
from xlmodel.tables.spelling import did_you_mean, in_words, listed, squashed
from xlmodel.tables.values import as_text, is_blank

from .registry import NOT_AVAILABLE, Answer, Argument, CellFunction, brief
from .small import summary

CASES_REMEMBERED = 32
_NO_BEARING_ON_TARIFFS = {*STUDY_TABLES, "half_hours", "super_red_periods"}
OPTIONS = Argument(
    "options",
    'Pairs of a name and a value: an optional table and its range, a setting and its value, "row" and a '
    'name in the result\'s first column, or "column" and one of its headings. An optional table counts only '
    "if it is given here.",
)


@dataclass
class _Request:
    grids: dict[str, Grid]  # by table
    settings: dict[str, Any] = field(default_factory=dict)
    picks: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Solution:
    pages: Mapping[str, Page]
    warnings: str


# Keyed by content, so that every cell that asks about the same inputs shares one solve.
_solutions: OrderedDict[bytes, _Solution | InputError] = OrderedDict()


def output(name: str, help: str, model_name: str, table: str, inputs: Sequence[str]) -> CellFunction:
    """`inputs` are the tables given by position, after the settings."""
    model = models.model_named(model_name)
    positional = ("settings", *inputs)
    arguments = tuple(
        Argument(
            word,
            brief(f"The {model.tables[word].title} table, with its headings. {model.tables[word].meaning}"),
        )
        for word in positional
    )
    calculate = partial(_calculate, model, model.tables[table], positional)
    return CellFunction(name, help, arguments, calculate, partial(_example, model, inputs), OPTIONS)


def _calculate(model: Model, table: Table, positional: Sequence[str], grids: Sequence[Grid]) -> Answer:
    request = _Request(dict(zip(positional, grids, strict=False)))
    _read_options(grids[len(positional) :], model, request)
    solution = _solution(model, request)
    if table.name not in solution.pages:
        raise BadValue(f"these inputs give no {table.title} table; check the settings and optional tables")
    answer = _picked(solution.pages[table.name], request.picks)
    return Answer(answer.rows, answer.reason or solution.warnings)


def _read_options(grids: Sequence[Grid], model: Model, request: _Request) -> None:
    if len(grids) % 2:
        raise BadValue('options come in pairs; follow each name with its value, such as "row", "Zone 1"')
    tables = {squashed(table.name): table.name for table in model.inputs}
    for label, grid in zip(grids[::2], grids[1::2], strict=True):
        word = _single(label, "an option's name")
        if not isinstance(word, str):
            raise BadValue('an option\'s name must be text, such as "row"; check the order of the arguments')
        if squashed(word) in tables:
            request.grids[tables[squashed(word)]] = grid
        elif squashed(word) in ("row", "column"):
            request.picks[squashed(word)] = as_text(_single(grid, word)).strip()
        elif squashed(word) in spellings(model.settings):
            request.settings[word] = _single(grid, word)
        else:
            known = ["row", "column", *tables.values(), *(item.name for item in model.settings)]
            cure = did_you_mean(word, known, "see the table reference for the names")
            raise BadValue(f'"{word}" is not a table or setting of this model; {cure}')


def _single(grid: Grid, what: str) -> Any:
    if len(grid.rows) > 1 or len(grid.rows[0]) > 1 or is_blank(grid.rows[0][0]):
        raise BadValue(f"{what} must be one filled cell or value; check the order of the arguments")
    return grid.rows[0][0]


def _solution(model: Model, request: _Request) -> _Solution:
    by_content = _digest((model.name, sorted((n, g.rows, g.epoch) for n, g in request.grids.items()), request.settings))
    # Messages name cells, so those are shared only among formulas that read the same ranges.
    by_place = by_content + repr([(grid.sheet, grid.address(0, 0)) for grid in request.grids.values()]).encode()
    key = next((key for key in (by_content, by_place) if key in _solutions), None)
    if key is None:
        found: _Solution | InputError
        try:
            found = _solve(model, request)
        except InputError as error:
            found = InputError(error.problems)
        key = by_content if isinstance(found, _Solution) and not found.warnings else by_place
        _solutions[key] = found
    _solutions.move_to_end(key)
    if len(_solutions) > CASES_REMEMBERED:
        _solutions.popitem(last=False)
    found = _solutions[key]
    if isinstance(found, InputError):
        raise InputError(found.problems)
    return found


def _digest(content: object) -> bytes:
    """Of types as well as values, since TRUE is not 1, nor 5% the number 0.05."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream)
    pickler.fast = True  # no references back to earlier objects, so equal content gives equal bytes
    pickler.dump(content)
    return hashlib.sha256(stream.getvalue()).digest()


def _solve(model: Model, request: _Request) -> _Solution:
    grids = {
        name: Grid(grid.sheet or name, grid.rows, grid.first_row, grid.first_column, grid.epoch)
        for name, grid in request.grids.items()
    }
    settings = read_settings(grids.pop("settings"), model.settings_table)
    changes, problems = read_overrides(request.settings | {"model": model.name}, model.settings_table)
    tables = {name: read_table(grid, model.tables[name]) for name, grid in grids.items()}
    results = models.run(Case(model, settings, tables, changes).checked(problems))
    warnings = summary([f"Warning: {warning}" for warning in results.warnings])
    return _Solution({page.table.name: page for page in results.pages()}, warnings)


def _picked(page: Page, picks: Mapping[str, str]) -> Answer:
    """The table with its headings, or just the values of the row or column asked for."""
    table, frame = page.table, page.frame
    columns = table.columns
    if "column" in picks:
        name = spellings(columns).get(squashed(picks["column"]))
        if name is None:
            cure = did_you_mean(picks["column"], headers(table), f"choose from {listed(headers(table))}")
            return Answer([[NOT_AVAILABLE]], f'"{picks["column"]}" is not a column of {table.title}; {cure}')
        columns = (table[name],)
    if "row" in picks:
        first = table.columns[0]
        names = [as_text(value) for value in cell_values(frame[first.name], first)]
        frame = frame[[name == picks["row"] for name in names]]
        if frame.empty:
            cure = did_you_mean(picks["row"], names, f"choose from {listed(names)}")
            return Answer([[NOT_AVAILABLE]], f'"{picks["row"]}" is not a row of {table.title}; {cure}')
    rows: list[Sequence[Any]] = list(zip(*(cell_values(frame[c.name], c) for c in columns), strict=True))
    if not picks:
        return Answer([headers(table), *rows])
    if rows in ([], [(None,)]):
        return Answer([[NOT_AVAILABLE]], f"{table.title} has no figure there, as none applies")
    return Answer(rows)


def _example(model: Model, inputs: Sequence[str]) -> list[Any]:
    grids = _example_grids(model.name)
    optional = [part for name in grids if name not in ("settings", *inputs) for part in (name, grids[name])]
    return [*(grids[name] for name in ("settings", *inputs)), *optional]


@cache
def _example_grids(model_name: str) -> dict[str, Grid]:
    """The model's own example, on sheets named apart from the other models'."""
    model = models.model_named(model_name)
    draft = model.examples[model_name]()
    rows = {
        name: frame_as_grid(frame, model.tables[name]).rows
        for name, frame in draft.tables.items()
        if name not in _NO_BEARING_ON_TARIFFS
    }
    rows["settings"] = [("name", "value"), *draft.settings.items()]
    sheets = {name: name if name.startswith(model_name) else f"{model_name}_{name}" for name in rows}
    return {name: Grid(in_words(sheets[name])[:31], rows[name]) for name in rows}
