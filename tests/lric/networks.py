"""Small and random LRIC cases, as lists of rows."""

import numpy as np
import pandas as pd

import xlmodel
from xlmodel.models import case_from_draft
from xlmodel.tables.model import Draft

CHARGES = [f"{part}_charge_{n}_gbp_per_kva_year" for n in (1, 2) for part in ("local", "remote")]
SCENARIOS = ("max_demand", "min_demand")


def node(name, kv=33, **cells):
    return {"node": name, "voltage_kv": kv, "slack": False} | cells


def slack(name, kv=33, voltage_pu=1.0, **cells):
    return node(name, kv, slack=True, voltage_pu=voltage_pu, **cells)


def branch(name, start, end, r=0.0, x=0.0001, rating=20, cost=1e6, **cells):
    """Unless told otherwise it has next to no impedance, so that its flow is the demand beyond it."""
    figures = {"r_pu": r, "x_pu": x, "rating_winter_mva": rating, "rating_summer_mva": rating}
    money = {"reinforcement_cost_gbp": cost, "meav_gbp": cost}
    return {"branch": name, "from_node": start, "to_node": end} | figures | money | cells


def load(name, at, mw, min_mw=0.0, mvar_per_mw=0.0, **cells):
    powers = {"max_demand_mw": mw, "max_demand_mvar": mw * mvar_per_mw}
    powers |= {"min_demand_mw": min_mw, "min_demand_mvar": min_mw * mvar_per_mw}
    return {"connection": name, "node": at, "demand_type": "load", "edcm": False} | powers | cells


def generator(name, at, mw, min_mw=0.0, **cells):
    return load(name, at, mw, min_mw, **{"demand_type": "generation", "edcm": True} | cells)


def tap_changer(name, target=1.0, **cells):
    band = {"target_voltage_pu": target, "deadband_pu": 0.01}
    return {"branch": name, "tap_step": 0.0125, "min_tap_ratio": 0.85, "max_tap_ratio": 1.15} | band | cells


def switch(contingency, name, action="open"):
    return {"contingency": contingency, "branch": name, "action": action}


def constraint(contingency, connection, limit_mw):
    return {"contingency": contingency, "action": "constrain", "connection": connection, "limit_mw": limit_mw}


def case_of(tables, **settings):
    frames = {name: pd.DataFrame(rows) for name, rows in tables.items() if rows}
    return case_from_draft(Draft("lric", {"discount_rate": 0.05} | settings, frames))


def results_of(tables, **settings):
    results = xlmodel.run(case_of(tables, **settings))
    assert all(each.holds for each in results.reconciliations)
    return results


def at_peak(results, table, key="branch"):
    return results[table].query("scenario == 'max_demand'").set_index(key)


def pair(mw=10.0, **cells):
    """Two like circuits from a slack to one load."""
    return {
        "nodes": [slack("A"), node("B")],
        "branches": [branch(name, "A", "B", **cells) for name in ("one", "two")],
        "connections": [load("town", "B", mw, mw / 4)],
    }


def random_network(seed, islands=1, controls=True):
    """Meshed 132kV and 33kV networks, with spurs, open points, shunts, phase shifts and generation."""
    random = np.random.default_rng(seed)
    tables = {"nodes": [], "branches": [], "connections": [], "tap_changers": []}
    for island in "PQRSTU"[:islands]:
        _add_island(tables, island, random, controls)
    return tables


def _add_island(tables, island, random, controls):
    between = random.uniform
    high, middle, low = ([f"{island}{kv}_{n}" for n in range(count)] for kv, count in ((132, 3), (33, 5), (11, 2)))
    tables["nodes"].append(slack(high[0], 132, between(1, 1.03)))
    tables["nodes"].append(
        slack(high[1], 132, 1.015, angle_degrees=-0.2) if random.random() < 0.4 else node(high[1], 132)
    )
    tables["nodes"] += [node(high[2], 132), *(node(name, 11) for name in low)]
    tables["nodes"] += [node(name, shunt_mvar=between(-0.5, 1), shunt_mw=between(0, 0.05)) for name in middle]

    def add(start, end, x, rating, **cells):
        name, cost = f"{island}{len(tables['branches'])}", between(2e5, 2e6) * (random.random() > 0.1)
        x, rating = x * between(0.7, 1.3), rating * between(0.6, 1.4)
        cells |= {"rating_summer_mva": 0.8 * rating, "meav_gbp": cost * between(0.8, 1.2)}
        tables["branches"].append(branch(name, start, end, x * between(0.05, 0.4), x, rating, cost, **cells))
        return name

    for start, end in ((0, 1), (1, 2), (2, 0)):
        add(high[start], high[end], 0.03, 45, b_pu=between(0, 0.01), g_pu=between(0, 0.0002))
    for start, end in ((0, 1), (1, 2), (0, 2), (random.integers(3), 3), (random.integers(4), 4)):
        add(middle[start], middle[end], 0.08, 18, b_pu=between(0, 0.002))
    add(middle[0], middle[4], 0.1, 18, in_service=False)
    transformers = [add(high[n + 1], middle[n], 0.2, 35, phase_shift_degrees=30) for n in (0, 1)]
    for name in low:
        transformers.append(add(middle[random.integers(5)], name, 0.6, 9, tap_ratio=0.975))

    for name in (high[2], *middle[1:], *low):
        mw, edcm = between(1, 6), bool(name not in low and random.random() < 0.7)
        tables["connections"].append(load(f"{name} load", name, mw, mw * 0.3, between(0.1, 0.4), edcm=edcm))
    tables["connections"].append(load(f"{island} works", low[0], between(0.5, 2), 0.4, 0.3, edcm=True))
    tables["connections"].append(generator(f"{island} wind", middle[4], between(0, 9), between(5, 18)))
    if controls:
        holds = {
            "target_voltage_pu": between(0.99, 1.01),
            "min_mvar": -between(1, 8),
            "max_mvar": between(1, 8),
        }
        tables["connections"].append(generator(f"{island} gas", middle[3], between(0, 4), 4, **holds))
        tables["tap_changers"] += [tap_changer(name, 1.0 + 0.02 * (n > 1)) for n, name in enumerate(transformers)]
