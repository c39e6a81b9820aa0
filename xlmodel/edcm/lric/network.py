"""A case's tables as the arrays of the power flow: the Authorised Network Model (Annex 1, section 4)."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import demand, rules, sections
from xlmodel.edcm.lric.contingencies import unlisted_branches
from xlmodel.powerflow.ac.network import Network, Schedule
from xlmodel.powerflow.ac.parts import Contingency
from xlmodel.powerflow.ac.taps import TapChangers

if TYPE_CHECKING:
    from xlmodel.tables.case import Case

PEAK, OFF_PEAK = 0, 1  # the maximum and minimum demand scenarios, along the first axis of any array


class NetworkModel:
    """Nodes, branches and connections are numbered by their rows. Blanks are filled from other tables."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.nodes = case["nodes"]
        self.branches = sections.completed_branches(case)
        found = demand.demands(case)
        self.connections, self.substation_factors = found.connections, found.factors
        self.node_names = self.nodes["node"].to_numpy(object)
        self.branch_names = self.branches["branch"].to_numpy(object)
        self.node_kv = self.nodes["voltage_kv"].to_numpy()
        self.rating_mva = self.branches[["rating_winter_mva", "rating_summer_mva"]].to_numpy().T
        self._node_index = pd.Index(self.node_names, dtype=object)

        self.connection_node = self.node_numbers(self.connections["node"])
        self.is_load = (self.connections["demand_type"] == "load").to_numpy()
        self.holds_voltage = self.connections["target_voltage_pu"].notna().to_numpy()
        mw, mvar = self.connections[list(demand.POWER_COLUMNS)].to_numpy().T.reshape(2, 2, -1).swapaxes(0, 1)
        self.scheduled_mva = mw + 1j * np.where(self.holds_voltage, 0, mvar)  # taken, or exported
        self.direction = np.where(self.is_load, -1, 1)

        # One increment for each node and demand type, in the order of `connections` (Annex 1, 6.14).
        self.connection_increment, distinct = pd.factorize(2 * self.connection_node + self.is_load)
        self.increment_node, self.increment_is_load = distinct // 2, distinct % 2 == 1
        self.increment_mva = rules.increment_mva(self.increment_is_load)

    def node_numbers(self, names: pd.Series) -> np.ndarray:
        return self._node_index.get_indexer(names)

    def by_increment(self, values: np.ndarray) -> np.ndarray:
        """Connections' values, added up for each node and demand type."""
        return _totals(self.connection_increment, values, len(self.increment_node))

    def by_node(self, values: np.ndarray) -> np.ndarray:
        return _totals(self.connection_node, values, len(self.nodes))

    @cached_property
    def network(self) -> Network:
        nodes, branches, base_mva = self.nodes, self.branches, self.case.settings["base_mva"]
        slack_pu = np.where(nodes["slack"], nodes["voltage_pu"], 0)
        return Network(
            slack_voltage=_turned(slack_pu, nodes["angle_degrees"]),
            shunt=_complex(nodes, "shunt_mw", "shunt_mvar"),
            start=self.node_numbers(branches["from_node"]),
            end=self.node_numbers(branches["to_node"]),
            series=base_mva / _complex(branches, "r_pu", "x_pu"),
            charging=base_mva * _complex(branches, "g_pu", "b_pu"),
            ratio=_turned(branches["tap_ratio"].to_numpy(), branches["phase_shift_degrees"]),
            closed=branches["in_service"].to_numpy(bool),
        )

    @cached_property
    def reactive_limits_mvar(self) -> tuple[np.ndarray, np.ndarray]:
        """Each connection's; zero for one with no target voltage."""
        lowest, highest = self.connections["min_mvar"].fillna(-np.inf), self.connections["max_mvar"]
        holds = self.holds_voltage
        return np.where(holds, lowest, 0), np.where(holds, highest.fillna(np.inf), 0)

    def schedule(self, scenario: int) -> Schedule:
        injection = self.by_node(self.direction * self.scheduled_mva[scenario])
        target_pu = np.full(len(self.nodes), np.nan)
        np.fmax.at(target_pu, self.connection_node, self.connections["target_voltage_pu"].to_numpy())
        limits = map(self.by_node, self.reactive_limits_mvar)
        return Schedule(injection - self.negative_load_mw(scenario), target_pu, *limits)

    def negative_load_mw(self, scenario: int) -> np.ndarray:
        """At each node (Annex 1, 5.29). At minimum demand it is scaled as all load is (5.41)."""
        factors = self.substation_factors
        if factors is None or "negative_load_injection_mw" not in factors:
            return np.zeros(len(self.nodes))
        load_mw = factors["negative_load_injection_mw"] * (1 if scenario == PEAK else factors["scaling_factor"])
        applied = load_mw.notna().to_numpy()
        nodes = self.node_numbers(self.case["substations"]["node"])
        return np.bincount(nodes[applied], load_mw[applied], len(self.nodes))

    @cached_property
    def tap_changers(self) -> TapChangers:
        table = self.case["tap_changers"]
        branch = pd.Index(self.branch_names).get_indexer(table["branch"])
        named = self.node_numbers(table["controlled_node"])
        figures = ["target_voltage_pu", "deadband_pu", "tap_step", "min_tap_ratio", "max_tap_ratio"]
        node = np.where(named < 0, self.network.end[branch], named)
        return TapChangers(branch, node, *table[figures].to_numpy().T)

    @cached_property
    def contingencies(self) -> dict[str, Contingency]:
        """Those listed, then the branches in service that are opened in turn (Annex 1, 6.5)."""
        found, in_turn = {}, self.network.closed
        if "contingencies" in self.case:
            found = self._listed_contingencies()
            in_turn = unlisted_branches(self.case) & self.case.settings["open_unlisted_branches"]
        return found | {self.branch_names[k]: Contingency((k,)) for k in in_turn.nonzero()[0].tolist()}

    def _listed_contingencies(self) -> dict[str, Contingency]:
        table, limits, closed = self.case["contingencies"], self.constraints, self.network.closed
        branch = pd.Index(self.branch_names).get_indexer(table["branch"])
        switches = (branch >= 0) & (closed[branch] == (table["action"] == "open").to_numpy())
        extra_mva = -self.direction[limits.connection] * limits.given_up_mva
        found = {}
        rows_of = table.groupby("contingency").indices
        for number, name in enumerate(table["contingency"].unique()):
            rows, own = rows_of[name], limits.contingency == number
            nodes = self.connection_node[limits.connection[own]]
            found[name] = Contingency(tuple(branch[rows[switches[rows]]]), tuple(nodes), extra_mva[:, own])
        return found

    @cached_property
    def constraints(self) -> Constraints:
        table = self.case["contingencies"]
        rows = (table["action"] == "constrain").to_numpy()
        connection = pd.Index(self.connections["connection"]).get_indexer(table["connection"][rows])
        power, limit_mw = self.scheduled_mva[:, connection], table["limit_mw"].to_numpy()[rows]
        over = power.real > limit_mw
        given_up = over * power * (1 - limit_mw / np.where(over, power.real, 1))
        return Constraints(pd.factorize(table["contingency"])[0][rows], connection, given_up)


class Constraints(NamedTuple):
    contingency: np.ndarray
    connection: np.ndarray
    given_up_mva: np.ndarray  # by (scenario, constraint)


def _totals(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    totals = np.zeros((*values.shape[:-1], count), dtype=values.dtype)
    np.add.at(totals.T, groups, values.T)
    return totals


def _complex(frame: pd.DataFrame, real: str, imaginary: str) -> np.ndarray:
    return frame[real].to_numpy() + 1j * frame[imaginary].to_numpy()


def _turned(magnitude: np.ndarray, degrees: pd.Series) -> np.ndarray:
    return magnitude * np.exp(1j * np.radians(degrees.to_numpy()))
