"""Which cause each input belongs to, and the cases that lie between two others."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.studies.variants import generating_connections
from xlmodel.tables.case import Case
from xlmodel.tables.schema import Column, Kind

GENERATION, DEMAND, NETWORK, PARAMETERS, METHOD = CAUSES = (
    "generation",
    "demand",
    "network",
    "parameters",
    "method",
)

# Any other table is a parameter.
_TABLES = {
    GENERATION: "generators winter_output output_history half_hourly_output load_factor_forecasts offshore_networks",
    DEMAND: "demand_zones demand_bands substations",
    NETWORK: "nodes circuits generation_zones boundary_circuits link_costs counter_correlation locations "
    "split_sites ldno_boundaries branches branch_sections tap_changers contingencies",
    METHOD: "background_scaling published_tariffs",
}
_CAUSE_OF_TABLE = {table: cause for cause, tables in _TABLES.items() for table in tables.split()}
# Of a site that both cases have: words in its columns' names. Any other column is demand.
_SITE_COLUMNS = {
    GENERATION: ("export", "credit", "grid_code", "voltage_control"),
    NETWORK: ("location", "category", "sole_use", "capitalised", "network_use", "split_site", "ldno"),
}
ROW_BY_ROW = ("sites", "connections", "demand_data", "substations", "nodes")
_COLUMNS = {("nodes", "demand_mw"): DEMAND, ("substations", "max_generation_mw"): GENERATION}


def cause_of_setting(setting: Column) -> str:
    return METHOD if setting.kind in (Kind.CHOICE, Kind.FLAG) else PARAMETERS


def cause_of_column(table: str, column: str) -> str | None:
    """None if the column goes with its row."""
    if table == "sites":
        return next((cause for cause, words in _SITE_COLUMNS.items() if any(w in column for w in words)), DEMAND)
    return _COLUMNS.get((table, column))


def causes_of_rows(case: Case, table: str, frame: pd.DataFrame) -> np.ndarray:
    """A site that exports more than it imports is generation. A connection is what it is modelled as."""
    if table == "sites":
        exported = frame.filter(like="export_capacity").sum(axis=1)
        generates = exported > frame["import_capacity_kva"].fillna(0)
    elif table in ("connections", "demand_data"):
        generates = frame["connection"].isin(generating_connections(case))
    else:
        return np.full(len(frame), _CAUSE_OF_TABLE.get(table, PARAMETERS), dtype=object)
    return np.where(generates, GENERATION, DEMAND).astype(object)


def between(before: Case, after: Case, moved: Collection[str], keep_dropped: bool = False) -> Case:
    """The earlier case with the later one's inputs for these causes.

    With `keep_dropped`, a table or setting that the later case lacks stays, for the earlier method's sake.
    """
    later = {table.name: after[table.name] for table in after.model.inputs}
    if NETWORK not in moved:
        later |= _on_earlier_network(before, after)
    settings: dict[str, Any] = {
        item.name: after.settings[item.name]
        for item in after.model.settings
        if cause_of_setting(item) in moved and after.settings[item.name] != before.settings[item.name]
    }
    tables = {}
    for name, frame in later.items():
        if name in ROW_BY_ROW:
            tables[name] = _row_by_row(before, after, name, frame, moved)
        elif _CAUSE_OF_TABLE.get(name, PARAMETERS) in moved or name == "locations":
            tables[name] = frame
    tables = {name: frame for name, frame in tables.items() if not frame.equals(before[name])}
    if keep_dropped:
        settings = {name: value for name, value in settings.items() if value is not None}
        tables = {name: frame for name, frame in tables.items() if len(frame)}
    return before.replace(settings, tables) if settings or tables else before


def _row_by_row(before: Case, after: Case, table: str, later: pd.DataFrame, moved: Collection[str]) -> pd.DataFrame:
    key, earlier = before.model.tables[table].key[0], before[table]
    old, new = ({row[key]: row for row in frame.to_dict("records")} for frame in (earlier, later))
    cause = dict(zip(old, causes_of_rows(before, table, earlier), strict=True))
    cause |= dict(zip(new, causes_of_rows(after, table, later), strict=True))
    own_cause = {column: cause_of_column(table, column) for column in later.columns}
    rows = []
    for name in old | new:
        if name in old and name in new:
            sides = {column: new if (own or cause[name]) in moved else old for column, own in own_cause.items()}
            rows.append({column: side[name][column] for column, side in sides.items()})
        elif (cause[name] in moved) == (name in new):
            rows.append(new.get(name) or old[name])
    return pd.DataFrame(rows, columns=later.columns).astype(later.dtypes if len(later) else earlier.dtypes)


def _on_earlier_network(before: Case, after: Case) -> dict[str, pd.DataFrame]:
    """Until the network changes, what stands at a new node waits at the nearest old one."""
    tables = {}
    if "locations" in before.model.tables:
        earlier, later = before["locations"], after["locations"]
        added = later[~later["location"].isin(earlier["location"])].assign(linked_group="")
        tables["locations"] = pd.concat([earlier, added], ignore_index=True) if len(added) and len(earlier) else earlier
    if "nodes" not in before or "nodes" not in after:
        return tables
    nearest = _nearest_old_nodes(set(before["nodes"]["node"]), after["circuits" if "circuits" in after else "branches"])
    for name in ("generators", "connections", "substations"):
        if name in after:
            tables[name] = after[name].assign(node=[nearest.get(node, node) for node in after[name]["node"]])
    if "demand_mw" in after["nodes"]:
        nodes = after["nodes"]
        demand_mw = nodes["demand_mw"].groupby([nearest.get(node, node) for node in nodes["node"]]).sum()
        tables["nodes"] = before["nodes"].assign(demand_mw=before["nodes"]["node"].map(demand_mw).fillna(0.0))
    return tables


def _nearest_old_nodes(old: set[str], circuits: pd.DataFrame) -> dict[str, str]:
    """By the fewest circuits; a tie goes by name, so that the order of rows changes nothing."""
    neighbours: dict[str, set[str]] = {}
    for start, end in zip(circuits["from_node"], circuits["to_node"], strict=True):
        neighbours.setdefault(start, set()).add(end)
        neighbours.setdefault(end, set()).add(start)
    nearest = {node: node for node in sorted(old & set(neighbours))}
    frontier = deque(nearest)
    while frontier:
        node = frontier.popleft()
        for other in sorted(other for other in neighbours[node] if other not in nearest):
            nearest[other] = nearest[node]
            frontier.append(other)
    return nearest
