"""Testing generation zones against the zoning limit, and proposing zones that meet it (8.13)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import DisjointSet

from xlmodel.tables.case import Case
from xlmodel.tnuos.layout import Layout
from xlmodel.tnuos.report import frame, zone_columns
from xlmodel.tnuos.transport import untagged_wider_km
from xlmodel.tnuos.workings import Workings

_PLACES = 9  # costs closer than this are equal, so that rounding decides nothing


def zoning_tables(case: Case, work: Workings) -> dict[str, pd.DataFrame]:
    nodes, layout = case["nodes"], work.transport.network.layout
    names, widest = nodes["node"].to_numpy(), 2 * case.settings["zoning_limit_gbp_per_kw"]
    cost = work.prices.gbp_per_kw(untagged_wider_km(work.transport))
    tec_mw = np.bincount(work.plant.node, work.plant.tec_mw, len(nodes))
    present = _spreads(work.generation_km.zone_of_node, cost, tec_mw > 0)
    proposed = propose_zones(layout, names, cost, tec_mw > 0, widest)
    within = ~(present["spread_gbp_per_kw"].round(_PLACES) > widest)
    return {
        "zone_spreads": frame(**zone_columns(case["generation_zones"]), **present, within_limit=within),
        "proposed_zones": frame(
            proposed_zone=np.unique(proposed) + 1,
            nodes=np.bincount(proposed),
            tec_mw=np.bincount(proposed, tec_mw),
            **_spreads(proposed, cost, tec_mw > 0),
        ),
        "proposed_zone_nodes": frame(
            node=names,
            zone=nodes["generation_zone"].to_numpy(),
            proposed_zone=proposed + 1,
            year_round_gbp_per_kw=cost,
        ),
    }


def _spreads(zone: np.ndarray, cost: np.ndarray, generating: np.ndarray) -> dict[str, np.ndarray]:
    lowest, highest = np.full((2, zone.max() + 1), np.nan)
    np.fmin.at(lowest, zone[generating], cost[generating])
    np.fmax.at(highest, zone[generating], cost[generating])
    return {
        "generating_nodes": np.bincount(zone[generating], minlength=len(lowest)),
        "lowest_gbp_per_kw": lowest,
        "highest_gbp_per_kw": highest,
        "spread_gbp_per_kw": highest - lowest,
    }


def propose_zones(
    layout: Layout, names: np.ndarray, cost: np.ndarray, generating: np.ndarray, widest: float
) -> np.ndarray:
    """Each node's zone, numbered from 0 for the dearest.

    Zones grow along circuits, those with the most alike ends first, while the generating nodes' costs
    span no more than `widest`. No two neighbours could then merge, but fewer zones may be possible.
    """
    cost, rank = cost.round(_PLACES), np.argsort(np.argsort(names))
    spans = [(value, value) if counts else (np.inf, -np.inf) for value, counts in zip(cost, generating, strict=True)]
    ends = np.sort([rank[layout.start], rank[layout.end]], axis=0)
    unlike = np.abs(cost[layout.start] - cost[layout.end]).round(6)
    zones = DisjointSet(range(len(cost)))
    for circuit in np.lexsort((ends[1], ends[0], unlike)):
        one, other = zones[int(layout.start[circuit])], zones[int(layout.end[circuit])]
        lowest, highest = min(spans[one][0], spans[other][0]), max(spans[one][1], spans[other][1])
        if highest - lowest <= widest:
            zones.merge(one, other)
            spans[zones[one]] = (lowest, highest)
    members = sorted(map(list, zones.subsets()), key=lambda nodes: (-spans[zones[nodes[0]]][1], rank[nodes].min()))
    zone = np.empty(len(cost), dtype=np.intp)
    for number, nodes in enumerate(members):
        zone[nodes] = number
    return zone
