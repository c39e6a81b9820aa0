"""Applying the tariffs to each site's readings, a month at a time (21)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.edcm.billing.capacity import capacity_used, exceeded_capacity
from xlmodel.edcm.billing.clock import days_of, is_super_red, periods_in
from xlmodel.edcm.tariffs.arithmetic import Array, round_half_away
from xlmodel.edcm.tariffs.calculation import TariffWorkings
from xlmodel.edcm.tariffs.charge_1 import rows_of
from xlmodel.edcm.tariffs.final import Volumes
from xlmodel.edcm.tariffs.inputs import blanks_as_zero
from xlmodel.edcm.tariffs.sides import Side
from xlmodel.tables.case import Case


@dataclass(frozen=True)
class Months:
    """One entry for each bill, and in `of_reading` the bill that each reading belongs to."""

    site: Array  # rows of the sites table
    month: Array
    days: Array
    half_hours: Array
    of_reading: Array

    def total(self, readings: Array) -> Array:
        return np.bincount(self.of_reading, readings, len(self.site))

    def largest(self, readings: Array) -> Array:
        most = np.zeros(len(self.site))
        np.maximum.at(most, self.of_reading, readings)
        return most


def billing_months(site_of_reading: Array, days: Array) -> Months:
    """Each site is billed for every day from its first reading to its last."""
    bills: list[tuple[int, np.datetime64, int, int]] = []
    of_reading = np.zeros(len(days), dtype=int)
    for site, readings in pd.Series(site_of_reading).groupby(site_of_reading).indices.items():
        billed = np.arange(days[readings].min(), days[readings].max() + 1)
        months, month_of_day, day_counts = np.unique(
            billed.astype("datetime64[M]"), return_inverse=True, return_counts=True
        )
        of_reading[readings] = len(bills) + month_of_day[(days[readings] - billed[0]).astype(int)]
        half_hours = np.bincount(month_of_day, periods_in(billed)).astype(int)
        bills += zip([site] * len(months), months, day_counts, half_hours, strict=True)
    site_rows, month, day_count, half_hour_count = map(np.array, zip(*bills, strict=True))
    return Months(site_rows, month, day_count, half_hour_count, of_reading)


def side_charges(side: Side, months: Months, super_red_kwh: Array, billed_excess_kva: Array) -> dict[str, Array]:
    """Tables 21.1 and 21.2: the four charges in pounds, each rounded to the penny."""
    tariff, site = side.in_force, months.site
    agreed = Volumes(super_red_kwh, months.days, side.volumes.capacity_kva[site])
    excess = Volumes(super_red_kwh, months.days, billed_excess_kva)
    charges = {
        "fixed": agreed.fixed_gbp(tariff.fixed_p_per_day[site]),
        "capacity": agreed.capacity_gbp(tariff.capacity_p_per_kva_day[site]),
        "exceeded_capacity": excess.capacity_gbp(tariff.exceeded_capacity_p_per_kva_day[site]),
        "super_red": agreed.super_red_gbp(tariff.super_red_p_per_kwh[site]),
    }
    return {f"{side.name}_{name}_gbp": round_half_away(pounds, 2) for name, pounds in charges.items()}


def monthly_bills(case: Case, workings: TariffWorkings) -> pd.DataFrame:
    readings, sites = case["half_hours"], workings.sites
    site, days = rows_of(readings["site"].to_numpy(), case["sites"]["site"]), days_of(readings["date"])
    months = billing_months(site, days)
    in_band = is_super_red(days, readings["period"].to_numpy(), case["super_red_periods"])
    grid_code = case["sites"]["grid_code"].to_numpy()
    ignore_reactive = (grid_code | case["sites"]["voltage_control"].to_numpy())[site]
    reactive = [blanks_as_zero(readings, f"reactive_{way}_kvarh") for way in ("import", "export")]

    quantities: dict[str, Array] = {}
    charges: dict[str, Array] = {}
    maxima = (
        (workings.imports, sites.import_capacity_kva),
        (workings.exports, sites.maximum_export_capacity_kva),
    )
    for side, maximum_kva in maxima:
        active_kwh = blanks_as_zero(readings, f"{side.name}_kwh")
        super_red_kwh = months.total(active_kwh * in_band)
        used_kva = months.largest(capacity_used(active_kwh, reactive[0], reactive[1], ignore_reactive))
        excess_kva = exceeded_capacity(used_kva, maximum_kva[months.site])
        quantities[f"{side.name}_super_red_kwh"] = super_red_kwh
        quantities[f"{side.name}_capacity_used_kva"] = used_kva
        quantities[f"{side.name}_exceeded_kva"] = excess_kva
        charges |= side_charges(side, months, super_red_kwh, excess_kva * ~grid_code[months.site])

    names, firsts = sites.name[months.site], months.month.astype("datetime64[ns]")
    described = {
        "site": names,
        "month": firsts,
        "days": months.days,
        "missing_half_hours": months.half_hours - np.bincount(months.of_reading, minlength=len(names)),
        "total_gbp": round_half_away(np.sum(list(charges.values()), axis=0), 2),
        "bill": [f"{name}, {month:%m/%Y}" for name, month in zip(names, months.month.tolist(), strict=True)],
    }
    return pd.DataFrame(described | charges | quantities)
