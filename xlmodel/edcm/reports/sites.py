"""The result tables that have a row for each site."""

from __future__ import annotations

import numpy as np
import pandas as pd

from xlmodel.edcm.tariffs.arithmetic import Array, ratio
from xlmodel.edcm.tariffs.calculation import TariffWorkings
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS
from xlmodel.edcm.tariffs.final import Tariff
from xlmodel.edcm.tariffs.sides import total
from xlmodel.tables.case import Case
from xlmodel.tables.schema import Table


def _by_site(workings: TariffWorkings, columns: dict[str, Array]) -> pd.DataFrame:
    return pd.DataFrame({"site": workings.sites.name, **columns})


def _components(imports: Tariff, exports: Tariff) -> dict[str, Array]:
    sides = {"import": imports, "export": exports}
    return {f"{side}_{name}": rate for side, tariff in sides.items() for name, rate in vars(tariff).items()}


def tariffs(workings: TariffWorkings, case: Case) -> pd.DataFrame:
    columns = _components(workings.imports.in_force, workings.exports.in_force)
    columns |= {name: case["sites"][name].to_numpy() for name in ("import_llfc", "export_llfc")}
    if "published_tariffs" in case:
        published = case["sites"]["site"].isin(case["published_tariffs"]["site"])
        columns["basis"] = np.where(published, "Published", "Calculated")
    return _by_site(workings, columns)


def tariffs_unrounded(workings: TariffWorkings) -> pd.DataFrame:
    return _by_site(workings, _components(workings.imports.unrounded, workings.exports.unrounded))


def elements(workings: TariffWorkings, case: Case, component_name: str, table: Table) -> pd.DataFrame:
    """One component's elements and their sum, for import and then export."""
    columns = {}
    for side in (workings.imports, workings.exports):
        component = side.components()[component_name]
        unit = component.unit.lower().replace("/", "_per_", 1).replace("/", "_")
        for name, element in component.elements.items():
            if name != "published" or "published_tariffs" in case:
                columns[f"{side.name}_{name}_{unit}"] = element.rate
        columns[f"{side.name}_{unit}"] = component.rate
    # Only the import capacity charge can be floored, so the other components declare no column for it.
    return _by_site(workings, {name: rate for name, rate in columns.items() if name in table})


def annual_charges(workings: TariffWorkings, case: Case) -> pd.DataFrame:
    columns = {}
    for side in (workings.imports, workings.exports):
        for name, component in side.components().items():
            columns[f"{side.name}_{name}_gbp"] = component.rate * component.gbp_per_unit_rate + 0.0
        columns[f"{side.name}_gbp"] = side.annual_gbp
        columns[f"previous_{side.name}_gbp"] = case["sites"][f"previous_{side.name}_charge_gbp"].to_numpy(float)
    this_year = columns["import_gbp"] + columns["export_gbp"]
    previous = np.array([columns["previous_import_gbp"], columns["previous_export_gbp"]])
    last_year = np.where(np.isnan(previous).all(axis=0), np.nan, np.nansum(previous, axis=0))
    columns = {
        "site": workings.sites.name,
        "total_gbp": this_year,
        "previous_total_gbp": last_year,
        "change_gbp": this_year - last_year,
        "change_share": ratio(this_year - last_year, np.abs(last_year), otherwise=np.nan),
        **columns,
    }
    largest_first = np.argsort(-this_year, kind="stable")
    return pd.DataFrame({name: values[largest_first] for name, values in columns.items()})


def site_workings(workings: TariffWorkings) -> pd.DataFrame:
    sites, charge_1, shared, imports = workings.sites, workings.charge_1, workings.shared, workings.imports
    factors = np.where(sites.by_capacity | sites.by_peak, shared.factors, np.nan)
    of_import = {
        "charge_1_capacity_p_per_kva_day": charge_1.capacity_p_per_kva_day,
        "charge_1_super_red_p_per_kwh": charge_1.super_red_p_per_kwh,
        "coincidence_factor": sites.coincidence_factor,
        **dict(zip(FACTOR_COLUMNS, factors.T, strict=True)),
        "shared_assets_gbp_per_kva": shared.gbp_per_kva,
        "adjusted_shared_assets_gbp_per_kva": shared.adjusted_gbp_per_kva,
        "exit_charge_p_per_kva_day": workings.exit_charges.charge_p_per_kva_day,
        "sole_use_fixed_p_per_day": imports.fixed["sole_use"].rate + imports.fixed["capitalised_om"].rate,
        "capacity_before_floor_p_per_kva_day": total(imports.capacity),
    }
    if charge_1.power_factor is not None:
        of_import["power_factor"] = charge_1.power_factor
    columns = {
        "local_charge_1_gbp_per_kva_year": charge_1.local_gbp_per_kva_year,
        "remote_charge_1_gbp_per_kva_year": charge_1.remote_gbp_per_kva_year,
        "split_site_assets_gbp": workings.sole_use.split_site_share_gbp,
        "ldno_boundary_assets_gbp": workings.sole_use.boundary_share_gbp,
        "demand_sole_use_assets_gbp": workings.sole_use.demand_gbp,
        "generation_sole_use_assets_gbp": workings.sole_use.generation_gbp,
    }
    columns |= {name: np.where(sites.has_import, values, np.nan) for name, values in of_import.items()}
    return _by_site(workings, columns)
