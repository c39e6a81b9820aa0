"""The invented distributor of the examples."""

from __future__ import annotations

import pandas as pd

SUPER_RED_HOURS = 261
SETTINGS = {
    "method": "lric",
    "company": "Example Networks (illustrative: every figure is invented)",
    "charging_year": "2027/28",
    "days_in_year": 366,
    "super_red_hours": SUPER_RED_HOURS,
    "allowed_revenue_gbp": 410_000_000,
    "transmission_exit_gbp": 14_000_000,
    "supplier_of_last_resort_gbp": 350_000,
    "eligible_bad_debt_gbp": 900_000,
    "direct_cost_gbp": 45_000_000,
    "indirect_cost_gbp": 115_000_000,
    "network_rates_gbp": 28_000_000,
}


def network_levels() -> pd.DataFrame:
    """Without caps and collars."""
    rows = [
        ("GSP", None, 3_700_000, 1.0, None),
        ("132kV", 720e6, 3_640_000, 1.006, 0.07),
        ("132kV/EHV", 210e6, 3_260_000, 1.010, 0.075),
        ("EHV", 470e6, 3_200_000, 1.016, 0.13),
        ("EHV/HV", 365e6, 3_140_000, 1.021, 0.14),
        ("132kV/HV", 32e6, 330_000, 1.013, 0.09),
        ("HV", 1_120e6, None, None, None),
        ("HV/LV", 415e6, None, None, None),
        ("LV", 735e6, None, None, None),
        ("LV customer", 935e6, None, None, None),
        ("HV customer", 28e6, None, None, None),
    ]
    columns = [
        "level",
        "cdcm_assets_gbp",
        "cdcm_max_load_kw",
        "loss_adjustment_factor",
        "diversity_allowance",
    ]
    return pd.DataFrame(rows, columns=columns)
