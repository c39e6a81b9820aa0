"""Cases for the tests.

`small/` is an invented network. `expected/` holds its results under each methodology, from a separate
dense calculation that solves the network again for every node.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import xlmodel
from tests.support import shared
from xlmodel.models import case_from_draft
from xlmodel.tnuos import example as illustrative

SMALL = Path(__file__).parent / "small"
EXPECTED = Path(__file__).parent / "expected"


@cache
def small():
    return xlmodel.load(SMALL)


@cache
def example():
    return case_from_draft(illustrative.example())


@cache
def great_britain():
    return xlmodel.load(shared("cases/tnuos-gb"))


def table(columns, *rows):
    return pd.DataFrame(rows, columns=columns.split())


def edited(frame, **changes):
    """A copy of a table. Each change is a column and a mapping from the first column's names to values."""
    frame = frame.astype(object)
    for column, values in changes.items():
        for name, value in values.items():
            (row,) = np.flatnonzero(frame.iloc[:, 0] == name)
            frame.loc[row, column] = value
    return frame


def extended(frame, *rows):
    return pd.DataFrame([*frame.to_dict("records"), *rows])


def run(case, settings=None, **tables):
    return xlmodel.run(case.replace(settings, tables))


def keyed(frame):
    return frame.set_index(frame.columns[0])


def figures(frame):
    return dict(zip(frame["name"], frame["value"], strict=True))


def warnings_of(case, settings=None, **tables):
    return [str(warning) for warning in case.replace(settings, tables).warnings]


def random_case(seed, sites=18):
    """A meshed core with spurs and loops, idle and parallel circuits, tiny flows and exporting nodes."""
    random = np.random.default_rng(seed)
    site = np.concatenate([np.arange(sites), random.integers(0, sites, sites // 3)])
    count = len(site)
    demand_mw = random.choice([0, 0, 0, 0.4, -15, 150, 400], count) * random.uniform(0.5, 1.5, count)
    demand_mw[:3] = 500
    ends = [(0, 1), (1, 2), (2, 0), *((node, random.integers(node)) for node in range(3, sites))]
    ends += [(node, site[node]) for node in range(sites, count)]
    ends += [random.choice(count, 2, replace=False) for _ in range(sites // 4)]
    ends += [ends[at] for at in random.integers(0, len(ends), sites // 4)]
    start, end = np.transpose(ends)
    nodes = {
        "node": [f"N{node}" for node in range(count)],
        "site": [f"S{number}" for number in site],
        "demand_mw": demand_mw,
        "generation_zone": site % 4 + 1,
        "demand_zone": site % 3 + 1,
    }
    circuits = {
        "circuit": [f"C{circuit:02}" for circuit in range(len(ends))],
        "from_node": [f"N{node}" for node in start],
        "to_node": [f"N{node}" for node in end],
        "kind": "line",
        "voltage_kv": random.choice([400, 275, 132], len(ends)),
        "x_pct": 10 ** random.uniform(-1.5, 1.3, len(ends)),
        "ohl_km": random.uniform(0, 90, len(ends)),
        "cable_km": random.choice([0, 0, 3.5], len(ends)),
    }
    generators = small()["generators"].assign(
        node=lambda frame: [f"N{node}" for node in random.integers(0, count // 2, len(frame)) * 2],
        tec_mw=lambda frame: frame["tec_mw"] * demand_mw.sum() / 4500,
        connection_kv=400,
    )
    tables = {"nodes": pd.DataFrame(nodes), "circuits": pd.DataFrame(circuits), "generators": generators}
    return small().replace(tables=tables)
