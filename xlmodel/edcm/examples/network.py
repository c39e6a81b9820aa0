"""The example that starts from the LRIC model's network. Its sites are that network's EDCM connections."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.edcm.declarations.inputs import SITES
from xlmodel.edcm.examples import system
from xlmodel.edcm.lric import example as lric
from xlmodel.edcm.lric.example_data import CDCM_PEAK_MW, EDCM_SITES, PARTICULARS, Site
from xlmodel.edcm.tariffs.categories import EHV_LEVELS
from xlmodel.tables.model import Draft

_BAND_LIMITS_KVA = (3_500, 7_000, 17_000)
_HOURS_AT_PEAK_DEMAND = 6_500  # a year's import, over the demand at peak
_STANDBY_KW_PER_KVA = 0.05


def example() -> Draft:
    network, levels = lric.example(), system.network_levels()
    # The other example's distributor, shrunk to the CDCM demand on this network.
    scale = 1000 * sum(CDCM_PEAK_MW.values()) / levels["cdcm_max_load_kw"].max()
    for column in ("cdcm_assets_gbp", "cdcm_max_load_kw"):
        levels[column] = (levels[column] * scale).round(-3)
    limited = levels["level"].isin(EHV_LEVELS)
    levels.loc[limited, "network_use_factor_cap"] = (2.2, 1.6, 2.4, 1.7, 1.9)
    levels.loc[limited, "network_use_factor_collar"] = (0.25, 0.6, 0.35, 0.65, 0.7)
    settings: dict[str, Any] = dict(system.SETTINGS)
    settings |= {name: round(value * scale, -3) for name, value in settings.items() if name.endswith("_gbp")}
    tables = {"sites": _sites(), "network_levels": levels, **network.tables}
    return Draft("edcm", {**settings, **network.settings}, tables)


def _sites() -> pd.DataFrame:
    connections = defaultdict(list)
    for each in EDCM_SITES:
        connections[PARTICULARS.get(each.connection, {}).get("linked_group", each.connection)].append(each)
    frame = pd.DataFrame([_site(name, members) for name, members in connections.items()])
    return frame[[column.name for column in SITES.columns if column.name in frame]]


def _site(name: str, connections: list[Site]) -> dict[str, Any]:
    import_kva = sum(each.import_kva for each in connections)
    export_kva = sum(each.export_kva for each in connections)
    peak_kw = 1000 * sum(each.peak_mw for each in connections)
    generates = export_kva > import_kva
    row = {
        "site": name,
        "location": connections[0].connection,
        "customer_category": connections[0].customer_category,
        "import_capacity_kva": import_kva,
        "sole_use_assets_gbp": round(120_000 + 60 * max(import_kva, export_kva), -4),
        "super_red_import_kw_per_kva": _STANDBY_KW_PER_KVA if generates else round(peak_kw / import_kva, 3),
        "ldno_factor": 1,
    }
    if not generates:
        row["residual_band"] = 1 + int(np.searchsorted(_BAND_LIMITS_KVA, import_kva))
        row["annual_import_kwh"] = round(peak_kw * _HOURS_AT_PEAK_DEMAND)
    if export_kva:
        firm_kw = peak_kw * generates
        row["export_capacity_post_2010_kva"] = export_kva
        row["charge_1_credit_share"] = int(firm_kw > 0)
        row["super_red_export_kwh"] = round(max(firm_kw, export_kva / 10) * system.SUPER_RED_HOURS)
    return row
