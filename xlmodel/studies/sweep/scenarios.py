"""A scenario as changes to a case, and the scenarios that a table or a grid describes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.studies.inputs import SCENARIOS, SETTINGS
from xlmodel.studies.sweep.projects import Projects
from xlmodel.studies.variants import generating_connections, without_rows
from xlmodel.tables.case import Case
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.reading import spellings
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.spelling import did_you_mean, squashed
from xlmodel.tables.values import as_text, read_value

AS_IT_STANDS = "As it stands"
YEAR = Column("year", Kind.INTEGER, "Year", "Chooses the planned projects.", minimum=1990, maximum=2199)
DEMAND_SCALE = Column(
    "demand_scale", Kind.FRACTION, "Demand scale", "Multiplies all demand.", above=0, maximum=10, decimals=1
)
_PROJECT = "project "  # and its name; no setting's name has a space
_IN_OR_OUT = {"in": "true", "out": "false"}
# Capacities are contracted, so they do not move with demand.
_DEMAND_COLUMNS = {
    "nodes": ("demand_mw",),
    "demand_zones": ("gross_peak_mw", "gross_hh_mw", "nhh_twh"),
    "demand_bands": ("consumption_gwh",),
    "sites": ("super_red_import_kw_per_kva", "super_red_import_kvar_per_kva", "annual_import_kwh"),
    "network_levels": ("cdcm_max_load_kw",),
    "connections": ("max_demand_mw", "max_demand_mvar", "min_demand_mw", "min_demand_mvar"),
    "demand_data": ("peak_demand_mw", "peak_demand_mvar"),
    "substations": ("max_demand_mw", "min_demand_mw", "losses_mw"),
}


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: Mapping[str, Any]  # by the name of an item
    draw: int | None = None

    @property
    def title(self) -> str:
        return self.name if self.draw is None else f"{self.name}, draw {self.draw}"


def project_item(name: str) -> str:
    return _PROJECT + name


class Items:
    """All that a scenario may change: the settings, the year, demand, and each planned project."""

    def __init__(self, case: Case) -> None:
        self.projects = Projects(case)
        columns = [item for item in case.model.settings if item not in SETTINGS]
        if case.model.name != "expansion":
            columns += [YEAR, DEMAND_SCALE]
        self._spellings = spellings(columns)
        self.columns = {column.name: column for column in columns}
        for name in self.projects.probability:
            self.columns[project_item(name)] = Column(project_item(name), Kind.FLAG, name, "Whether it is in.")

    def named(self, typed: str) -> Column:
        if project_item(typed) in self.columns:
            return self.columns[project_item(typed)]
        if squashed(typed) in self._spellings:
            return self.columns[self._spellings[squashed(typed)]]
        cure = did_you_mean(typed, (name.removeprefix(_PROJECT) for name in self.columns), "check the name")
        raise BadValue(f'"{typed}" is not a setting, a planned project, year or demand_scale; {cure}')

    def value(self, item: Column, cell: Any) -> Any:
        cell = cell.item() if hasattr(cell, "item") else cell
        if item.name.startswith(_PROJECT) and isinstance(cell, str):
            cell = _IN_OR_OUT.get(squashed(cell), cell)
        if (value := read_value(cell, item)) is None:
            raise BadValue(f"{item.label} has no value; give it one")
        return value

    def in_force(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The changes, but with a project out if the year leaves out all its rows."""
        absent = map(project_item, self.projects.absent_in(changes.get(YEAR.name)))
        return dict(changes) | dict.fromkeys(absent, False)


def from_grid(items: Items, vary: Mapping[str, Sequence[Any]]) -> list[Scenario]:
    """Every combination of the values."""
    axes: dict[str, dict[Any, str]] = {}
    problems = []
    for typed, cells in vary.items():
        try:
            item = items.named(typed)
            if item.name in axes:
                raise BadValue(f"{item.label} is varied twice; list its values together")
            axes[item.name] = {items.value(item, cell): f"{typed}={as_text(cell).strip()}" for cell in cells or [None]}
        except BadValue as fault:
            problems.append(Problem(str(fault), sheet=typed))
    raise_if_any(problems)
    return [
        Scenario(", ".join(words for _, words in chosen), dict(zip(axes, (v for v, _ in chosen), strict=True)))
        for chosen in product(*(axis.items() for axis in axes.values()))
    ]


def from_table(case: Case, items: Items) -> list[Scenario]:
    changes: dict[str, dict[str, Any]] = {}
    problems = []
    for row, (name, typed, cell) in enumerate(case[SCENARIOS.name].itertuples(index=False)):
        own, column = changes.setdefault(name, {}), "item"
        try:
            if typed or cell:
                item = items.named(typed)
                if item.name in own:
                    raise BadValue(f"the scenario already changes {item.label}; delete one of the rows")
                column = "value"
                own[item.name] = items.value(item, cell)
        except BadValue as fault:
            problems.append(Problem(str(fault), SCENARIOS.name, row, column))
    if problems:
        raise InputError(case.located(problems))
    return [Scenario(name, own) for name, own in changes.items()] or [Scenario(AS_IT_STANDS, {})]


def applied(case: Case, projects: Projects, changes: Mapping[str, Any]) -> Case:
    settings = {name: value for name, value in changes.items() if name in case.settings}
    named = {name: changes[project_item(name)] for name in projects.probability if project_item(name) in changes}
    tables = without_rows(case, projects.rows_left_out(named, changes.get(YEAR.name)))
    if (scale := changes.get(DEMAND_SCALE.name, 1)) != 1:
        for name in (name for name in _DEMAND_COLUMNS if name in case):
            tables[name] = _scaled(case, name, tables.get(name, case[name]), scale)
    return case.replace(settings, tables)


def _scaled(case: Case, table: str, frame: pd.DataFrame, scale: float) -> pd.DataFrame:
    columns = [name for name in _DEMAND_COLUMNS[table] if name in frame]
    factor: float | np.ndarray = scale
    if table == "connections":
        factor = np.where(frame["connection"].isin(generating_connections(case)), 1.0, scale)
    return frame.assign(**{name: frame[name] * factor for name in columns})
