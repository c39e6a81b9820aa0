"""Checks on the sites."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.edcm.checks.rows import faults, first_of
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.calculation import generation_dominated
from xlmodel.edcm.tariffs.categories import EHV_LEVELS, FACTOR_COLUMNS, levels_used
from xlmodel.edcm.tariffs.connectees import pays_export, pays_for_sole_use_assets, pays_import
from xlmodel.edcm.tariffs.inputs import (
    CAPACITY_COLUMNS,
    VINTAGE_COLUMNS,
    blanks_as_zero,
    numbers,
    tariff_sides,
)
from xlmodel.edcm.tariffs.residual import enough_sites
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem

IMPLAUSIBLE_KW_PER_KVA = 1.5


def of_sites(*columns: str) -> tuple[str, ...]:
    return tuple(f"sites.{column}" for column in columns)


SIDES = of_sites("connectee_type", *CAPACITY_COLUMNS)


def whole_capacity_kva(case: Case) -> Array:
    return np.nansum(numbers(case["sites"], *CAPACITY_COLUMNS), axis=1)


def _given(case: Case, column: str) -> Array:
    return blanks_as_zero(case["sites"], column)


def _blank(case: Case, column: str) -> Array:
    return np.isnan(case["sites"][column].to_numpy(float))


@check(*of_sites("import_capacity_kva", "dsm_capacity_kva"))
def dsm_within_capacity(case: Case) -> Iterator[Problem]:
    restricted, capacity = _given(case, "dsm_capacity_kva"), _given(case, "import_capacity_kva")
    for row in np.flatnonzero(restricted > capacity).tolist():
        message = (
            f"DSM capacity of {restricted[row]:,.10g} kVA is above the import capacity of "
            f"{capacity[row]:,.10g} kVA; correct one of them"
        )
        yield Problem(message, "sites", row, "dsm_capacity_kva")


@check(*SIDES, "sites.super_red_import_kw_per_kva")
def import_at_peak_is_given(case: Case) -> Iterator[Problem]:
    column = "super_red_import_kw_per_kva"
    importing = tariff_sides(case["sites"])[0] & (_given(case, "import_capacity_kva") > 0)
    message = "the site has import capacity but no super-red import; fill it in, with 0 if it takes none"
    yield from faults(importing & _blank(case, column), "sites", column, message)
    message = "super-red import is far above the import capacity; give kW per kVA, such as 0.6"
    yield from first_of(importing & (_given(case, column) > IMPLAUSIBLE_KW_PER_KVA), "sites", column, message)


@check(*SIDES, *of_sites("charge_1_credit_share", "super_red_export_kwh", "exit_credit_capacity_kw"))
def export_figures_have_capacity(case: Case) -> Iterator[Problem]:
    chargeable = np.nansum(numbers(case["sites"], *VINTAGE_COLUMNS), axis=1) > 0
    charged = chargeable & pays_export(case["sites"]["connectee_type"].to_numpy())
    message = "the site has chargeable export capacity; type 100% here, or 0% if its F factor is zero"
    yield from faults(charged & _blank(case, "charge_1_credit_share"), "sites", "charge_1_credit_share", message)
    exports = chargeable | (_given(case, "exempt_export_capacity_kva") > 0)
    for column, earns in (("super_red_export_kwh", exports), ("exit_credit_capacity_kw", chargeable)):
        message = "this earns no credit, as the site has no chargeable export capacity; add that or clear this"
        yield from first_of(~earns & (_given(case, column) > 0), "sites", column, message)


@check(*SIDES, *of_sites("sole_use_assets_gbp", "residual_band"))
def tariffs_apply(case: Case) -> Iterator[Problem]:
    sites = case["sites"]
    kind = sites["connectee_type"].to_numpy()
    has_import, has_export = tariff_sides(sites)
    assets = _given(case, "sole_use_assets_gbp") > 0
    unshared = assets & pays_for_sole_use_assets(kind) & (whole_capacity_kva(case) == 0) & (has_import == has_export)
    message = "there is no capacity to share these assets between import and export; give the site a capacity"
    yield from faults(unshared, "sites", "sole_use_assets_gbp", message)
    message = "the site has no capacity, so it has no tariff; give it a capacity or delete the row"
    bare = np.isnan(numbers(sites, *CAPACITY_COLUMNS)).all(axis=1)
    yield from first_of(bare & pays_import(kind) & ~unshared, "sites", "import_capacity_kva", message)
    message = "a Final Demand Site needs an import tariff; give it an import capacity, or clear the band"
    banded = _given(case, "residual_band") > 0
    yield from faults(banded & ~has_import & pays_import(kind), "sites", "residual_band", message)

    message = "another DNO pays nothing for sole use assets (23.2), so these are ignored; clear the cell"
    yield from first_of(assets & ~pays_for_sole_use_assets(kind), "sites", "sole_use_assets_gbp", message)
    for column in VINTAGE_COLUMNS:
        message = "another DNO has no export charges (23.2), so this is ignored; clear the cell"
        yield from first_of((_given(case, column) > 0) & ~pays_export(kind), "sites", column, message)


@check("settings.days_in_year", "sites.days_not_connected")
def connected_for_some_days(case: Case) -> Iterator[Problem]:
    days = case.settings["days_in_year"]
    message = f"this leaves none of the year's {days} days connected; lower it, or delete the site"
    yield from faults(_given(case, "days_not_connected") >= days, "sites", "days_not_connected", message)


@check(
    "settings.super_red_hours",
    "settings.days_in_year",
    *of_sites("super_red_hours_not_connected", "days_not_connected"),
)
def hours_fit_the_band(case: Case) -> Iterator[Problem]:
    column, hours = "super_red_hours_not_connected", case.settings["super_red_hours"]
    missed, days_missed = _given(case, column), _given(case, "days_not_connected")
    message = f"the super-red band has only {hours:g} hours; lower this figure"
    yield from faults(missed > hours, "sites", column, message)
    message = "these hours do not fit in the site's days not connected; correct one of them"
    yield from first_of((missed <= hours) & (missed > 24 * days_missed), "sites", column, message)
    message = (
        "the site is left with more super-red hours than its days connected can hold, which inflates its capacity "
        "charge; give its super-red hours not connected"
    )
    days_connected = case.settings["days_in_year"] - days_missed
    yield from first_of((days_missed > 0) & (hours - missed > 24 * days_connected), "sites", column, message)


@check(*SIDES, "settings.days_in_year", *of_sites("residual_band", "annual_import_kwh", "days_not_connected"))
def residual_can_be_shared(case: Case) -> Iterator[Problem]:
    final_demand = (_given(case, "residual_band") > 0) & tariff_sides(case["sites"])[0]
    blank = final_demand & _blank(case, "annual_import_kwh")
    message = "a Final Demand Site's import sets its band's share of the residual; fill it in"
    yield from faults(blank, "sites", "annual_import_kwh", message)
    count = final_demand @ (1 - _given(case, "days_not_connected") / case.settings["days_in_year"])
    if not enough_sites(count):
        message = (
            f"the residual needs at least two Final Demand Sites (18.18), but they come to {count:.4g}, "
            "counting part years as fractions; give more sites a band from 1 to 4"
        )
        yield Problem(message, "sites", column="residual_band")
    elif not blank.any() and not final_demand @ _given(case, "annual_import_kwh"):
        message = "no Final Demand Site imports anything, so the residual cannot be shared; fill in their kWh"
        yield Problem(message, "sites", column="annual_import_kwh")


@check("sites.ldno_factor", "sites.ldno_boundary")
def ldno_factor_fits(case: Case) -> Iterator[Problem]:
    factor, embedded = _given(case, "ldno_factor"), case["sites"]["ldno_boundary"].to_numpy() != ""
    message = "a site behind an LDNO boundary has an LDNO factor of 0.5; change it, or clear the boundary"
    yield from faults(embedded & (factor != 0.5), "sites", "ldno_factor", message)
    message = "the methodology has no such LDNO factor, though it is used as typed; type 0.5 or 1"
    yield from first_of(~embedded & (factor != 0.5) & (factor != 1), "sites", "ldno_factor", message)


def blank_factors(case: Case, sites: pd.DataFrame, locations: pd.DataFrame, message: str) -> Iterator[Problem]:
    """A warning for each level at which a factor that matters is blank."""
    needed = levels_used(sites["customer_category"].tolist()) & tariff_sides(sites)[0][:, None]
    if case.settings["collar_generation_sites"]:
        needed &= ~generation_dominated(sites, locations)[:, None]
    lacking = needed & np.isnan(numbers(sites, *FACTOR_COLUMNS))
    for level, column, blank in zip(EHV_LEVELS, FACTOR_COLUMNS, lacking.T, strict=True):
        yield from first_of(blank, "sites", column, f"the site's category uses the {level} level, {message}")


@check(*SIDES, *of_sites("customer_category", *FACTOR_COLUMNS))
def factors_are_given(case: Case) -> Iterator[Problem]:
    if "nodes" not in case:
        message = "and a blank network use factor counts as 0; fill it in"
        yield from blank_factors(case, case["sites"], case["locations"], message)


CHECKS = (
    dsm_within_capacity,
    import_at_peak_is_given,
    export_figures_have_capacity,
    tariffs_apply,
    connected_for_some_days,
    hours_fit_the_band,
    residual_can_be_shared,
    ldno_factor_fits,
    factors_are_given,
)
