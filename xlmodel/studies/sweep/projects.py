"""Planned projects: rows of the case that a scenario may leave out."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import did_you_mean

TABLE = "planned_projects"


class Projects:
    def __init__(self, case: Case) -> None:
        self._rows: list[dict[Any, Any]] = case[TABLE].to_dict("records") if TABLE in case else []
        stated: dict[str, float] = {}
        problems = []
        for number, row in enumerate(self._rows):
            table = case.model.tables[row["table"]]
            if row["name"] not in (names := case[table.name][table.key[0]].tolist()):
                cure = did_you_mean(row["name"], names, "add it there, as a sweep only ever leaves rows out")
                problems.append(Problem(f'"{row["name"]}" is not in {table.title}; {cure}', TABLE, number, "name"))
            chance = row["probability"]
            if not math.isnan(chance) and stated.setdefault(row["project"], chance) != chance:
                message = "an earlier row gives this project another probability; keep one"
                problems.append(Problem(message, TABLE, number, "probability"))
            if row["first_year"] > row["last_year"]:
                message = "the last year is before the first; correct one of them"
                problems.append(Problem(message, TABLE, number, "last_year"))
        if problems:
            raise InputError(case.located(problems))
        self.probability = {row["project"]: stated.get(row["project"], 1.0) for row in self._rows}

    def rows_left_out(self, built: Mapping[str, bool], year: int | None) -> dict[str, set[str]]:
        """By table. A project is built unless `built` says not, and its rows keep to their years."""
        names: dict[str, set[str]] = {}
        for row in self._rows:
            if _out_of_time(row, year) or not built.get(row["project"], True):
                names.setdefault(row["table"], set()).add(row["name"])
        return names

    def absent_in(self, year: int | None) -> set[str]:
        return set(self.probability) - {row["project"] for row in self._rows if not _out_of_time(row, year)}


def _out_of_time(row: Mapping[Any, Any], year: int | None) -> bool:
    return year is not None and (year < row["first_year"] or year > row["last_year"])
