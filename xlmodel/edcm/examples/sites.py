"""The sites and locations of the example that starts from Charge 1."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from xlmodel.edcm.declarations.inputs import LOCATION, LRIC_COLUMNS, SITES
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS, levels_used

# Location, demand type, local and remote Charge 1, kW, kVAr, linked group.
_LOCATIONS = [
    ("Ashby 132kV", "load", 0.42, 0.0, -46_000, -13_400, None),
    ("Ashby 33kV A", "load", 1.85, 3.10, -9_200, -2_900, "Ashby 33kV"),
    ("Ashby 33kV B", "load", 2.40, 2.75, -6_100, -2_300, "Ashby 33kV"),
    ("Ashby 11kV", "load", 0.95, 6.20, -5_400, -1_700, None),
    ("Brindle 132kV", "load", 1.10, 0.0, -31_000, -7_800, None),
    ("Brindle 33kV", "load", 3.60, 5.45, -14_800, -4_900, None),
    ("Brindle 11kV", "load", 1.30, 8.90, -4_300, -1_500, None),
    ("Brindle Moor 33kV", "generation", 2.95, 5.10, 4_800, 0, None),
    ("Carrick 33kV", "load", -0.35, 1.20, -11_500, -3_100, None),
    ("Carrick 11kV", "load", 0.0, 1.65, -7_700, -2_600, None),
    ("Carrick Fell 33kV", "generation", -1.80, -0.60, 0, 0, None),
    ("Denholm 33kV", "load", 5.20, 2.30, -18_600, -6_800, None),
    ("Denholm 11kV", "load", 2.10, 7.15, -6_900, -2_100, None),
    ("Denholm Quay 33kV", "generation", 4.70, 2.25, 12_000, 1_500, None),
    ("Elver 132kV", "generation", 0.25, 0.0, 0, 0, None),
    ("Elver 33kV", "load", 0.80, 0.95, -8_300, -1_900, None),
]

# Site, location, category, import kVA, kW/kVA, band, import GWh, sole use assets in £k, the factors of
# the levels that it uses, and last year's import charge in £k.
_DEMAND = [
    ("Ashby Steelworks", "Ashby 132kV", "1000", 60_000, 0.62, 4, 290, 4_200, (1.35,), 1_150),
    ("Ashby Paper Mill", "Ashby 33kV A", "1110", 18_000, 0.74, 4, 104, 1_350, (1.2, 0.9, 1.6), 770),
    ("Ashby Hospital", "Ashby 11kV", "1111", 4_500, 0.58, 2, 19, 310, (1.1, 0.9, 1.4, 0.8), 130),
    ("Ashby Dairy", "Ashby 11kV", "1111", 2_400, 0.49, 1, 8.5, 180, (1.1, 0.9, 1.4, 0.8), 58),
    ("Brindle Data Centre", "Brindle 132kV", "1000", 40_000, 0.78, 4, 262, 3_600, (0.7,), 940),
    ("Brindle Cement", "Brindle 33kV", "1110", 14_000, 0.35, 3, 61, 980, (0.8, 1.3, 2.9), 380),
    ("Brindle Glass", "Brindle 33kV", "1110", 9_500, 0.81, 3, 66, 720, (0.8, 1.3, 2.9), 365),
    ("Brindle Waterworks", "Brindle 11kV", "1111", 3_000, 0.22, 1, 9.8, 240, (0.8, 1.3, 1.7, 1.1), 60),
    ("Carrick Rail Supply", "Carrick 33kV", "0110", 12_000, 0.41, 3, 27, 1_100, (0.6, 0.2), 262),
    ("Carrick Brewery", "Carrick 11kV", "0111", 3_800, 0.55, 2, 15, 260, (0.6, 0.5, 1.2), 98),
    ("Carrick University", "Carrick 11kV", "0111", 6_500, 0.64, 2, 28, 390, (0.6, 0.5, 1.2), 127),
    ("Denholm Chemicals", "Denholm 33kV", "1110", 16_000, 0.69, 3, 88, 1_500, (1.5, 1.1, 1.3), 455),
    ("Denholm Docks", "Denholm 11kV", "1001", 5_200, 0.37, 2, 12, 450, (1.5, 0.9), 108),
    ("Denholm Foundry", "Denholm 33kV", "1110", 6_000, 0.44, 2, 17, None, (1.5, 1.1, 1.3), 152),
    ("Denholm Forge", "Denholm 33kV", "1110", 2_000, 0.52, 1, 6.4, None, (1.5, 1.1, 1.3), 61),
    ("Elver Park Cold Store", "Elver 33kV", "0010", 2_800, 0.66, 1, 13, None, (0.9,), 41),
    ("Elver Park Laboratories", "Elver 33kV", "0010", 4_200, 0.57, 2, 18, None, (0.9,), 79),
    ("Elver Bus Depot", "Elver 33kV", "0010", 2_500, 0.18, 1, 4.2, 330, (0.9,), None),
    ("Link to Neighbouring DNO", "Carrick 33kV", "0110", 8_000, 0.30, 0, None, None, (0.6, 0.2), 48),
]

# Site, location, category, import kVA, export kVA, super-red export MWh, share eligible for credits,
# sole use assets in £k, and last year's import and export charges in £k.
_GENERATION = [
    ("Brindle Moor Wind Farm", "Brindle Moor 33kV", "1110", 150, 24_000, 2_100, 0, 1_900, 0.7, 26),
    ("Brindle Landfill Gas", "Brindle Moor 33kV", "1110", 80, 5_000, 1_150, 1, 420, 0.4, -28),
    ("Carrick Fell Solar Park", "Carrick Fell 33kV", "0110", 100, 18_000, 10, 0, 1_250, 0.4, 17),
    ("Denholm Quay Peaking Plant", "Denholm Quay 33kV", "1110", 400, 20_000, 3_900, 1, 1_600, 2.1, -112),
    ("Denholm Quay Battery", "Denholm Quay 33kV", "1110", 9_000, 10_000, 1_700, 1, 1_400, 79, -33),
    ("Elver Offshore Wind", "Elver 132kV", "1000", 900, 90_000, 9_800, 0, 5_200, 4.6, 71),
]

_PARTICULARS: dict[str, dict[str, Any]] = {
    "Ashby Paper Mill": {
        "exempt_export_capacity_kva": 2_000,
        "export_capacity_post_2010_kva": 4_000,
        "super_red_export_kwh": 120_000,
        "charge_1_credit_share": 1,
        "previous_export_charge_gbp": 2_100,
    },
    "Brindle Cement": {"dsm_capacity_kva": 5_000},
    "Carrick Rail Supply": {"capitalised_om_share": 1},
    "Denholm Docks": {"connectee_type": "unlicensed_network"},
    "Denholm Foundry": {"split_site": "Denholm Ironworks"},
    "Denholm Forge": {"split_site": "Denholm Ironworks"},
    "Elver Park Cold Store": {"ldno_boundary": "Elver Park", "ldno_factor": 0.5},
    "Elver Park Laboratories": {"ldno_boundary": "Elver Park", "ldno_factor": 0.5},
    "Elver Bus Depot": {"days_not_connected": 183, "super_red_hours_not_connected": 0},
    "Link to Neighbouring DNO": {"connectee_type": "dno_type_a"},
    "Brindle Landfill Gas": {"export_capacity_post_2010_kva": None, "export_capacity_2005_2010_kva": 5_000},
    "Denholm Quay Peaking Plant": {"exit_credit_capacity_kw": 10_000},
    "Denholm Quay Battery": {"voltage_control": True},
    "Elver Offshore Wind": {"connectee_type": "offshore_network", "grid_code": True},
}


def locations() -> pd.DataFrame:
    return pd.DataFrame(_LOCATIONS, columns=[column.name for column in (LOCATION, *LRIC_COLUMNS)])


def sites() -> pd.DataFrame:
    rows = [*map(_demand_site, _DEMAND), *map(_generation_site, _GENERATION)]
    for number, row in enumerate(rows):
        row |= {"ldno_factor": 1, "import_llfc": str(801 + number)} | _PARTICULARS.get(row["site"], {})
        if "super_red_export_kwh" in row:
            row["export_llfc"] = str(901 + number)
    frame = pd.DataFrame(rows)
    return frame[[column.name for column in SITES.columns if column.name in frame]]


def _times(scale: float, value: float | None) -> float | None:
    return None if value is None else round(scale * value)


def _demand_site(row: tuple[Any, ...]) -> dict[str, Any]:
    site, location, category, kva, kw_per_kva, band, gwh, assets, factors, last_year = row
    columns = np.array(FACTOR_COLUMNS)[levels_used([category])[0]].tolist()
    return {
        "site": site,
        "location": location,
        "customer_category": category,
        "import_capacity_kva": kva,
        "super_red_import_kw_per_kva": kw_per_kva,
        "residual_band": band,
        "annual_import_kwh": _times(1e6, gwh),
        "sole_use_assets_gbp": _times(1e3, assets),
        "previous_import_charge_gbp": _times(1e3, last_year),
        **dict(zip(columns, factors, strict=True)),
    }


def _generation_site(row: tuple[Any, ...]) -> dict[str, Any]:
    """Its network use factors are left to the collars."""
    site, location, category, import_kva, export_kva, mwh, credit_share, assets, *last_year = row
    return {
        "site": site,
        "location": location,
        "customer_category": category,
        "import_capacity_kva": import_kva,
        "super_red_import_kw_per_kva": 0.05,
        "export_capacity_post_2010_kva": export_kva,
        "super_red_export_kwh": _times(1e3, mwh),
        "charge_1_credit_share": credit_share,
        "sole_use_assets_gbp": _times(1e3, assets),
        "previous_import_charge_gbp": _times(1e3, last_year[0]),
        "previous_export_charge_gbp": _times(1e3, last_year[1]),
    }
