"""Applying Appendix B's planned changes. A change names only its two nodes, which circuits may share."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from xlmodel.files.importers.etys.appendix_b import ADDED, CHANGED, REMOVED, AppendixB
from xlmodel.files.importers.etys.sheets import Row, year_name
from xlmodel.files.importers.report import Report

Route = tuple[str, frozenset[str]]


def route(circuit: Row) -> Route:
    return circuit["kind"], frozenset((circuit["from_node"], circuit["to_node"]))


def described(circuit: Row) -> str:
    return f"{circuit['from_node']} to {circuit['to_node']} ({circuit['place']})"


def circuits_in(year: int, appendix: AppendixB, report: Report) -> list[Row]:
    """The lines and transformers once every change dated `year` or earlier is made."""
    routes: dict[Route, list[Row]] = defaultdict(list)
    for circuit in appendix.circuits:
        routes[route(circuit)].append(circuit)
    due = [change for change in appendix.changes if change["year"] <= year]
    chosen: list[str] = []
    unmatched = [
        change
        for dated in sorted({change["year"] for change in due})
        for change in _make([change for change in due if change["year"] == dated], routes, chosen)
    ]
    counts = Counter(change["status"] for change in due)
    report.read.append(
        f"The network is that of {year_name(year)}, with the changes dated {year} or earlier: "
        f"{counts[ADDED]:,} additions, {counts[CHANGED]:,} alterations and {counts[REMOVED]:,} removals."
    )
    report.assume("A change to one of several unlike parallel circuits is made to the most similar", chosen)
    report.assume(
        "A change to a circuit that is not there adds it",
        [described(change) for change in unmatched if change["status"] == CHANGED],
    )
    report.leave(
        "These removals match no circuit; if one is there under other nodes, delete it from Circuits",
        [described(change) for change in unmatched if change["status"] == REMOVED],
    )
    return [dict(circuit) for circuits in routes.values() for circuit in circuits]


def _make(changes: list[Row], routes: dict[Route, list[Row]], chosen: list[str]) -> Iterator[Row]:
    """Make one year's changes, and yield those that found no circuit."""
    # Removals come first, because a rebuilt circuit is a removal and an addition on one route.
    waiting = [
        change
        for status in (REMOVED, CHANGED)
        for change in changes
        if change["status"] == status and not _alter(change, routes[route(change)], chosen)
    ]
    for change in changes:
        if change["status"] == ADDED:
            routes[route(change)].append(change)
    for change in waiting:
        if not _alter(change, routes[route(change)], chosen):
            if change["status"] == CHANGED:
                routes[route(change)].append(change)
            yield change


def _alter(change: Row, parallel: list[Row], chosen: list[str]) -> bool:
    unchanged = [
        at for at, old in enumerate(parallel) if (old.get("year"), old.get("status")) != (change["year"], CHANGED)
    ]
    if not unchanged:
        return False
    gaps = {at: unlikeness(change, parallel[at]) for at in unchanged}
    nearest = min(gaps, key=gaps.__getitem__)
    if gaps[nearest] > 0 and len(set(gaps.values())) > 1:
        chosen.append(described(change))
    parallel[nearest : nearest + 1] = [change] if change["status"] == CHANGED else []
    return True


def unlikeness(one: Row, other: Row) -> float:
    """The rating only breaks ties, since it is what most changes change."""

    def gap(name: str) -> float:
        a, b = one.get(name) or 0.0, other.get(name) or 0.0
        return 0.0 if a == b else abs(a - b) / (abs(a) + abs(b))

    return gap("x_pct") + gap("ohl_km") + gap("cable_km") + gap("rating_mva") / 1000
