"""What circuits take from the same circuits in a base case."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import isclose

from xlmodel.files.importers.etys.changes import Route, route, unlikeness
from xlmodel.files.importers.etys.sheets import WHERE, Row
from xlmodel.files.importers.report import Report

_ENDS = ("from_node", "to_node")
_FIGURES = ("x_pct", "ohl_km", "cable_km")
_PUBLISHED = (*_ENDS, *_FIGURES, "kind", "voltage_kv", "owner", "rating_mva")


def inherit(circuits: list[Row], base: list[Row], report: Report) -> None:
    """A circuit that the base case has keeps its name there, and whatever Appendix B does not give."""
    carried, replaced, matched = Counter[str](), [], set()
    for row, old in _pairs(circuits, base):
        kept = {
            name: value
            for name, value in old.items()
            if value is not None and name not in WHERE and (name not in _PUBLISHED or row.get(name) is None)
        }
        if row["kind"] == "hvdc":  # its desired flow has a direction
            row.update({end: old[end] for end in _ENDS}, inherited=True)
        row.update(kept)
        carried.update(kept.keys() - {"circuit"})
        matched.add(old["circuit"])
        differences = [
            f"{name} {row[name]:g} for {old[name]:g}"
            for name in _FIGURES
            if old.get(name) is not None and not isclose(row[name], old[name], abs_tol=1e-3)
        ]
        replaced += [f"{old['circuit']}: {', '.join(differences)}"] * bool(differences)
    report.assume(
        "Circuits between the same nodes as in the base case keep its values where Appendix B has none",
        [f"{name}: {count:,} circuits" for name, count in sorted(carried.items())],
    )
    report.assume("Appendix B's reactance or length replaces the base case's", sorted(replaced))
    report.assume(
        "The base case's circuits that this year's network lacks are left out",
        [old["circuit"] for old in base if old["circuit"] not in matched],
    )


def _pairs(circuits: list[Row], base: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Each circuit with its counterpart. Among parallel circuits, the most alike are paired first."""
    earlier: dict[Route, list[int]] = defaultdict(list)
    for at, old in enumerate(base):
        earlier[route(old)].append(at)
    candidates = sorted(
        (unlikeness(row, base[there]), here, there)
        for here, row in enumerate(circuits)
        for there in earlier[route(row)]
    )
    new_paired, old_paired = set(), set()
    for _, here, there in candidates:
        if here not in new_paired and there not in old_paired:
            new_paired.add(here)
            old_paired.add(there)
            yield circuits[here], base[there]
