"""A case: one model's settings and input tables, read and checked."""

from __future__ import annotations

import dataclasses
import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import pandas as pd

from xlmodel.tables.frames import frame_as_grid, plain_values, with_defaults
from xlmodel.tables.grid import Origin
from xlmodel.tables.integrity import duplicate_keys, unknown_names
from xlmodel.tables.model import Draft, Model
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.reading import Entered, read_table
from xlmodel.tables.settings import EnteredSettings, read_overrides
from xlmodel.tables.spelling import did_you_mean


class Case(Mapping[str, pd.DataFrame]):
    """Input tables by name, each with every declared column and its defaults filled in.

    An absent optional table is not `in` the case, but indexing gives it with no rows.
    Use `replace` to change anything, so that the change is checked.
    """

    def __init__(
        self,
        model: Model,
        settings: EnteredSettings,
        tables: Mapping[str, Entered],
        overrides: Mapping[str, Any] | None = None,
        completed: Mapping[str, pd.DataFrame] | None = None,
    ) -> None:
        self.model = model
        self.overrides = dict(overrides or {})
        self._settings = settings
        self._tables = dict(tables)
        self._frames = dict(completed or {})
        given = self._given_settings()
        self.settings: Mapping[str, Any] = MappingProxyType(
            {
                item.name: given.get(item.name, None if item.required else item.default)
                for item in model.settings_table.items
            }
        )
        self.warnings: Sequence[Problem] = ()

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._frames:
            entered = self._tables[name].frame if name in self._tables else pd.DataFrame()
            inputs = {table.name: table for table in self.model.inputs}
            self._frames[name] = with_defaults(entered, inputs[name])
        return self._frames[name]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._tables and len(self._tables[name].frame) > 0

    def __iter__(self) -> Iterator[str]:
        return (table.name for table in self.model.inputs if table.name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name} ({len(self[name])})" for name in self)
        return f"<{self.model.name} case: {sizes}>"

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self.model, self._settings, self._tables, self.overrides, self._frames)
        return Case, arguments, {"warnings": self.warnings}

    def replace(
        self,
        settings: Mapping[str, Any] | None = None,
        tables: Mapping[str, pd.DataFrame | None] | None = None,
    ) -> Case:
        """A checked copy with these settings and tables. None removes a table or restores a default."""
        changes, problems = read_overrides(settings or {}, self.model.settings_table)
        if changes.get("model", self.model.name) != self.model.name:
            raise InputError("a case cannot change its model; start one with `xlmodel new`")
        inputs = {table.name: table for table in self.model.inputs}
        entered, completed = dict(self._tables), dict(self._frames)
        for name, frame in (tables or {}).items():
            if name not in inputs:
                cure = did_you_mean(name, inputs, "see the table reference for the names")
                raise InputError(f'"{name}" is not an input table of this model; {cure}')
            entered.pop(name, None)
            completed.pop(name, None)
            if frame is not None:
                entered[name] = read_table(frame_as_grid(frame, inputs[name]), inputs[name])
        case = Case(self.model, self._settings, entered, self.overrides | changes, completed)
        return case.checked(problems, changed=set(tables or ()))

    @property
    def entered(self) -> Draft:
        """The inputs as given, with any overrides: no defaults filled in, and extra columns kept."""
        return Draft(self.model.name, self._given_settings(), {n: self._tables[n].frame for n in self})

    @property
    def fingerprint(self) -> str:
        """The same for the same values, wherever they were read from."""
        digest = hashlib.sha256(repr(sorted(self.settings.items())).encode())
        for name, frame in self.items():
            columns = [(column, plain_values(frame[column])) for column in frame.columns]
            digest.update(repr((name, columns)).encode())
        return digest.hexdigest()[:16]

    def located(self, problems: Iterable[Problem]) -> list[Problem]:
        """The problems with their sheets and cells."""
        return [problem if problem.sheet else self._locate(problem) for problem in problems]

    def checked(self, earlier: Iterable[Problem] = (), changed: set[str] | None = None) -> Case:
        """This case, or an InputError listing every problem. Only `changed` tables' keys are re-checked."""
        problems = [*earlier, *self.reading_problems()]
        problems += self._omissions(problems)
        problems += self._integrity_problems(problems, changed)
        faults = [problem for problem in problems if not problem.warning]
        for rule in self.model.checks:
            if not any(_touches(fault, need) for need in rule.needs for fault in faults):
                found = list(rule.find_problems(self))
                problems += found
                faults += [problem for problem in found if not problem.warning]
        order = list(self.model.tables)
        problems.sort(key=lambda p: (order.index(p.table) if p.table in order else -1, p.row or 0))
        problems = self.located(problems)
        raise_if_any(problems)
        self.warnings = problems
        return self

    def reading_problems(self) -> list[Problem]:
        """What could not be read, apart from settings that an override has put right."""
        return [
            *(p for p in self._settings.problems if p.column not in self.overrides),
            *(p for table in self._tables.values() for p in table.problems),
        ]

    def _given_settings(self) -> dict[str, Any]:
        given = self._settings.values | self.overrides
        return {name: value for name, value in given.items() if value is not None}

    def _omissions(self, problems: Sequence[Problem]) -> list[Problem]:
        reported = {(p.table, p.column) for p in problems if not p.warning}
        omissions = [
            Problem(f'"{item.name}" ({item.header}) has no value; give it one', "settings", column=item.name)
            for item in self.model.settings
            if item.required and self.settings[item.name] is None and ("settings", item.name) not in reported
        ]
        for table in self.model.inputs:
            if table.optional or table.name in self or (table.name, "") in reported:
                continue
            missing = f'the table is missing; add a sheet "{table.title}" or a file {table.name}.csv'
            empty = "the table has no rows; fill it in"
            omissions.append(Problem(empty if table.name in self._tables else missing, table.name))
        return omissions

    def _integrity_problems(self, problems: Sequence[Problem], changed: set[str] | None) -> list[Problem]:
        # A missing column would otherwise be reported again for every name that refers to it.
        absent = {(p.table, p.column) for p in problems if not p.warning and p.row is None and p.column}
        found: list[Problem] = []
        for name, frame in self.items():
            table = self.model.tables[name]
            if table.key and (changed is None or name in changed):
                found += duplicate_keys(frame, table, self._tables[name].origin)
            for column in table.columns:
                target, _, key = column.refers_to.partition(".")
                if target in self and (target, key) not in absent:
                    if changed is None or changed & {name, target}:
                        names, other = self[target][key], self.model.tables[target]
                        found += unknown_names(frame[column.name], table, column, names, other)
        return found

    def _locate(self, problem: Problem) -> Problem:
        if problem.table == "settings":
            origin = self._settings.origin
            if problem.column in self.overrides:
                origin = Origin(f"{problem.column}={self.overrides[problem.column]}")
        elif problem.table in self._tables:
            origin = self._tables[problem.table].origin
        elif problem.table in self.model.tables:
            origin = Origin(self.model.tables[problem.table].title)
        else:
            return problem
        row = None if problem.row is None else int(problem.row)
        return dataclasses.replace(problem, sheet=origin.sheet, cell=origin.cell(row, problem.column))


def _touches(fault: Problem, need: str) -> bool:
    table, _, column = need.partition(".")
    return fault.table == table and (not column or fault.column in ("", column))
