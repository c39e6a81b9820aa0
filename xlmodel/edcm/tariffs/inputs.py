"""A case's settings, levels and sites as the numbers and arrays that the rules take."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array, Values
from xlmodel.edcm.tariffs.categories import (
    ALL_LEVELS,
    EHV_LEVELS,
    FACTOR_COLUMNS,
    GSP,
    HV_AND_LV_LEVELS,
    SERVICE_LEVELS,
    level_use,
)
from xlmodel.edcm.tariffs.connectees import pays_export, pays_import

if TYPE_CHECKING:
    import pandas as pd

    from xlmodel.tables.case import Case

VINTAGE_COLUMNS = (
    "export_capacity_pre_2005_kva",
    "export_capacity_2005_2010_kva",
    "export_capacity_post_2010_kva",
)
CAPACITY_COLUMNS = ("import_capacity_kva", "exempt_export_capacity_kva", *VINTAGE_COLUMNS)


@dataclass(frozen=True)
class System:
    """The settings of the same names."""

    days_in_year: float
    super_red_hours: float
    allowed_revenue_gbp: float
    transmission_exit_gbp: float
    supplier_of_last_resort_gbp: float
    eligible_bad_debt_gbp: float
    direct_cost_gbp: float
    indirect_cost_gbp: float
    network_rates_gbp: float
    generation_om_gbp_per_kw_year: float
    generation_incentive_agpa_gbp: float
    generation_incentive_gl_gbp: float
    cdcm_generation_2005_2010_kva: float
    cdcm_generation_post_2010_kva: float


@dataclass(frozen=True)
class Levels:
    """The CDCM's figures. Each array holds levels 1 to 5."""

    assets_gbp: Array
    max_load_kw: Array
    loss_adjustment_factor: Array
    diversity_allowance: Array
    asset_rate_override_gbp_per_kw: Array
    typed_cap: Array  # NaN where blank
    typed_collar: Array
    system_max_load_kw: float
    hv_and_lv_assets_gbp: float
    service_model_assets_gbp: float

    @property
    def ehv_assets_gbp(self) -> float:
        return float(self.assets_gbp.sum())


@dataclass(frozen=True)
class Sites:
    """One entry a site. Capacities are in full, and nil on a side that has no tariff."""

    name: Array
    location: Array
    connectee_type: Array
    has_import: Array
    has_export: Array
    by_capacity: Array  # site by level (table 15.9)
    by_peak: Array
    network_use_factors: Array  # site by level, as typed; NaN where blank
    import_capacity_kva: Array
    export_capacity_by_vintage_kva: Array  # site by vintage, oldest first
    chargeable_export_capacity_kva: Array
    maximum_export_capacity_kva: Array
    capitalised_om_share: Array
    kw_per_kva: Array
    kvar_per_kva: Array
    ldno_factor: Array
    dsm_capacity_kva: Array
    super_red_export_kwh: Array
    exit_credit_capacity_kw: Array
    charge_1_credit_share: Array
    residual_band: Array
    annual_import_kwh: Array
    days_connected: Array
    super_red_hours_connected: Array
    year_share: Array
    coincidence_factor: Array

    @property
    def average_import_capacity_kva(self) -> Array:
        """Adjusted for sites connected for part of the year."""
        return self.import_capacity_kva * self.year_share

    @property
    def super_red_import_kwh(self) -> Array:
        return self.import_capacity_kva * self.kw_per_kva * self.super_red_hours_connected


def numbers(frame: pd.DataFrame, *columns: str) -> Array:
    """Row by column, with NaN for blanks."""
    return np.column_stack([frame[column].to_numpy(float) for column in columns])


def blanks_as_zero(frame: pd.DataFrame, column: str) -> Array:
    values = frame[column].to_numpy(float)
    return np.where(np.isnan(values), 0.0, values)


def read_system(case: Case) -> System:
    return System(**{field.name: float(case.settings[field.name] or 0) for field in fields(System)})


def read_levels(case: Case) -> Levels:
    frame = case["network_levels"]
    rows = {level: row for row, level in enumerate(frame["level"]) if level in ALL_LEVELS}

    def at(column: str, levels: tuple[str, ...] = EHV_LEVELS) -> Array:
        return frame[column].to_numpy(float)[[rows[level] for level in levels]]

    return Levels(
        assets_gbp=at("cdcm_assets_gbp"),
        max_load_kw=at("cdcm_max_load_kw"),
        loss_adjustment_factor=at("loss_adjustment_factor"),
        diversity_allowance=at("diversity_allowance"),
        asset_rate_override_gbp_per_kw=np.nan_to_num(at("asset_rate_override_gbp_per_kw")),
        typed_cap=at("network_use_factor_cap"),
        typed_collar=at("network_use_factor_collar"),
        system_max_load_kw=float(at("cdcm_max_load_kw", (GSP,))[0]),
        hv_and_lv_assets_gbp=float(at("cdcm_assets_gbp", HV_AND_LV_LEVELS).sum()),
        service_model_assets_gbp=float(at("cdcm_assets_gbp", SERVICE_LEVELS).sum()),
    )


def tariff_sides(frame: pd.DataFrame) -> tuple[Array, Array]:
    """Which sites have an import tariff, and which an export tariff. A blank capacity means none."""
    kind = frame["connectee_type"].to_numpy()
    imports = ~np.isnan(frame["import_capacity_kva"].to_numpy(float))
    exports = ~np.isnan(numbers(frame, *VINTAGE_COLUMNS)).all(axis=1)
    return imports & pays_import(kind), exports & pays_export(kind)


def coincidence_factor(kw_per_kva: Values, super_red_share: Values, year_share: Values) -> Values:
    """18.16: peak-time kW per kVA, adjusted for the shares of the band and the year connected."""
    return kw_per_kva * super_red_share / year_share


def read_sites(frame: pd.DataFrame, system: System) -> Sites:
    def given(column: str) -> Array:
        return blanks_as_zero(frame, column)

    kind = frame["connectee_type"].to_numpy()
    has_import, has_export = tariff_sides(frame)
    by_capacity, by_peak = level_use(frame["customer_category"].tolist())
    vintages = np.nan_to_num(numbers(frame, *VINTAGE_COLUMNS)) * has_export[:, None]
    chargeable = vintages.sum(axis=1)  # 5.1
    days = system.days_in_year - given("days_not_connected")
    hours = system.super_red_hours - given("super_red_hours_not_connected")
    kw_per_kva = given("super_red_import_kw_per_kva") * has_import
    year_share = days / system.days_in_year
    return Sites(
        name=frame["site"].to_numpy(),
        location=frame["location"].to_numpy(),
        connectee_type=kind,
        has_import=has_import,
        has_export=has_export,
        by_capacity=by_capacity,
        by_peak=by_peak,
        network_use_factors=numbers(frame, *FACTOR_COLUMNS),
        import_capacity_kva=given("import_capacity_kva") * has_import,
        export_capacity_by_vintage_kva=vintages,
        chargeable_export_capacity_kva=chargeable,
        maximum_export_capacity_kva=chargeable + given("exempt_export_capacity_kva") * pays_export(kind),
        capitalised_om_share=given("capitalised_om_share"),
        kw_per_kva=kw_per_kva,
        kvar_per_kva=given("super_red_import_kvar_per_kva"),
        ldno_factor=given("ldno_factor"),
        dsm_capacity_kva=given("dsm_capacity_kva"),
        super_red_export_kwh=given("super_red_export_kwh"),
        exit_credit_capacity_kw=given("exit_credit_capacity_kw"),
        charge_1_credit_share=given("charge_1_credit_share"),
        residual_band=frame["residual_band"].to_numpy(int) * has_import,
        annual_import_kwh=given("annual_import_kwh"),
        days_connected=days,
        super_red_hours_connected=hours,
        year_share=year_share,
        coincidence_factor=coincidence_factor(kw_per_kva, hours / system.super_red_hours, year_share),
    )
