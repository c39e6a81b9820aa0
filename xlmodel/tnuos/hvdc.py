"""An HVDC link as an AC circuit whose reactance gives it a desired flow (5.9, 5.10, 5.64 to 5.68)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.powerflow.dc import DcNetwork
from xlmodel.powerflow.topology import parts, sides
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import listed
from xlmodel.tnuos.backgrounds import backgrounds_of
from xlmodel.tnuos.layout import Layout, lay_out, place_plant, rows_in, rows_where
from xlmodel.tnuos.rules.links import desired_flow_mw

_NO_FLOW_MW = 1e-6


@dataclass(frozen=True)
class Crossing:
    """A link across a boundary. Flows are in the link's direction."""

    circuit: int
    boundary: str
    boundary_flow_mw: float
    boundary_rating_mva: float
    desired_flow_mw: float

    @property
    def loading(self) -> float:
        return abs(self.boundary_flow_mw) / self.boundary_rating_mva


@dataclass(frozen=True)
class SolvedLinks:
    x_pct: np.ndarray  # of every circuit
    circuits: np.ndarray  # the links that were solved
    desired_flow_mw: np.ndarray
    crossings: Sequence[Crossing]


def solve_links(case: Case, layout: Layout, injections_mw: np.ndarray) -> SolvedLinks:
    """Fill in each blank reactance."""
    circuits = case["circuits"]
    x_pct = circuits["x_pct"].to_numpy(copy=True)
    links = np.flatnonzero(np.isnan(x_pct))
    if not len(links):
        return SolvedLinks(x_pct, links, np.zeros(0), ())
    crossings = list(_crossings(circuits, case["boundary_circuits"], layout, injections_mw))
    desired_mw = circuits["desired_flow_mw"].to_numpy()[links]
    for at in np.flatnonzero(np.isnan(desired_mw)):
        crossed = [crossing for crossing in crossings if crossing.circuit == links[at]]
        if case.settings["hvdc_flow_rule"] == "most_constrained":
            crossed = [max(crossed, key=lambda crossing: crossing.loading)]
        desired_mw[at] = np.mean([crossing.desired_flow_mw for crossing in crossed])
    x_pct[links] = reactances_for_flows(layout, x_pct, injections_mw, desired_mw)
    return SolvedLinks(x_pct, links, desired_mw, crossings)


def reactances_for_flows(
    layout: Layout, x_pct: np.ndarray, injections_mw: np.ndarray, desired_mw: np.ndarray
) -> np.ndarray:
    """The reactances of the circuits whose `x_pct` is NaN.

    With each link replaced by its flow, the rest of the network sets the angle across it. Its
    reactance is that angle over its flow, so any number of links are solved exactly, at once.
    """
    rest, links = ~np.isnan(x_pct), np.flatnonzero(np.isnan(x_pct))
    dc = DcNetwork(layout.node_count, layout.start[rest], layout.end[rest], x_pct[rest])
    transfers = np.zeros((layout.node_count, len(links)))
    transfers[layout.start[links], np.arange(len(links))] = 1
    transfers[layout.end[links], np.arange(len(links))] = -1
    angle = transfers.T @ dc.angles(injections_mw - transfers @ desired_mw)
    impossible = np.flatnonzero((angle * desired_mw <= 0) | (np.abs(desired_mw) < _NO_FLOW_MW))
    if len(impossible):
        # The flow with no reactance at all is the most that the link can draw.
        most_mw = desired_mw + angle / np.diag(transfers.T @ dc.angles(transfers))
        raise InputError(_impossible(links[at], desired_mw[at], most_mw[at]) for at in impossible)
    return angle / desired_mw


def _impossible(circuit: int, desired_mw: float, most_mw: float) -> Problem:
    message = (
        f"no reactance gives this link its desired flow of {desired_mw:,.1f} MW: with any other links at "
        f"theirs, it carries between 0 and {most_mw:,.1f} MW; enter a reactance or a desired flow in that "
        "range, or check its boundaries and their ratings"
    )
    return Problem(message, "circuits", circuit, "x_pct")


def _boundaries(circuits: pd.DataFrame, table: pd.DataFrame) -> Iterator[tuple[str, int, np.ndarray]]:
    """Each boundary's name, its first row, and its circuits."""
    names, members = table["boundary"].to_numpy(), rows_in(table["circuit"], circuits["circuit"])
    for name in sorted(set(names)):
        rows = np.flatnonzero(names == name)
        yield name, rows[0], members[rows]


def _crossings(
    circuits: pd.DataFrame, table: pd.DataFrame, layout: Layout, injections_mw: np.ndarray
) -> Iterator[Crossing]:
    rating_mva, solved = circuits["rating_mva"].to_numpy(), np.isnan(circuits["x_pct"].to_numpy())
    for name, _, members in _boundaries(circuits, table):
        side = sides(layout.node_count, layout.start, layout.end, members)
        assert side is not None  # checked below
        total_mva = rating_mva[members].sum()
        for link in members[solved[members]]:
            # With no losses, a side's surplus is the flow across the boundary, whatever the reactances.
            flow_mw = injections_mw[side == side[layout.start[link]]].sum()
            yield Crossing(link, name, flow_mw, total_mva, desired_flow_mw(flow_mw, total_mva, rating_mva[link]))


_TOPOLOGY = ("nodes.node", "circuits.circuit", "circuits.from_node", "circuits.to_node")


@check(*_TOPOLOGY, "boundary_circuits", "circuits.kind", "circuits.rating_mva")
def _boundaries_split_the_network(case: Case) -> Iterator[Problem]:
    if "boundary_circuits" not in case:
        return
    circuits = case["circuits"]
    layout, hvdc = lay_out(case["nodes"], circuits), np.flatnonzero(circuits["kind"].to_numpy() == "hvdc")
    for name, row, members in _boundaries(circuits, case["boundary_circuits"]):
        for circuit in members[~(circuits["rating_mva"].to_numpy()[members] > 0)]:
            message = f'a circuit on boundary "{name}" needs a rating; fill it in'
            yield Problem(message, "circuits", circuit, "rating_mva")
        if sides(layout.node_count, layout.start, layout.end, members) is None:
            cure = "list every circuit that crosses it, and no other"
            if missing := _links_that_complete(layout, members, hvdc):
                cure = f"add {listed(circuits['circuit'][missing])} to it"
            message = f'boundary "{name}" does not split the network in two; {cure}'
            yield Problem(message, "boundary_circuits", row, "boundary")
        elif not np.isnan(circuits["x_pct"].to_numpy()[members]).any():
            message = f'boundary "{name}" is ignored; clear the reactance of an HVDC link on it to have that solved'
            yield Problem(message, "boundary_circuits", row, "boundary", warning=True)
        elif len(stray := _third_part(layout, members)):
            message = (
                f'boundary "{name}" also cuts off {listed(case["nodes"]["node"][stray], 3)}, which changes its '
                "flow and rating; delete any circuit that does not cross it"
            )
            yield Problem(message, "boundary_circuits", row, "boundary", warning=True)


def _third_part(layout: Layout, members: np.ndarray) -> np.ndarray:
    """The nodes in neither of the two largest parts. A boundary may cross a spur, but one may be listed by mistake."""
    part = parts(layout.node_count, np.delete(layout.start, members), np.delete(layout.end, members))
    return np.flatnonzero(~np.isin(part, np.argsort(np.bincount(part), kind="stable")[-2:]))


def _links_that_complete(layout: Layout, members: np.ndarray, hvdc: np.ndarray) -> list[int]:
    """Any HVDC link that is all that the boundary lacks."""
    return [
        link
        for link in np.setdiff1d(hvdc, members)
        if sides(layout.node_count, layout.start, layout.end, np.append(members, link)) is not None
    ]


@check("circuits.x_pct", "circuits.kind", "circuits.desired_flow_mw", "boundary_circuits.circuit")
def _blank_reactances_have_a_desired_flow(case: Case) -> Iterator[Problem]:
    circuits = case["circuits"]
    blank, desired = circuits["x_pct"].isna().to_numpy(), circuits["desired_flow_mw"].notna().to_numpy()
    on_boundaries = set(case["boundary_circuits"]["circuit"])
    for row in rows_where(blank):
        if circuits["kind"][row] != "hvdc":
            yield Problem("Reactance (%) is blank; fill it in", "circuits", row, "x_pct", unfinished=True)
        elif not desired[row] and circuits["circuit"][row] not in on_boundaries:
            message = "this link has no reactance; give it one, or a desired flow, or list it in Boundary circuits"
            yield Problem(message, "circuits", row, "x_pct")
    for row in rows_where(desired & ~blank):
        message = "this is ignored, because the circuit has a reactance; clear one of them"
        yield Problem(message, "circuits", row, "desired_flow_mw", warning=True)


@check(*_TOPOLOGY, "circuits.x_pct")
def _solved_links_parallel_the_network(case: Case) -> Iterator[Problem]:
    rest = case["circuits"]["x_pct"].notna().to_numpy()
    if rest.all():
        return
    layout = lay_out(case["nodes"], case["circuits"])
    part = parts(layout.node_count, layout.start[rest], layout.end[rest])
    for row in rows_where(part[layout.start] != part[layout.end]):
        message = (
            "no circuit with a reactance parallels this link, so its flow cannot set its reactance; "
            "enter one (any will do for a radial link)"
        )
        yield Problem(message, "circuits", row, "x_pct")


@check(
    *_TOPOLOGY,
    *(f"circuits.{column}" for column in ("kind", "x_pct", "rating_mva", "desired_flow_mw")),
    *(f"generators.{column}" for column in ("node", "plant_type", "tec_mw")),
    *(f"settings.{name}" for name in ("methodology", "variable_scaling_floor", "hvdc_flow_rule")),
    "nodes.demand_mw",
    "boundary_circuits",
    "background_scaling",
)
def _desired_flows_are_possible(case: Case) -> Iterator[Problem]:
    if not np.isnan(case["circuits"]["x_pct"].to_numpy()).any():
        return
    layout = lay_out(case["nodes"], case["circuits"])
    year_round = backgrounds_of(case, place_plant(case["generators"], layout.node_rows))[-1]
    try:
        solve_links(case, layout, year_round.injections_mw)
    except InputError as error:
        yield from error.problems


CHECKS = (
    _boundaries_split_the_network,
    _blank_reactances_have_a_desired_flow,
    _solved_links_parallel_the_network,
    _desired_flows_are_possible,
)
