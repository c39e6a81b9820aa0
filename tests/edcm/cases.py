"""Cases for the EDCM's tests: the small reference case, and a plain one whose sums can be done on paper."""

from functools import cache
from pathlib import Path

import pandas as pd

import xlmodel
from xlmodel.models import case_from_draft, model_named
from xlmodel.tables.model import Draft

SMALL = Path(__file__).parent / "small"
FACTORS = [f"network_use_factor_{level}" for level in ("132kv", "132kv_ehv", "ehv", "ehv_hv", "132kv_hv")]

# 365 days and £365,000 of exit charges make 100,000 p/day.
SETTINGS = {
    "days_in_year": 365,
    "super_red_hours": 250,
    "allowed_revenue_gbp": 100_000_000,
    "transmission_exit_gbp": 365_000,
    "direct_cost_gbp": 10_000_000,
    "indirect_cost_gbp": 20_000_000,
    "network_rates_gbp": 5_000_000,
}


def site(name, **particulars):
    return {
        "site": name,
        "location": "North",
        "customer_category": "0010",
        "import_capacity_kva": 10_000,
        "sole_use_assets_gbp": 0,
        "network_use_factor_ehv": 1,
        "super_red_import_kw_per_kva": 0.5,
        "ldno_factor": 1,
        "residual_band": 1,
        "annual_import_kwh": 40_000_000,
    } | particulars


def generator(name, **particulars):
    figures = {"import_capacity_kva": 1_000, "export_capacity_post_2010_kva": 9_000, "residual_band": 0}
    return site(name, **figures | {"charge_1_credit_share": 1, "super_red_export_kwh": 1e6} | particulars)


def location(name, local=3.65, remote=2.0, kw=-8_000, kvar=-6_000, **particulars):
    return {
        "location": name,
        "local_charge_1_gbp_per_kva_year": local,
        "remote_charge_1_gbp_per_kva_year": remote,
        "active_power_kw": kw,
        "reactive_power_kvar": kvar,
    } | particulars


def levels(cap=2.0, collar=0.5):
    """Each EHV level has £100 of assets for each kW. In all: £50m EHV, £300m HV and LV, £40m services."""
    ehv = {"cdcm_assets_gbp": 10e6, "cdcm_max_load_kw": 100_000, "loss_adjustment_factor": 1}
    ehv |= {"diversity_allowance": 0, "network_use_factor_cap": cap, "network_use_factor_collar": collar}
    return [
        {"level": "GSP", "cdcm_max_load_kw": 90_000},
        *({"level": level} | ehv for level in ("132kV", "132kV/EHV", "EHV", "EHV/HV", "132kV/HV")),
        *({"level": level, "cdcm_assets_gbp": 100e6} for level in ("HV", "HV/LV", "LV")),
        *({"level": level, "cdcm_assets_gbp": 20e6} for level in ("LV customer", "HV customer")),
    ]


def plain(*more_sites, settings=None, **tables):
    """Two like sites, A and B, in rows 2 and 3, and any others after them. Tables are lists of rows."""
    usual = {"sites": [site("A"), site("B"), *more_sites], "locations": [location("North")]}
    rows = usual | {"network_levels": levels()} | tables
    frames = {name: pd.DataFrame(table) for name, table in rows.items() if table is not None}
    return case_from_draft(Draft("edcm", SETTINGS | (settings or {}), frames))


def priced(*more_sites, **options):
    return xlmodel.run(plain(*more_sites, **options))


@cache
def example(name):
    return case_from_draft(model_named("edcm").examples[name]())


def by_site(results, table="tariffs"):
    return results[table].set_index("site")


def figures(results):
    return results["aggregates"].set_index("name")["value"]


def warnings_of(case_or_results):
    return [str(warning) for warning in case_or_results.warnings]


def changed(case, table, row, **values):
    """A table as entered, with some cells of one row replaced."""
    frame = case.entered.tables[table].astype(object)
    for column, value in values.items():
        frame.loc[row, column] = value
    return frame
