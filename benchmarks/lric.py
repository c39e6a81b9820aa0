"""The whole LRIC model, costing included, beside lightsim2grid's load flows alone."""

from __future__ import annotations

import numpy as np

import xlmodel
from benchmarks import lric_networks, lric_peer
from benchmarks.timing import best_seconds, peak_gigabytes, report, shared_case
from xlmodel.edcm.lric.rules import SMALLEST_CHANGE_MVA
from xlmodel.tables.case import Case


def agreeing_peer(case: Case) -> list[lric_peer.Island]:
    """The peer's islands, once it has found the same worst flows and the same changes in flow."""
    workings = xlmodel.run(case).workings
    flows, islands = workings.flows, lric_peer.islands(workings.model)
    for island in islands:
        after_outages, after_increments = island.flows_mva()
        base_mva = flows.base_mva[island.scenario, island.branches]
        worst_mva = flows.max_contingency_mva[island.scenario, island.branches]
        np.testing.assert_allclose(worst_mva, np.maximum(after_outages.max(axis=0), base_mva), 0, 1e-5)

        found = flows.study.scenarios[island.scenario].changes[0]
        own = np.isin(found.increment, island.increments)
        rows = np.searchsorted(island.increments, found.increment[own])
        places = rows, np.searchsorted(island.branches, found.branch[own])
        changes = after_increments - base_mva
        np.testing.assert_allclose(found.mva[own], changes[places], 0, 1e-5)
        changes[places] = 0
        np.testing.assert_array_less(abs(changes), SMALLEST_CHANGE_MVA + 1e-5)
    return islands


def side_by_side(case: Case, repeats: int) -> list[float]:
    islands = agreeing_peer(case)

    def peer() -> None:
        for island in islands:
            island.solve()

    return best_seconds(lambda: xlmodel.run(case), peer, repeats=repeats)


def whole_distributor(case: Case) -> None:
    ours, peer = side_by_side(case, repeats=7)
    report("LRIC on lric-dno", f"{ours:.2f} s", "1 s or less", ours <= 1)
    measured = f"{ours:.2f} s against {peer:.2f} s, {peer / ours:.1f} times as fast"
    report("LRIC on lric-dno, beside lightsim2grid", measured, "2 times as fast", peer >= 2 * ours)


def ten_times_the_groups(case: Case) -> None:
    large = lric_networks.repeated(case, 10)
    once, tenfold = (xlmodel.run(each)["nodal_charges"].select_dtypes("number") for each in (case, large))
    np.testing.assert_allclose(tenfold, np.tile(once, (10, 1)), 1e-6, 1e-6)
    small_s, large_s = best_seconds(lambda: xlmodel.run(case), lambda: xlmodel.run(large), repeats=3)
    memory = peak_gigabytes()
    measured = f"{large_s:.2f} s, {large_s / small_s:.1f} times the time, {memory:.2f} GB"
    met = large_s <= 15 * small_s and memory < 2
    report("LRIC on ten times the GSP groups", measured, "at most 15 times, under 2 GB", met)


def one_meshed_island() -> None:
    case = lric_networks.meshed_island()
    xlmodel.run(case)
    memory = peak_gigabytes()  # before the peer adds its own
    ours, peer = side_by_side(case, repeats=1)
    measured = f"{ours:.1f} s against lightsim2grid's {peer:.1f} s, {memory:.2f} GB"
    report(
        "LRIC on a meshed island of 2,000 nodes",
        measured,
        "no slower, under 2 GB",
        ours <= peer and memory < 2,
    )


def main() -> None:
    case = xlmodel.load(shared_case("lric-dno"))
    whole_distributor(case)
    ten_times_the_groups(case)
    one_meshed_island()


if __name__ == "__main__":
    main()
