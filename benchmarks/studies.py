"""A new connection at every GB substation, and a thousand GB scenarios, on all the local cores."""

from __future__ import annotations

import os
import time

import numpy as np
import pandas as pd

import xlmodel
from benchmarks.timing import report, shared_case
from xlmodel import Case

SCENARIOS = 1000
SIZE_MW, LOAD_FACTOR = 500, 0.45


def every_substation(case: Case) -> None:
    started = time.perf_counter()
    ranking = xlmodel.connect(case, "intermittent", SIZE_MW, load_factor=LOAD_FACTOR)["connect_ranking"]
    seconds = time.perf_counter() - started
    measured = f"{seconds:.0f} s on {os.cpu_count()} cores, {ranking['rank'].count():,} of them priced"
    report(f"Connecting at each of {len(ranking):,} GB substations", measured, "well under a minute", seconds < 40)


def thousand_scenarios(case: Case) -> None:
    """Demand and the security factor are drawn afresh each time, so every scenario needs its own load flows."""
    uncertainties = pd.DataFrame(
        [("demand_scale", "normal", 0.95, 1.05), ("security_factor", "uniform", 1.7, 1.8)],
        columns=["item", "distribution", "low", "high"],
    )
    uncertain = case.replace(tables={"sweep_uncertainties": uncertainties})
    started = time.perf_counter()
    results = xlmodel.sweep(uncertain, draws=SCENARIOS, seed=1)
    seconds = time.perf_counter() - started
    assert np.ptp(results["sweep_fan"][["p10", "p90"]].to_numpy()) > 0
    report(f"{SCENARIOS:,} GB scenarios", f"{seconds:.0f} s on {os.cpu_count()} cores", "about a minute", seconds < 75)


def main() -> None:
    case = xlmodel.load(shared_case("tnuos-gb"))
    every_substation(case)
    thousand_scenarios(case)


if __name__ == "__main__":
    main()
