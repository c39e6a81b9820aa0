"""Making and running the variants of a case that studies need."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from xlmodel.models import run
from xlmodel.studies.inputs import TABLE_NAMES
from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError
from xlmodel.tables.results import Results

# These cost time and change no tariff.
SIDE_SETTINGS = ("security_study", "zoning_study", "compare_increment_methods", "list_branch_costs")
SIDE_TABLES = ("half_hours", "super_red_periods", "cdcm_tariffs", "ldno_discounts", *sorted(TABLE_NAMES))


def tariffs_only(case: Case) -> Case:
    """The case without what no tariff depends on, for running many times."""
    settings = {name: None for name in SIDE_SETTINGS if name in case.entered.settings}
    tables = {name: None for name in SIDE_TABLES if name in case}
    return case.replace(settings, tables) if settings or tables else case


def reconciled_run(case: Case) -> Results:
    """For a run whose own record no one will see: one that does not reconcile fails."""
    results = run(case)
    if failed := [item.label for item in results.reconciliations if not item.holds]:
        raise InputError(f'the reconciliation "{failed[0]}" does not agree')
    return results


def one_or_many(given: Any) -> list[Any]:
    """An argument that may be one value, several or None."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def generating_connections(case: Case) -> set[str]:
    """Whether typed as generation, or found to be from Demand data."""
    from xlmodel.edcm.lric.demand import demands

    connections = demands(case).connections
    return set(connections["connection"][connections["demand_type"] == "generation"])


def with_row(frame: pd.DataFrame, row: Mapping[str, Any]) -> pd.DataFrame:
    names = dict.fromkeys([*frame.columns, *row])
    above = {name: frame[name].tolist() if name in frame else [None] * len(frame) for name in names}
    return pd.DataFrame({name: pd.Series([*above[name], row.get(name)], dtype=object) for name in names})


def unused_name(wanted: str, taken: Iterable[str]) -> str:
    names, name, number = set(taken), wanted, 1
    while name in names:
        number += 1
        name = f"{wanted} {number}"
    return name


def without_rows(case: Case, names: Mapping[str, set[str]]) -> dict[str, pd.DataFrame]:
    """The tables that change when these rows go, by table and name, with every row that refers to one."""
    tables = {name: case[name] for name in case}
    pending = [(table, case.model.tables[table].key[0], gone) for table, gone in names.items()]
    while pending:
        table, column, gone = pending.pop()
        leaving = tables[table][column].isin(gone)
        if leaving.any():
            left, tables[table] = tables[table][leaving], tables[table][~leaving]
            pending += _dependants(case, table, left, tables)
    return {name: frame for name, frame in tables.items() if frame is not case[name]}


def _dependants(
    case: Case, table: str, left: pd.DataFrame, remaining: Mapping[str, pd.DataFrame]
) -> Iterable[tuple[str, str, set[str]]]:
    for other in case:
        for column in case.model.tables[other].columns:
            target, _, key = column.refers_to.partition(".")
            if target == table:
                yield other, column.name, set(left[key])
    # Where a case has both, a site and its connections are one thing.
    if "sites" in case and "connections" in case:
        if table == "sites":
            gone, staying = (_connections_of(case, sites) for sites in (left, remaining["sites"]))
            yield "connections", "connection", gone - staying
        elif table == "connections":
            yield "sites", "location", set(left["connection"])


def _connections_of(case: Case, sites: pd.DataFrame) -> set[str]:
    """Those that the sites name, and those linked to them: a site on several nodes names only one."""
    names, groups = case["connections"]["connection"], case["connections"]["linked_group"]
    named = names.isin(sites["location"])
    return set(names[named | groups.isin(set(groups[named]) - {""})])
