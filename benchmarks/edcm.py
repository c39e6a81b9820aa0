"""The EDCM on a full-size distributor, and on ten of them as one: `python -m benchmarks.edcm`."""

from __future__ import annotations

import sys

import numpy as np
import pandas as pd

import xlmodel
from benchmarks.timing import best_seconds, peak_gigabytes, report, shared_case
from xlmodel.models import case_from_draft
from xlmodel.tables.model import Draft

TIMES = 10
MOST_SLOWDOWN, MOST_GIGABYTES = 15, 2
_NAMES = ("site", "location", "linked_group")


def enlarged(draft: Draft) -> Draft:
    """Copies of every site and location, in a system as many times the size, so that tariffs are the same."""
    settings = {
        name: value * TIMES if name.endswith(("_gbp", "_kva")) else value for name, value in draft.settings.items()
    }
    levels = draft.tables["network_levels"].copy()
    levels[["cdcm_assets_gbp", "cdcm_max_load_kw"]] *= TIMES
    tables = {
        name: pd.concat(_renamed(draft.tables[name], number) for number in range(TIMES))
        for name in ("sites", "locations")
    }
    return Draft(draft.model, settings, tables | {"network_levels": levels})


def _renamed(frame: pd.DataFrame, number: int) -> pd.DataFrame:
    names = {c: [name and f"{name}/{number}" for name in frame[c]] for c in _NAMES if c in frame}
    return frame.assign(**names)


def main() -> None:
    folder = shared_case("edcm-dno")
    usual = xlmodel.load(folder).entered
    large = enlarged(usual)
    cases = [case_from_draft(draft) for draft in (usual, large)]
    expected = pd.read_csv(folder / "expected" / "tariffs.csv", index_col="site")
    for case, copies in zip(cases, (1, TIMES), strict=True):
        found = xlmodel.run(case)["tariffs"][expected.columns]
        if not np.array_equal(found, np.tile(expected, (copies, 1))):
            sys.exit(f"The tariffs of {len(found):,} sites are not those expected.")

    timings = {
        "xlmodel.run": best_seconds(lambda: xlmodel.run(cases[0]), lambda: xlmodel.run(cases[1]), repeats=15),
        "Checking the inputs": best_seconds(lambda: case_from_draft(usual), lambda: case_from_draft(large)),
    }
    for job, (few, many) in timings.items():
        report(
            f"{job}, {len(expected):,} sites and {TIMES * len(expected):,}",
            f"{few:.3f} s and {many:.3f} s, {many / few:.1f} times as long",
            f"at most {MOST_SLOWDOWN} times",
            many <= MOST_SLOWDOWN * few,
        )
    peak = peak_gigabytes()
    report("Peak memory", f"{peak:.2f} GB", f"under {MOST_GIGABYTES} GB", peak < MOST_GIGABYTES)


if __name__ == "__main__":
    main()
