"""The transport model the slow way: pandapower for flows, and networkx (which it installs) for paths."""

import numpy as np
import pytest

pandapower = pytest.importorskip("pandapower")
networkx = pytest.importorskip("networkx")


def ends_of(case):
    row = {name: number for number, name in enumerate(case["nodes"]["node"])}
    return [case["circuits"][end].map(row).to_numpy(int) for end in ("from_node", "to_node")]


def injections_mw(case, results, background):
    """Generation, at the scaling factors that the results state, less demand."""
    generators, nodes = case["generators"], case["nodes"]
    factor = generators["plant_type"].map(results["scaling_factors"].set_index("plant_type")[background])
    output_mw = (generators["tec_mw"] * factor).groupby(generators["node"]).sum()
    return (nodes["node"].map(output_mw).fillna(0) - nodes["demand_mw"]).to_numpy(float)


def flows_mw(case, injected_mw, x_pct=None):
    x_pct = case["circuits"]["x_pct"].to_numpy() if x_pct is None else x_pct
    net = pandapower.create_empty_network(sn_mva=100)
    buses = pandapower.create_buses(net, len(injected_mw), vn_kv=100)  # so 1% is one ohm
    pandapower.create_ext_grid(net, buses[-1])
    pandapower.create_sgens(net, buses, injected_mw)
    pandapower.create_lines_from_parameters(net, *ends_of(case), 1.0, 0.0, x_pct, 0.0, 1.0)
    pandapower.rundcpp(net, numba=False)
    assert net.res_ext_grid["p_mw"][0] == pytest.approx(0, abs=1e-4)
    return net.res_line["p_from_mw"].to_numpy()


def shift_factors(case, lost=()):
    """Circuits by nodes, with some circuits out of service."""
    from pandapower.pypower import idx_brch, idx_bus
    from pandapower.pypower.makePTDF import makePTDF

    bus = np.zeros((len(case["nodes"]), idx_bus.bus_cols))
    bus[:, idx_bus.BUS_I] = np.arange(len(bus))
    branch = np.zeros((len(case["circuits"]), idx_brch.branch_cols))
    branch[:, idx_brch.F_BUS], branch[:, idx_brch.T_BUS] = ends_of(case)
    branch[:, idx_brch.BR_X], branch[:, idx_brch.BR_STATUS] = case["circuits"]["x_pct"] / 100, 1
    branch[list(lost), idx_brch.BR_STATUS] = 0
    return makePTDF(100, bus, branch, slack=0)


def steps_mw(case, factors, injected_mw):
    """Circuits by nodes: the growth in each flow when 1 MW goes from the node to all demand."""
    sink = case["nodes"]["demand_mw"].clip(lower=0).to_numpy()
    before = factors @ injected_mw
    after = factors @ ((injected_mw - sink / sink.sum())[:, None] + np.eye(len(sink)))
    return np.abs(after) - np.abs(before)[:, None]


def lengths_km(case):
    circuits = case["circuits"].merge(case["expansion_factors"], on="voltage_kv", how="left")
    ohl_km, cable_km = (circuits[f"{kind}_km"] * circuits[f"{kind}_factor"] for kind in ("ohl", "cable"))
    return (ohl_km + cable_km).to_numpy()


def node_graph(case, lost=()):
    graph = networkx.MultiGraph()
    graph.add_nodes_from(range(len(case["nodes"])))
    graph.add_edges_from(ends for at, ends in enumerate(zip(*ends_of(case), strict=True)) if at not in lost)
    return graph


def local_system(case):
    """Whether each node is on the MITS, its local circuits (circuits by nodes), and its redundancy."""
    nodes, graph = case["nodes"], networkx.MultiGraph()
    site = nodes["site"].to_numpy()
    for circuit, (start, end) in enumerate(zip(*ends_of(case), strict=True)):
        if site[start] != site[end]:
            graph.add_edge(site[start], site[end], circuit)
    supplied = set(site[nodes["demand_mw"] != 0])
    mits = {name for name, count in graph.degree if count > 4 or (count >= 2 and name in supplied)}
    local, redundancy = np.zeros((len(case["circuits"]), len(site)), bool), np.ones(len(site), bool)
    for node, name in enumerate(site):
        if name not in mits:
            group = networkx.node_connected_component(graph.subgraph(set(graph) - mits), name)
            for edge in graph.edges(group, keys=True):
                local[edge[2], node] = True
                reached = networkx.node_connected_component(networkx.restricted_view(graph, [], [edge]), name)
                redundancy[node] &= bool(reached & mits)
    return np.isin(site, list(mits)), local, redundancy
