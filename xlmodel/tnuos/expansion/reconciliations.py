"""The results, reached again by other routes."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import Reconciliation
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.expansion import constants
from xlmodel.tnuos.expansion.inputs import PER_MWKM
from xlmodel.tnuos.expansion.methods import ASSET_CLASSES


def costs_repaid(case: Case, workings: pd.DataFrame) -> Reconciliation:
    """Each year's charge, less overhead and discounted, adds back up to what the projects cost."""
    rate, overhead = case.settings["expansion_cost_of_capital"], case.settings["expansion_overhead_factor"]
    repaid_gbp = 0.0
    for part in ("new_capacity", "new_life"):
        rows = workings[workings[f"{part}_cost_gbp"] > 0]
        charge_gbp = rows[f"{part}_gbp_per_mwkm"] * rows[f"{part}_mw"] * rows["length_km"]
        present_values = [_present_value(rate, years) for years in rows[f"{part}_years"]]
        repaid_gbp += float(np.dot(charge_gbp - overhead * rows[f"{part}_cost_gbp"], present_values))
    cost_gbp = float(workings.loc[workings["mw_years_km"] > 0, "cost_gbp"].sum())
    label = "Projects' discounted annuities against their cost"
    return Reconciliation(label, repaid_gbp, cost_gbp, max(0.01, 1e-12 * cost_gbp), "£")


def _present_value(rate: float, years: float) -> float:
    """Of £1 at the end of each year. A last part-year pays the interest that it earns."""
    whole = math.floor(years)
    last = math.expm1((years - whole) * math.log1p(rate)) / rate if rate else years - whole
    return sum((1 + rate) ** -year for year in range(1, whole + 1)) + last * (1 + rate) ** -years


def constants_traced(case: Case, weights: pd.DataFrame, by_class: pd.DataFrame) -> list[Reconciliation]:
    """The last year's constants as one weighted sum of projects and starting values, with no recursion."""
    years, index = constants.years_calculated(case), constants.price_index(case)
    real = weights.assign(term=weights["indexed_gbp_per_mwkm"] * weights["weight"] / weights["year"].map(index))
    real_start = constants.starting_values(case) / index[years.start - 1]
    found = []
    for name, method in constants.methods_calculated(case).items():
        share = constants.smoothing_factor(case, method)
        rows = real[real["method"] == name]
        total = 0.0
        for (voltage_kv, kind), start in zip(ASSET_CLASSES, real_start, strict=True):
            own = rows[(rows["voltage_kv"] == voltage_kv) & (rows["circuit_type"] == kind)]
            later_updates = own["year"].rank(method="dense", ascending=False) - 1
            total += start * (1 - share) ** own["year"].nunique()
            total += (own["term"] * share * (1 - share) ** later_updates).sum()
        label = f"{in_words(name)}: sum of the six constants against the projects behind them"
        value = float(by_class[f"{name}_gbp_per_mwkm"].sum())
        found.append(Reconciliation(label, value, total * index[years[-1]], 1e-9 * value, PER_MWKM))
    return found
