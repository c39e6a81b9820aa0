"""The TNUoS model on the GB network: beside pandapower, at ten times the size, and with its studies."""

from __future__ import annotations

import numpy as np
import pandas as pd

import xlmodel
from benchmarks.timing import best_seconds, peak_gigabytes, report, shared_case
from xlmodel import Case

COPIES = 10
TIES = 4  # between each copy and the next, so that they form one mesh


def pandapower_km(case: Case, results: xlmodel.Results) -> list[np.ndarray]:
    """Each background's marginal km from the PTDF matrix. Injections, tags and lengths are given to it."""
    from pandapower.pypower import idx_brch, idx_bus
    from pandapower.pypower.makePTDF import makePTDF

    transport = results.workings.transport
    dc = transport.network.dc
    bus, branch = np.zeros((dc.node_count, idx_bus.bus_cols)), np.zeros((len(dc.start), idx_brch.branch_cols))
    bus[:, idx_bus.BUS_I] = np.arange(dc.node_count)
    branch[:, idx_brch.F_BUS], branch[:, idx_brch.T_BUS] = dc.start, dc.end
    branch[:, idx_brch.BR_X], branch[:, idx_brch.BR_STATUS] = dc.reactance / 100, 1
    factors = makePTDF(100, bus, branch, slack=0, using_sparse_solver=True)
    sink = np.maximum(case["nodes"]["demand_mw"].to_numpy(), 0)
    factors -= (factors @ (sink / sink.sum()))[:, None]
    km = []
    for loading in transport.loadings:
        counted = loading.tagged & (transport.lengths.wider_km > 0)
        rows, lengths_km = factors[counted], transport.lengths.wider_km[counted]
        flows_mw = rows @ loading.background.injections_mw
        km.append(lengths_km @ np.abs(rows + flows_mw[:, None]) - lengths_km @ np.abs(flows_mw))
    return km


def enlarged(case: Case) -> Case:
    """Copies of the network, each tied to the next at several 400 kV nodes."""

    def copies(table: str, *names: str) -> list[pd.DataFrame]:
        frame = case[table]
        return [frame.assign(**{name: frame[name] + f"#{copy}" for name in names}) for copy in range(COPIES)]

    lines = case["circuits"].query("kind == 'line' and voltage_kv == 400 and ohl_km > 50")
    lines = lines.iloc[:: len(lines) // TIES][:TIES]
    ties = [
        lines.assign(
            circuit=lines["circuit"] + f" tie {copy}",
            from_node=lines["from_node"] + f"#{copy - 1}",
            to_node=lines["to_node"] + f"#{copy}",
        )
        for copy in range(1, COPIES)
    ]
    tables = {
        "nodes": pd.concat(copies("nodes", "node", "site")),
        "circuits": pd.concat(copies("circuits", "circuit", "from_node", "to_node") + ties),
        "generators": pd.concat(copies("generators", "generator", "node")),
    }
    return case.replace(tables=tables)


def at_ten_times_the_size(case: Case) -> None:
    large = enlarged(case)
    assert all(item.holds for item in xlmodel.run(large).reconciliations)
    usual, tenfold = best_seconds(lambda: xlmodel.run(case), lambda: xlmodel.run(large), repeats=7)
    gigabytes = peak_gigabytes()
    report(
        f"TNUoS on one network of {len(large['nodes']):,} nodes",
        f"{tenfold:.3f} s, {tenfold / usual:.1f} times as long, in {gigabytes:.2f} GB",
        "at most 15 times, and under 2 GB",
        tenfold <= 15 * usual and gigabytes < 2,
    )


def beside_pandapower(case: Case) -> None:
    results = xlmodel.run(case)
    ours_km = results["nodal_km"][["peak_security_km", "year_round_km"]].to_numpy().T
    np.testing.assert_allclose(ours_km, pandapower_km(case, results), atol=1e-3)
    ours, theirs = best_seconds(lambda: xlmodel.run(case), lambda: pandapower_km(case, results), repeats=9)
    report(
        "TNUoS on tnuos-gb",
        f"{ours:.3f} s against {theirs:.3f} s for pandapower's km, {theirs / ours:.1f} times as fast",
        "3 times as fast",
        theirs >= 3 * ours,
    )


def with_changes(case: Case) -> None:
    secured, generators = case.replace({"security_study": "double_circuit"}), case["generators"]
    (seconds,) = best_seconds(lambda: xlmodel.run(secured), repeats=3)
    report("The security factor on tnuos-gb", f"{seconds:.2f} s", "under 10 s", seconds < 10)
    (seconds,) = best_seconds(lambda: xlmodel.run(case.replace(tables={"generators": generators})), repeats=15)
    print(f"Checking new generators and running tnuos-gb again, as a study does: {seconds:.3f} s.")


def main() -> None:
    case = xlmodel.load(shared_case("tnuos-gb"))
    at_ten_times_the_size(case)  # first, so that the peer's memory is not counted
    beside_pandapower(case)
    with_changes(case)


if __name__ == "__main__":
    main()
