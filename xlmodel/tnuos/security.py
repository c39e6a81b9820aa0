"""The security factor, from a secured load flow and a least-squares fit (5.69 to 5.71)."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.powerflow.dc_faults import NO_CIRCUIT, secure, secured_marginal_cost, splits
from xlmodel.tables.case import Case
from xlmodel.tables.model import Progress
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tnuos.layout import Layout
from xlmodel.tnuos.report import frame
from xlmodel.tnuos.transport import Transport, untagged_wider_km

_SAME_KM = 1e-6


def security_tables(case: Case, transport: Transport, progress: Progress) -> dict[str, Any]:
    network, flows_mw, lengths_km = (
        transport.network,
        transport.year_round.flows_mw,
        transport.lengths.wider_km,
    )
    faults = list_faults(case["circuits"], network.layout, case.settings["security_study"] == "double_circuit")
    splitting = splits(network.dc, faults)
    faults = faults[~splitting]
    secured = secure(network.dc, flows_mw, faults, lambda done: progress("Securing the network", done, len(faults)))
    mits = network.local.mits
    intact_km = untagged_wider_km(transport)[mits]
    secured_km = secured_marginal_cost(network.dc, secured, lengths_km, transport.sink_flows)[mits]
    return {
        "security_fit": _fit(intact_km, secured_km) | {"faults": len(faults), "splitting_faults": splitting.sum()},
        "secured_km": frame(node=case["nodes"]["node"].to_numpy()[mits], intact_km=intact_km, secured_km=secured_km),
    }


def list_faults(circuits: pd.DataFrame, layout: Layout, double: bool) -> np.ndarray:
    """Every circuit alone and, if `double`, every two lines between the same two sites.

    They are in order of name, so that the order of the rows cannot settle a tie between faults.
    """
    by_name = np.argsort(circuits["circuit"].to_numpy())
    faults = [(circuit, NO_CIRCUIT) for circuit in by_name]
    if double:
        lines = (circuits["kind"].to_numpy() == "line") & (layout.site[layout.start] != layout.site[layout.end])
        route, on_route = layout.route, dict[int, list[int]]()
        for circuit in by_name[lines[by_name]]:
            on_route.setdefault(route[circuit], []).append(circuit)
        faults += [pair for members in on_route.values() for pair in combinations(members, 2)]
    return np.array(faults, dtype=np.intp).reshape(-1, 2)


def _fit(intact_km: np.ndarray, secured_km: np.ndarray) -> dict[str, float]:
    if min(np.ptp(intact_km), np.ptp(secured_km)) < _SAME_KM:
        message = "every MITS node has the same marginal km, so no security factor can be fitted; set this to none"
        raise InputError(Problem(message, "settings", column="security_study"))
    slope, intercept_km = np.polyfit(intact_km, secured_km, 1)
    r_squared = np.corrcoef(intact_km, secured_km)[0, 1] ** 2
    return {"derived_security_factor": slope, "intercept_km": intercept_km, "r_squared": r_squared}
