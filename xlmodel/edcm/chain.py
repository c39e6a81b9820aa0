"""From the LRIC stage's results to the tariff stage's inputs, as an analyst would copy them across."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import numpy as np
import pandas as pd

from xlmodel.edcm.checks.rows import first_of
from xlmodel.edcm.checks.sites import blank_factors
from xlmodel.edcm.declarations.outputs import NETWORK_LOCATIONS
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.caps_and_collars import factor_limits
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS
from xlmodel.edcm.tariffs.charge_1 import at_rows, linked_sets, linked_weights, rows_of
from xlmodel.edcm.tariffs.inputs import numbers, read_levels
from xlmodel.edcm.tariffs.shared_assets import factor_for_import
from xlmodel.tables.case import Case
from xlmodel.tables.model import Outcome
from xlmodel.tables.problems import Problem


def _table(network: Outcome, name: str) -> pd.DataFrame:
    return cast(pd.DataFrame, network.tables[name])


def network_locations(network: Outcome) -> pd.DataFrame:
    """Each connection as a location, with its node's Charge 1 and flows for its demand type (2.30)."""
    connections = _table(network, "connection_demands").rename(columns={"connection": "location"})
    joined = connections.merge(_table(network, "nodal_charges"), how="left", on=["node", "demand_type"])
    return joined[[column.name for column in NETWORK_LOCATIONS.columns]]


def connection_factors(network: Outcome, collar: Array) -> Array:
    """Connection by level: its node's factors, weighted by demand over the loads of a linked set.

    Generation takes the collars (15.13). A factor that the network does not give is NaN.
    """
    connections, by_node = _table(network, "connection_demands"), _table(network, "network_use_factors")
    rows = rows_of(connections["node"].to_numpy(), by_node["node"])
    factors = _padded(numbers(by_node, *FACTOR_COLUMNS))[rows]
    is_load = connections["demand_type"].to_numpy() == "load"
    counted = is_load & (rows >= 0)
    linked_set = np.where(counted, linked_sets(connections["linked_group"]), -1) + 1
    weight = linked_weights(np.abs(connections["max_demand_mw"].to_numpy()), linked_set)
    averages = np.column_stack([np.bincount(linked_set, weight * level)[linked_set] for level in factors.T])
    return factor_for_import(np.where(counted[:, None], averages, np.nan), ~is_load[:, None], collar)


def sites_with_factors(case: Case, network: Outcome) -> pd.DataFrame:
    """The sites, with the network's factors wherever none is typed."""
    sites = case["sites"]
    collar = factor_limits(read_levels(case), case["past_network_use_factors"]).collar
    rows = rows_of(sites["location"].to_numpy(), _table(network, "connection_demands")["connection"])
    computed, typed = _padded(connection_factors(network, collar))[rows], numbers(sites, *FACTOR_COLUMNS)
    factors = np.where(np.isnan(typed), computed, typed)
    return sites.assign(**dict(zip(FACTOR_COLUMNS, factors.T, strict=True)))


def warnings(case: Case, sites: pd.DataFrame, locations: pd.DataFrame, network: Outcome) -> Iterator[Problem]:
    message = "but the network gives it no factor there, so it counts as 0; type one, or check the category"
    yield from blank_factors(case, sites, locations, message)
    connections = _table(network, "connection_demands")
    yield from _nodes_counted_twice(connections)
    yield from _credits_without_output(sites, connections)


def _nodes_counted_twice(connections: pd.DataFrame) -> Iterator[Problem]:
    """Each location has its whole node's flow, so a repeat tilts its linked set's average (6.2)."""
    repeated = connections.duplicated(["linked_group", "node", "demand_type"]).to_numpy()
    linked_set = linked_sets(connections["linked_group"])
    points = np.bincount(linked_set, ~repeated)[linked_set]
    message = (
        "its linked group already has a connection of this type at this node, so the node counts twice in the "
        "group's Charge 1; combine the two into one row"
    )
    return first_of(repeated & (points > 1), "connections", "linked_group", message)


def _credits_without_output(sites: pd.DataFrame, connections: pd.DataFrame) -> Iterator[Problem]:
    """6.5: a generator whose F factor is zero earns no credit."""
    linked_set = linked_sets(connections["linked_group"])
    is_load = connections["demand_type"].to_numpy() == "load"
    idle = np.bincount(linked_set, is_load | (connections["max_demand_mw"].to_numpy() != 0))[linked_set] == 0
    rows = rows_of(sites["location"].to_numpy(), connections["connection"])
    message = (
        "the site earns Charge 1 credits, but the network has it exporting nothing at maximum demand, as with an "
        "F factor of zero (6.5); type 0% here, or correct its output"
    )
    credited = sites["charge_1_credit_share"].to_numpy() > 0
    return first_of(at_rows(idle, rows) * credited, "sites", "charge_1_credit_share", message)


def _padded(factors: Array) -> Array:
    """With a last row of blanks, for row -1."""
    return np.vstack([factors, np.full(len(FACTOR_COLUMNS), np.nan)])
