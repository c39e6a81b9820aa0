"""The base cases, contingencies and increments of Annex 1, section 6, with failures put in users' terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.powerflow.ac import increments, taps
from xlmodel.powerflow.ac.network import NotConverged, Solution
from xlmodel.powerflow.ac.study import Increments, Study, Unsolved, study
from xlmodel.tables.model import Progress
from xlmodel.tables.problems import InputError, Problem

SCENARIO_WORDS = ("maximum demand", "minimum demand")
METHODS = {"iterative": increments.iterated, "sensitivity_coefficients": increments.linearised}
_NO_LIMIT_MVAR = 1e6


@dataclass(frozen=True)
class BaseCase:
    solution: Solution
    tap_steps: np.ndarray
    connection_mva: np.ndarray  # taken or exported, with the reactive power that holds any target voltage


@dataclass(frozen=True)
class Flows:
    """The outputs of the power flow analysis (6.30). Arrays are by scenario, then branch or connection."""

    bases: Sequence[BaseCase]
    study: Study
    base_mva: np.ndarray
    max_contingency_mva: np.ndarray
    connection_mva: np.ndarray


def base_case(model: NetworkModel, scenario: int) -> BaseCase:
    """Normal running, with tap changers settled (6.3)."""
    try:
        solution, steps = taps.settle(model.network, model.schedule(scenario), model.tap_changers)
    except NotConverged as failure:
        what = f"the {SCENARIO_WORDS[scenario]} load flow does not converge in normal running"
        cure = "check the demands, impedances and taps near it, and that impedances are on the base power"
        near = f'it is furthest from a solution at node "{model.node_names[failure.node]}"'
        raise InputError(Problem(f"{what}, and {near}; {cure}", "nodes", failure.node, "node")) from None
    except taps.Hunting as failure:
        message = (
            f"at {SCENARIO_WORDS[scenario]} this tap changer steps to and fro without settling; widen its "
            "deadband, and give transformers in parallel the same target"
        )
        raise InputError(Problem(message, "tap_changers", failure.changer, "deadband_pu")) from None
    return BaseCase(solution, steps, model.scheduled_mva[scenario] + 1j * _control_mvar(model, solution))


def power_flows(model: NetworkModel, methods: Sequence[str], progress: Progress) -> Flows:
    bases = []
    for scenario in (PEAK, OFF_PEAK):
        progress("Base cases", scenario, 2)
        bases.append(base_case(model, scenario))
    # An increment is extra demand at maximum demand, and extra generation at minimum demand (6.11).
    injection_mva = np.array([-model.increment_mva, model.increment_mva])
    wanted = Increments(
        model.increment_node, injection_mva, [METHODS[name] for name in methods], rules.SMALLEST_CHANGE_MVA
    )
    solutions, contingencies = [base.solution for base in bases], list(model.contingencies.values())
    try:
        found = study(solutions, contingencies, wanted, partial(progress, "Contingencies and increments"))
    except Unsolved as failure:
        raise InputError(_unsolved(model, failure)) from None
    return Flows(
        bases,
        found,
        np.array([solution.flow_mva for solution in solutions]),
        np.array([scenario.flow_mva.value for scenario in found.scenarios]),
        np.array([base.connection_mva for base in bases]),
    )


def _control_mvar(model: NetworkModel, solution: Solution) -> np.ndarray:
    """Each node's controlled reactive power, shared as equally as its generators' limits allow."""
    lowest, highest = np.clip(model.reactive_limits_mvar, -_NO_LIMIT_MVAR, _NO_LIMIT_MVAR)
    shares = np.zeros(len(lowest))
    for node in np.unique(model.connection_node[model.holds_voltage]):
        own = model.holds_voltage & (model.connection_node == node)
        levels = np.unique([lowest[own], highest[own]])
        totals = np.clip(levels[:, None], lowest[own], highest[own]).sum(axis=1)
        shares[own] = np.clip(np.interp(solution.control_mvar[node], totals, levels), lowest[own], highest[own])
    return shares


def _unsolved(model: NetworkModel, failure: Unsolved) -> Problem:
    what = f"the {SCENARIO_WORDS[failure.scenario]} load flow does not converge"
    near = f'and is furthest from a solution at node "{model.node_names[failure.node]}"'
    if failure.contingency is None:
        row = int((model.connection_increment == failure.increment).argmax())
        cure = "the network is on the edge of voltage collapse, so check the demands and impedances near it"
        return Problem(f"{what} with an increment at this node, {near}; {cure}", "connections", row, "node")
    name = list(model.contingencies)[failure.contingency]
    if (listed := (model.case["contingencies"]["contingency"] == name).to_numpy()).any():
        row = int(listed.argmax())
        cure = "add the switching or constraints that would follow it, or check the demands and impedances"
        return Problem(f'{what} in contingency "{name}", {near}; {cure}', "contingencies", row, "contingency")
    cure = (
        "check the demands and impedances, or list it in Contingencies with the switching or constraints "
        'that would follow it, and set "open_unlisted_branches" to TRUE'
    )
    (row,) = model.contingencies[name].switched
    return Problem(f'{what} in the contingency that opens "{name}", {near}; {cure}', "branches", row, "branch")
