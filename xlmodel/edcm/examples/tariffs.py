"""The example that starts from Charge 1, with the optional parts at work."""

from __future__ import annotations

import numpy as np
import pandas as pd

from xlmodel.edcm.billing.clock import every_half_hour, start_hour
from xlmodel.edcm.declarations.ldno import BOUNDARY_LEVELS, CDCM_TARIFFS
from xlmodel.edcm.examples.sites import locations, sites
from xlmodel.edcm.examples.system import SETTINGS, network_levels
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS, levels_used
from xlmodel.tables.model import Draft

_BILLED = np.datetime64("2028-02-01"), np.datetime64("2028-02-29")


def example() -> Draft:
    tables = {
        "sites": sites(),
        "locations": locations(),
        "network_levels": network_levels(),
        "split_sites": pd.DataFrame({"split_site": ["Denholm Ironworks"], "sole_use_assets_gbp": [880_000]}),
        "ldno_boundaries": pd.DataFrame(
            {"ldno_boundary": ["Elver Park"], "capacity_kva": [14_000], "sole_use_assets_gbp": [1_200_000]}
        ),
        "past_network_use_factors": _past_factors(),
        "cdcm_tariffs": _cdcm_tariffs(),
        "ldno_discounts": _ldno_discounts(),
        "super_red_periods": _super_red_periods(),
        "half_hours": pd.concat([_paper_mill_readings(), _peaking_plant_readings()], ignore_index=True),
    }
    return Draft("edcm", SETTINGS | {"collar_generation_sites": True}, tables)


def _past_factors() -> pd.DataFrame:
    typical = {"1111": (0.25, 0.7, 1.4, 2.3), "1110": (0.45, 1.8), "1001": (0.3, 0.8, 1.2, 2.1)}
    years = {"2024/25": 0.96, "2025/26": 1.0, "2026/27": 1.07}
    by_level = np.array([1.0, 0.92, 1.1, 0.95, 1.05])
    past_sites = [(category, factor) for category, factors in typical.items() for factor in factors]
    rows = [
        (
            f"Past site {number}",
            year,
            category,
            *np.where(levels_used([category])[0], np.round(factor * drift * by_level, 3), np.nan),
        )
        for number, (category, factor) in enumerate(past_sites, 1)
        for year, drift in years.items()
    ]
    return pd.DataFrame(rows, columns=["site", "year", "customer_category", *FACTOR_COLUMNS])


def _cdcm_tariffs() -> pd.DataFrame:
    rows = [
        ("Domestic Aggregated", "LV demand", 9.412, 1.386, 0.174, 14.25, None, None, None, 0.04, 0.09),
        ("Non-Domestic Aggregated", "LV demand", 8.731, 1.284, 0.161, 21.6, None, None, None, None, 0.09),
        ("LV Site Specific", "LV demand", 6.205, 0.871, 0.108, 310.4, 3.85, 6.9, 0.231, None, 0.09),
        ("HV Site Specific", "HV demand", 3.118, 0.392, 0.046, 2150.75, 4.4, 7.35, 0.104, None, 0.09),
        (
            "HV Generation Site Specific",
            "HV generation",
            -3.274,
            -0.421,
            -0.05,
            62.3,
            None,
            None,
            0.122,
            None,
            None,
        ),
    ]
    return pd.DataFrame(rows, columns=[column.name for column in CDCM_TARIFFS.columns])


def _ldno_discounts() -> pd.DataFrame:
    by_boundary_level = {
        "LV demand": (0.62, 0.71, 0.78, 0.86, 0.95),
        "HV demand": (0.29, 0.45, 0.58, 0.74, 0.91),
        "HV generation": (0.33, 0.52, 0.68, 0.87, 1.04),
    }
    rows = [
        (level, group, discounts[at])
        for at, level in enumerate(BOUNDARY_LEVELS)
        for group, discounts in by_boundary_level.items()
    ]
    return pd.DataFrame(rows, columns=["boundary_level", "end_user_group", "discount"])


def _super_red_periods() -> pd.DataFrame:
    season = (pd.Timestamp("2027-11-01"), pd.Timestamp("2028-02-29"), "weekdays", 16.0, 19.0)
    return pd.DataFrame([season], columns=["first_date", "last_date", "days", "start_time", "end_time"])


def _peaking_plant_readings() -> pd.DataFrame:
    """It runs on weekday evenings, and so earns credits."""
    days, periods = every_half_hour(*_BILLED)
    running = np.is_busday(days) & (abs(start_hour(days, periods) - 17.25) < 2)
    columns = {
        "site": "Denholm Quay Peaking Plant",
        "date": days.astype("datetime64[ns]"),
        "period": periods,
        "import_kwh": 10.0 * ~running,
        "export_kwh": 7_500.0 * running,
    }
    return pd.DataFrame(columns)


def _paper_mill_readings() -> pd.DataFrame:
    """It exports on Sundays, and once overruns its import capacity."""
    days, periods = every_half_hour(*_BILLED)
    sunday = np.is_busday(days, weekmask="Sun")
    import_kwh = np.round(6_200 + 700 * np.sin((start_hour(days, periods) - 9) * np.pi / 12)) * ~sunday
    import_kwh[(days == np.datetime64("2028-02-15")) & (periods == 22)] = 9_100
    columns = {
        "site": "Ashby Paper Mill",
        "date": days.astype("datetime64[ns]"),
        "period": periods,
        "import_kwh": import_kwh,
        "export_kwh": 1_800.0 * sunday,
        "reactive_import_kvarh": np.round(0.3 * import_kwh),
        "reactive_export_kvarh": 150.0 * sunday,
    }
    return pd.DataFrame(columns)
