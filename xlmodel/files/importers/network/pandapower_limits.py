"""What a pandapower network may hold that an LRIC case cannot, and faults that would give wrong flows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pandas as pd

from xlmodel.files.importers.network.pandapower_file import ELEMENTS, label
from xlmodel.tables.problems import Problem, raise_if_any

SWITCHED = {"b": "bus", "l": "line", "t": "trafo", "t3": "trafo3w"}
_NEEDED = {
    "bus": "vn_kv",
    "line": "length_km r_ohm_per_km x_ohm_per_km c_nf_per_km",
    "trafo": "sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent pfe_kw i0_percent",
    "ext_grid": "vm_pu va_degree",
    "gen": "p_mw vm_pu scaling",
    "shunt": "p_mw q_mvar step",
    "motor": "pn_mech_mw loading_percent efficiency_percent cos_phi scaling",
    "ward": "ps_mw qs_mvar pz_mw qz_mvar",
    "xward": "ps_mw qs_mvar pz_mw qz_mvar r_ohm x_ohm vm_pu",
    "impedance": "rft_pu xft_pu rtf_pu xtf_pu sn_mva",
} | dict.fromkeys(("load", "sgen", "storage"), "p_mw q_mvar scaling")


def refuse_unrepresentable(name: str, net: Any) -> None:
    raise_if_any(
        Problem(f"{label(element, index, net[element].at[index, 'name'])} {fault}", sheet=name)
        for element, wrong, fault in _faults(net)
        for index in net[element].index[wrong]
    )


def _faults(net: Any) -> Iterator[tuple[str, pd.Series, str]]:
    for element in ELEMENTS:
        table = net[element]
        for column in ("bus", "from_bus", "to_bus", "hv_bus", "mv_bus", "lv_bus"):
            if column in table:
                yield (
                    element,
                    ~table[column].isin(net.bus.index),
                    f"has a {column} that does not exist; correct it",
                )
        for column in _NEEDED.get(element, "").split():
            yield element, table[column].isna() & table["in_service"], f"has no {column}; give it one"
        if "tap_dependent_impedance" in table:
            cure = "has an old form of tap-dependent impedance; convert it to a characteristic table"
            yield element, table["tap_dependent_impedance"].eq(True), cure
    for code, element in SWITCHED.items():
        lost = (net.switch["et"] == code) & ~net.switch["element"].isin(net[element].index)
        yield "switch", lost, f"is on a {element} that does not exist; correct it"
    shares = net.load[[column for column in net.load if column.startswith("const_")]].astype(float)
    varying = (shares.fillna(0) != 0).any(axis=1) & net.load["in_service"]
    yield (
        "load",
        varying,
        "varies with voltage, which cannot be represented; set its const_z and const_i shares to 0",
    )
