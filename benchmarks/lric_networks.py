"""Large LRIC cases for the benchmarks."""

from __future__ import annotations

import numpy as np
import pandas as pd

from xlmodel.models import case_from_draft
from xlmodel.tables.case import Case
from xlmodel.tables.model import Draft

_NAME_COLUMNS = ("node", "branch", "from_node", "to_node", "connection")


def repeated(case: Case, times: int) -> Case:
    """The same GSP groups again and again, under new names."""
    tables = {}
    for name, frame in case.entered.tables.items():
        columns = [column for column in _NAME_COLUMNS if column in frame]
        copies = [frame.assign(**{c: frame[c] + f"/{copy}" for c in columns}) for copy in range(times)]
        tables[name] = pd.concat(copies, ignore_index=True)
    return case.replace(tables=tables)


def meshed_island(rows: int = 40, columns: int = 50) -> Case:
    """A lattice of 132kV lines with one infeed, and a load at every third node.

    Each row is a ring, tied to the next at about a third of its nodes, so no outage splits the island.
    """
    random = np.random.default_rng(18)
    place = np.arange(rows * columns).reshape(rows, columns)
    tied = random.random((rows - 1, columns)) < 0.3
    tied[:, columns // 2] = tied[:, 0] = True
    start = np.concatenate([place.ravel(), place[:-1][tied]])
    end = np.concatenate([np.roll(place, 1, axis=1).ravel(), place[1:][tied]])
    km = random.uniform(0.5, 3, len(start))
    names = np.array([f"N{number}" for number in place.ravel()])
    slack = place.ravel() == place[rows // 2, columns // 2]
    nodes = {"node": names, "voltage_kv": 132, "slack": slack, "voltage_pu": np.where(slack, 1.03, np.nan)}
    branches = {
        "branch": [f"B{number}" for number in range(len(start))],
        "from_node": names[start],
        "to_node": names[end],
        "r_pu": 0.0009 * km,
        "x_pu": 0.0023 * km,
        "b_pu": 0.0001 * km,
        "rating_winter_mva": 200,
        "rating_summer_mva": 160,
        "reinforcement_cost_gbp": 260_000 * km,
        "meav_gbp": 260_000 * km,
    }
    loaded = names[::3]
    mw = random.uniform(0.1, 1.1, len(loaded))
    connections = {
        "connection": loaded,
        "node": loaded,
        "demand_type": "load",
        "edcm": random.random(len(loaded)) < 0.3,
        "max_demand_mw": mw,
        "max_demand_mvar": 0.3 * mw,
        "min_demand_mw": 0.35 * mw,
        "min_demand_mvar": 0.1 * mw,
    }
    tables = {"nodes": nodes, "branches": branches, "connections": connections}
    frames = {name: pd.DataFrame(table) for name, table in tables.items()}
    return case_from_draft(Draft("lric", {"discount_rate": 0.04}, frames))
