"""A second LRIC model: one pandapower solution for every case, then the costing in plain loops.

It reads a case's input tables and shares no calculation with xlmodel.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandapower as pp
from pandapower.control import DiscreteTapControl

from tests.lric.networks import SCENARIOS

LOAD_INCREMENT = 0.1 + 0.1j * math.sqrt(1 / 0.95**2 - 1)
LEVELS = {
    (132, 132): "132kv",
    (132, 33): "132kv_ehv",
    (33, 33): "ehv",
    (33, 11): "ehv_hv",
    (132, 11): "132kv_hv",
}


class Peer:
    """One scenario in pandapower, with its taps settled."""

    def __init__(self, case, scenario):
        self.net = net = pp.create_empty_network(sn_mva=100)
        self.bus, self.branches, self.connections = {}, {}, {}
        for row in case["nodes"].itertuples():
            bus = self.bus[row.node] = pp.create_bus(net, row.voltage_kv)
            if row.slack:
                pp.create_ext_grid(net, bus, row.voltage_pu, row.angle_degrees)
            if row.shunt_mvar or row.shunt_mw:
                pp.create_shunt(net, bus, -row.shunt_mvar, row.shunt_mw)
        for row in case["branches"].itertuples():
            self.branches[row.branch] = self._branch(row)
        for row in case["connections"].itertuples():
            self.connections[row.connection] = self._connection(row, scenario)
        for row in case["tap_changers"].itertuples():
            band = row.target_voltage_pu - row.deadband_pu, row.target_voltage_pu + row.deadband_pu
            DiscreteTapControl(net, self.branches[row.branch][1], *band)
        self.extra = pp.create_load(net, 0, 0)
        self.solve(run_control="tap_changers" in case)

    def _branch(self, row):
        net, ends = self.net, (self.bus[row.from_node], self.bus[row.to_node])
        from_kv, to_kv = net.bus.vn_kv[list(ends)]
        if from_kv == to_kv:
            shunts = {"gf_pu": row.g_pu / 2, "bf_pu": np.nan_to_num(row.b_pu) / 2}
            cells = {"in_service": row.in_service} | shunts
            return "impedance", pp.create_impedance(net, *ends, row.r_pu, row.x_pu, 100, **cells)
        return "trafo", pp.create_transformer_from_parameters(
            net, *ends, 100, from_kv, to_kv, 100 * row.r_pu, 100 * math.hypot(row.r_pu, row.x_pu), 0, 0,
            shift_degree=row.phase_shift_degrees, tap_side="hv", tap_neutral=0, tap_min=-12, tap_max=12,
            tap_step_percent=1.25, tap_pos=round((row.tap_ratio - 1) / 0.0125), tap_changer_type="Ratio",
        )  # fmt: skip

    def _connection(self, row, scenario):
        bus, mw, mvar = self.bus[row.node], getattr(row, f"{scenario}_mw"), getattr(row, f"{scenario}_mvar")
        if row.demand_type == "load":
            return "load", pp.create_load(self.net, bus, mw, mvar)
        if math.isnan(row.target_voltage_pu):
            return "sgen", pp.create_sgen(self.net, bus, mw, mvar)
        limits = {"min_q_mvar": row.min_mvar, "max_q_mvar": row.max_mvar}
        return "gen", pp.create_gen(self.net, bus, mw, row.target_voltage_pu, **limits)

    def solve(self, **options):
        pp.runpp(self.net, tolerance_mva=1e-11, enforce_q_lims=True, numba=False, lightsim2grid=False, **options)

    def flows(self):
        """By branch: MVA at the busier end, and the mean MW."""
        columns = {
            "impedance": ["p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar"],
            "trafo": ["p_hv_mw", "q_hv_mvar", "p_lv_mw", "q_lv_mvar"],
        }
        tables = {kind: np.nan_to_num(self.net[f"res_{kind}"][names]) for kind, names in columns.items()}
        ends = {name: tables[kind][number] for name, (kind, number) in self.branches.items()}
        return {name: (max(math.hypot(p, q), math.hypot(r, s)), (p - r) / 2) for name, (p, q, r, s) in ends.items()}

    def power(self, connection):
        kind, number = self.connections[connection]
        return complex(*self.net[f"res_{kind}"].loc[number, ["p_mw", "q_mvar"]])

    def after(self, actions):
        """The flows after these rows of `contingencies`."""
        kept = {kind: self.net[kind].copy() for kind in ("impedance", "trafo", "load", "sgen")}
        for row in actions:
            if row["action"] == "constrain":
                kind, number = self.connections[row["connection"]]
                share = min(1, row["limit_mw"] / self.net[kind].p_mw[number])
                self.net[kind].loc[number, ["p_mw", "q_mvar"]] *= share
            else:
                kind, number = self.branches[row["branch"]]
                self.net[kind].loc[number, "in_service"] = row["action"] == "close"
        self.solve()
        self.net.update(kept)
        return self.flows()

    def incremented(self, node, mva):
        self.net.load.loc[self.extra, ["bus", "p_mw", "q_mvar"]] = self.bus[node], mva.real, mva.imag
        self.solve()
        self.net.load.loc[self.extra, ["p_mw", "q_mvar"]] = 0.0
        return self.flows()


@dataclass
class Scenario:
    voltage_pu: dict
    tap_ratio: dict
    base: dict  # MVA and MW, by branch
    worst_mva: dict
    demand_mva: dict  # by node and demand type
    incremented: dict = field(default_factory=dict)  # like `base`, by node and demand type


def load_flows(case):
    outages = defaultdict(list)
    for row in case["contingencies"].to_dict("records"):
        outages[row["contingency"]].append(row)
    in_turn = [[{"action": "open", "branch": name}] for name in case["branches"].query("in_service")["branch"]]
    return [_scenario(case, name, list(outages.values()) or in_turn) for name in SCENARIOS]


def _scenario(case, name, outages):
    peer = Peer(case, name)
    base, demand = peer.flows(), defaultdict(complex)
    voltage = {node: peer.net.res_bus.vm_pu[bus] for node, bus in peer.bus.items()}
    ratio = {b: 1 + 0.0125 * peer.net.trafo.tap_pos[peer.branches[b][1]] for b in case["tap_changers"]["branch"]}
    for row in case["connections"].itertuples():
        demand[row.node, row.demand_type] += peer.power(row.connection)
    every_case = [base, *map(peer.after, outages)]
    found = Scenario(voltage, ratio, base, {b: max(flows[b][0] for flows in every_case) for b in base}, demand)
    for node, kind in demand:
        mva = LOAD_INCREMENT if kind == "load" else 0.1 + 0j
        found.incremented[node, kind] = peer.incremented(node, mva if name == "max_demand" else -mva)
    return found


def _size(place):
    return 0.1 / 0.95 if place[1] == "load" else 0.1


def charges(case, scenarios):
    """Local and remote Charge 1, then Charge 2, by node and demand type. The case has one island."""
    settings, kv = case.settings, dict(zip(case["nodes"]["node"], case["nodes"]["voltage_kv"], strict=True))
    rate = settings["discount_rate"]
    annuity = rate / (1 - (1 + rate) ** -settings["annuity_years"])
    k = settings["sense_check_k"] or settings["sense_check_k_margin"] + max(
        abs(flows[b][0] - each.base[b][0]) / _size(place)
        for each in scenarios
        for place, flows in each.incremented.items()
        for b in flows
    )
    totals = {place: [0.0] * 4 for place in scenarios[0].demand_mva}
    for row in case["branches"].itertuples():
        groups = defaultdict(list)
        for place in totals:
            ratings = zip(scenarios, (row.rating_winter_mva, row.rating_summer_mva), strict=True)
            both = [_change_in_worth(each, row.branch, rating, place, k, settings) for each, rating in ratings]
            driver = 0 if abs(both[0]) > abs(both[1]) else 1
            cost = annuity * row.reinforcement_cost_gbp * both[driver]
            sign = 1 if (place[1], driver) in (("load", 0), ("generation", 1)) else -1
            recovery = sign * cost / _size(place) * abs(scenarios[driver].demand_mva[place])
            negative = (cost if settings["recovery_grouping"] == "sign_of_cost" else sign * cost) < 0
            groups[negative].append((place, driver, cost, recovery))
        for negative, members in groups.items():
            recovered, ceiling = sum(each[3] for each in members), annuity * row.reinforcement_cost_gbp
            recovered = abs(recovered) if negative else recovered
            for place, driver, cost, _ in members:
                remote = min(kv[row.from_node], kv[row.to_node]) != kv[place[0]]
                factor = ceiling / recovered if recovered > ceiling else 1
                totals[place][2 * driver + remote] += cost * factor / (1000 * _size(place))
    return totals


def _change_in_worth(scenario, branch, rating, place, k, settings):
    """In the present value of £1 of reinforcement."""

    def worth(flow):
        if flow == 0:
            return 0
        years = math.log(rating / flow) / math.log(1 + settings["growth_rate"])
        if settings["years_over_capacity"] == "zero":
            years = max(years, 0)
        return (1 + settings["discount_rate"]) ** -years

    base, worst = scenario.base[branch][0], scenario.worst_mva[branch]
    change = scenario.incremented[place][branch][0] - base
    if abs(change) <= max(0.001, 0.0001 * base):
        return 0
    if base < 0.5 or worst / base > 6 or abs(change) > k * _size(place) * base / worst:
        return worth(worst + change) - worth(worst)
    return worth(worst / base * (base + change)) - worth(worst)


def use_factors(case, peak):
    """By node with EDCM load, then by level. The annuity rate cancels out."""
    kv = dict(zip(case["nodes"]["node"], case["nodes"]["voltage_kv"], strict=True))
    loads = case["connections"].query("demand_type == 'load'")
    mw = loads.groupby("node")["max_demand_mw"].sum()
    edcm_mw = loads.query("edcm").groupby("node")["max_demand_mw"].sum()
    allocated = defaultdict(float)
    for row in case["branches"].itertuples():
        flow = peak.base[row.branch][1]
        change = {node: peak.incremented[node, "load"][row.branch][1] - flow for node in mw.index}
        usage = {n: y / 0.1 * mw[n] for n, y in change.items() if abs(y) > max(0.001, 0.0001 * abs(flow))}
        value = row.meav_gbp * min(1, peak.worst_mva[row.branch] / row.rating_winter_mva)
        of_load = sum(usage.values())
        if abs(flow) >= 0.001 and 2 * abs(of_load) <= abs(flow - of_load):
            value *= abs(of_load / flow)
        for node, used in usage.items():
            level = LEVELS[kv[row.from_node], kv[row.to_node]]
            allocated[node, level] += value * abs(used) / sum(map(abs, usage.values()))
    found = {node: {} for node in edcm_mw.index}
    for level in LEVELS.values():
        cdcm = [n for n in mw.index if mw[n] > 2 * edcm_mw.get(n, 0) and allocated[n, level]]
        average = sum(allocated[n, level] for n in cdcm) / mw[cdcm].sum() if cdcm else math.nan
        for node, factors in found.items():
            factors[f"network_use_factor_{level}"] = allocated[node, level] / mw[node] / average
    return found
