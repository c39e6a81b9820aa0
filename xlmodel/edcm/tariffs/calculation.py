"""The tariff calculation, in the order that each step needs the one before."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs import sides
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.caps_and_collars import Limits, factor_limits
from xlmodel.edcm.tariffs.charge_1 import Charge1, at_rows, lric_charge_1, rows_of
from xlmodel.edcm.tariffs.connectees import pays_export
from xlmodel.edcm.tariffs.export_capacity import ExportCapacity, export_capacity
from xlmodel.edcm.tariffs.fcp import fcp_charge_1
from xlmodel.edcm.tariffs.inputs import (
    VINTAGE_COLUMNS,
    Levels,
    Sites,
    System,
    blanks_as_zero,
    numbers,
    read_levels,
    read_sites,
    read_system,
)
from xlmodel.edcm.tariffs.residual import Residual, banded_residual
from xlmodel.edcm.tariffs.revenue_target import (
    ContributionRates,
    RevenueTarget,
    contribution_rates,
    demand_revenue_target,
)
from xlmodel.edcm.tariffs.scaling import Scaling, demand_scaling
from xlmodel.edcm.tariffs.shared_assets import SharedAssets, factor_for_import, shared_assets
from xlmodel.edcm.tariffs.sole_use import SoleUse, sole_use_assets
from xlmodel.edcm.tariffs.transmission_exit import TransmissionExit, transmission_exit

if TYPE_CHECKING:
    import pandas as pd

    from xlmodel.tables.case import Case

CHARGE_1_METHODS = {"lric": lric_charge_1, "fcp": fcp_charge_1}


@dataclass(frozen=True)
class TariffWorkings:
    """Every step's result. Arrays of sites are in the order of the `sites` table."""

    system: System
    levels: Levels
    limits: Limits
    sites: Sites
    charge_1: Charge1
    exit_charges: TransmissionExit
    export_capacity: ExportCapacity
    sole_use: SoleUse
    shared: SharedAssets
    rates: ContributionRates
    target: RevenueTarget
    scaling: Scaling
    residual: Residual
    imports: sides.Side
    exports: sides.Side


def calculate_tariffs(case: Case, site_table: pd.DataFrame, locations: pd.DataFrame) -> TariffWorkings:
    """The sites and locations are the case's own, or those that its network completes."""
    system, levels = read_system(case), read_levels(case)
    sites = read_sites(site_table, system)
    limits = factor_limits(levels, case["past_network_use_factors"])
    factors = sites.network_use_factors
    if case.settings["collar_generation_sites"]:
        factors = factor_for_import(factors, generation_dominated(site_table, locations)[:, None], limits.collar)

    charge_1 = CHARGE_1_METHODS[case.settings["method"]](locations, sites, system)  # 6, 7
    exit_charges = transmission_exit(sites, levels, system)  # 9, 10
    export = export_capacity(sites, system)  # 12
    sole_use = sole_use_assets(case, sites)  # 14
    shared = shared_assets(sites, factors, levels, limits)  # 15
    rates = contribution_rates(shared, sole_use, levels, system)  # 16.3 to 16.5
    exports = sides.export_side(charge_1, exit_charges, export, sole_use, rates, sites, system)
    net_export_revenue = float(exports.annual_gbp.sum())
    target = demand_revenue_target(net_export_revenue, rates, shared, sole_use, sites, levels, system)
    scaling = demand_scaling(target, rates, shared, sites, system)  # 18.12 to 18.17
    residual = banded_residual(target, sides.charge_1_revenue(charge_1, sites), sites, system)  # 18.18
    fixed = sides.import_fixed_elements(sole_use, rates, residual, sites, system)
    imports = sides.import_side(charge_1, fixed, sides.import_capacity_elements(exit_charges, scaling), sites)
    if "published_tariffs" in case:
        imports = sides.keep_published(imports, case["published_tariffs"], sites)
        exports = sides.keep_published(exports, case["published_tariffs"], sites)

    return TariffWorkings(
        system, levels, limits, sites, charge_1, exit_charges, export, sole_use, shared, rates, target,
        scaling, residual, imports, exports,
    )  # fmt: skip


def generation_dominated(sites: pd.DataFrame, locations: pd.DataFrame) -> Array:
    """15.13: as the site's location was modelled or, where that is not stated, by its larger capacity."""
    rows = rows_of(sites["location"].to_numpy(), locations["location"])
    demand_type = locations["demand_type"].to_numpy()
    stated = at_rows(demand_type != "", rows) > 0
    export_kva = np.nansum(numbers(sites, "exempt_export_capacity_kva", *VINTAGE_COLUMNS), axis=1)
    export_kva *= pays_export(sites["connectee_type"].to_numpy())
    by_capacity = export_kva > blanks_as_zero(sites, "import_capacity_kva")
    return np.where(stated, at_rows(demand_type == "generation", rows) > 0, by_capacity)
