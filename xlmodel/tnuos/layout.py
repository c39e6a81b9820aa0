"""The nodes, circuits and generators as arrays, each in the order of its table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import repeat

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from xlmodel.tnuos.declarations.inputs import PLANT_TYPES


def rows_by_name(names: pd.Series) -> dict[str, int]:
    return dict(zip(names.tolist(), range(len(names)), strict=True))


def rows_of(names: pd.Series, rows: Mapping[str, int]) -> np.ndarray:
    """The row that each name refers to, or -1."""
    return np.fromiter(map(rows.get, names.tolist(), repeat(-1)), np.intp, len(names))


def rows_in(names: pd.Series, column: pd.Series) -> np.ndarray:
    """The row of `column` that holds each name, or -1."""
    return rows_of(names, rows_by_name(column)) if len(names) else np.zeros(0, dtype=np.intp)


def rows_where(condition: ArrayLike) -> list[int]:
    return np.flatnonzero(condition).tolist()


@dataclass(frozen=True)
class Layout:
    """What is joined to what."""

    node_rows: Mapping[str, int]
    site: np.ndarray  # of each node, numbered from 0
    start: np.ndarray  # each circuit's from node
    end: np.ndarray

    @property
    def node_count(self) -> int:
        return len(self.site)

    @property
    def site_count(self) -> int:
        return int(self.site.max()) + 1

    @property
    def route(self) -> np.ndarray:
        """A number shared by the circuits that join the same two sites."""
        start, end = self.site[self.start], self.site[self.end]
        return np.minimum(start, end) * self.site_count + np.maximum(start, end)


def lay_out(nodes: pd.DataFrame, circuits: pd.DataFrame) -> Layout:
    rows = rows_by_name(nodes["node"])
    start, end = rows_of(circuits["from_node"], rows), rows_of(circuits["to_node"], rows)
    return Layout(rows, sites_of(nodes), start, end)


def sites_of(nodes: pd.DataFrame) -> np.ndarray:
    sites = nodes["site"].to_numpy()
    return pd.factorize(np.where(sites == "", nodes["node"].to_numpy(), sites))[0]


@dataclass(frozen=True)
class Plant:
    """The generators."""

    node: np.ndarray
    plant_type: np.ndarray  # a position in PLANT_TYPES
    tec_mw: np.ndarray
    carbon: np.ndarray
    pays: np.ndarray

    @property
    def intermittent(self) -> np.ndarray:
        return self.plant_type == PLANT_TYPES.index("intermittent")

    @property
    def paying_tec_mw(self) -> np.ndarray:
        return self.tec_mw * self.pays

    @property
    def tec_by_type_mw(self) -> np.ndarray:
        return np.bincount(self.plant_type, self.tec_mw, len(PLANT_TYPES))


def place_plant(generators: pd.DataFrame, node_rows: Mapping[str, int]) -> Plant:
    return Plant(
        rows_of(generators["node"], node_rows),
        rows_of(generators["plant_type"], {name: number for number, name in enumerate(PLANT_TYPES)}),
        generators["tec_mw"].to_numpy(),
        generators["carbon_class"].to_numpy() == "carbon",
        pays(generators),
    )


def pays(generators: pd.DataFrame) -> np.ndarray:
    return generators["chargeable"].to_numpy(bool) & (generators["plant_type"].to_numpy() != "interconnector")
