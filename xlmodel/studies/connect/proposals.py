"""From what the user asked to one complete proposal for each node."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from xlmodel.studies.connect.pricing import Pricing, Proposal
from xlmodel.studies.variants import one_or_many
from xlmodel.tables.case import Case
from xlmodel.tables.frames import plain_values
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import did_you_mean, listed

TABLE = "new_connection"


def asked(case: Case, nodes: Sequence[str], details: Mapping[str, Any]) -> pd.DataFrame:
    """The rows of New connection: the case's own, or one for each node if the connection is described."""
    if not details and TABLE not in case:
        raise InputError("nothing is described to connect; fill in the New connection sheet, or give a type and a size")
    if not details:
        rows = case[TABLE]
        return pd.concat([rows.assign(node=node) for node in nodes], ignore_index=True) if nodes else rows
    table = case.model.tables[TABLE]
    for name in details.keys() - {column.name for column in table.columns}:
        known = listed((column.name for column in table.columns), 20)
        raise InputError(f'"{name}" does not describe a connection in this model; choose from {known}')
    for name in (name for name, value in details.items() if len(one_or_many(value)) != 1):
        raise InputError(f'"{name}" takes one value; for several, give each a row of New connection')
    for column in table.columns:
        if column.required and column.name not in details:
            choices = f" ({listed(column.choices)})" if column.choices else f", in {column.unit}"
            raise InputError(f"the connection needs a {column.label.lower()}{choices}; give one")
    described = pd.DataFrame([{"node": node, **details} for node in nodes or [""]])
    try:
        return case.replace(tables={TABLE: described})[TABLE]
    except InputError as error:
        faults = dict.fromkeys(problem.message for problem in error.problems if not problem.warning)
        raise InputError(map(Problem, faults)) from None


def proposals_for(case: Case, rows: pd.DataFrame, pricing: Pricing) -> list[Proposal]:
    table, column = pricing.places()
    if table not in case:
        raise InputError("the case has nowhere to connect; fill in Locations, or the network tables")
    places, found, problems = case[table][column].tolist(), [], []
    for number, values in enumerate(zip(*(plain_values(rows[name]) for name in rows), strict=True)):
        row = dict(zip(rows.columns, values, strict=True))
        try:
            if (node := row["node"]) is not None and node not in places:
                cure = did_you_mean(node, places, "name one that is")
                message = f'{column} "{node}" is not in {case.model.tables[table].title}; {cure}'
                raise InputError(Problem(message, column="node"))
            nodes = pricing.candidates(row) if node is None else [node]
            found += [pricing.completed(row | {"node": each}) for each in nodes]
        except InputError as error:
            on_sheet = rows is case[TABLE]
            problems += [replace(p, table=TABLE, row=number) if on_sheet else p for p in error.problems]
    if problems:
        raise InputError(case.located(problems))
    return found
