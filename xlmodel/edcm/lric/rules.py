"""The costing rules of Schedule 18, each for scalars or arrays."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Decimal
from typing import TypeAlias

import numpy as np

Figures: TypeAlias = float | np.ndarray

INCREMENT_MW = 0.1  # 2.7(b)
LOAD_POWER_FACTOR = 0.95  # 2.7(b)
SMALLEST_CHANGE_MVA = 0.001  # Annex 1, 6.16
SMALLEST_CHANGE_SHARE = 0.0001  # Annex 1, 6.16
NO_FLOW_MVA = 0.001
LOW_FLOW_MVA = 0.5  # Attachment 1, 6
HIGH_SECURITY_FACTOR = 6  # Attachment 1, 6
ACCEPTABLE_METHOD_GAP = 0.05  # Annex 1, 6.20


def cost_of_capital(gearing: float, cost_of_debt: float, cost_of_equity: float, corporation_tax_rate: float) -> float:
    """The discount rate, rounded to two decimal places of a percentage with halves going up (2.9)."""
    rate = gearing * cost_of_debt + (1 - gearing) * cost_of_equity / (1 - corporation_tax_rate)
    return float(Decimal(f"{rate:.12f}").quantize(Decimal("0.0001"), ROUND_HALF_UP))


def annuity_rate(discount_rate: Figures, annuity_years: Figures) -> Figures:
    """The yearly payment that repays £1 over the annuity period (Attachment 1, 1)."""
    return discount_rate / (1 - (1 + discount_rate) ** -annuity_years)


def increment_mva(is_load: bool | np.ndarray) -> np.ndarray:
    """The complex power of an increment of demand: at 0.95 for load, unity for generation (2.7(b))."""
    return INCREMENT_MW * (1 + 1j * np.tan(np.arccos(LOAD_POWER_FACTOR)) * np.asarray(is_load))


def security_factor(base_mva: Figures, max_contingency_mva: Figures) -> np.ndarray:
    """At least 1, and NaN for a branch with no base flow (Annex 1, 6.8 and 6.9)."""
    return np.maximum(max_contingency_mva / np.where(base_mva < NO_FLOW_MVA, np.nan, base_mva), 1)


def change_counts(change: Figures, base_flow: Figures) -> np.ndarray:
    """Whether a change exceeds both 1 kVA and 0.01% of the base flow (Annex 1, 6.16; 30.2 in MW)."""
    return np.abs(change) > np.maximum(SMALLEST_CHANGE_MVA, SMALLEST_CHANGE_SHARE * np.abs(base_flow))


def years_to_reinforcement(
    flow_mva: Figures, capacity_mva: Figures, growth_rate: Figures, floor_at_zero: bool = False
) -> np.ndarray:
    """Until the flow grows to the capacity; infinite with no flow (Attachment 1, 2).

    Give the base flow with the branch capacity, or the maximum contingency flow with the rating.
    """
    with np.errstate(divide="ignore"):
        years = np.log(np.divide(capacity_mva, flow_mva)) / np.log1p(growth_rate)
    return np.maximum(years, 0 if floor_at_zero else -np.inf)


def present_value(reinforcement_cost_gbp: Figures, years: Figures, discount_rate: Figures) -> Figures:
    """Of a reinforcement that many years away (2.9)."""
    return reinforcement_cost_gbp * (1 + discount_rate) ** -years


def branch_incremental_cost(
    reinforcement_cost_gbp: Figures,
    base_years: Figures,
    incremented_years: Figures,
    discount_rate: Figures,
    annuity_years: Figures,
) -> Figures:
    """The annuitised cost, in £/year, of moving a reinforcement from one date to another (2.9)."""
    before = present_value(reinforcement_cost_gbp, base_years, discount_rate)
    after = present_value(reinforcement_cost_gbp, incremented_years, discount_rate)
    return (after - before) * annuity_rate(discount_rate, annuity_years)


def fails_sense_check(
    base_mva: Figures, max_contingency_mva: Figures, change_mva: Figures, size_mva: Figures, k: Figures
) -> np.ndarray:
    """Whether the security factor would inflate this increment's change past belief (Attachment 1, 6)."""
    factor = security_factor(base_mva, max_contingency_mva)
    too_large = np.abs(change_mva) > k * size_mva / factor
    return np.less(base_mva, LOW_FLOW_MVA) | (factor > HIGH_SECURITY_FACTOR) | too_large


def incremented_contingency_flow(
    base_mva: Figures, max_contingency_mva: Figures, change_mva: Figures, sense_checked: bool | np.ndarray
) -> np.ndarray:
    """The flow to set against the rating once the increment is applied (Attachment 1, 2 and 7)."""
    factor = np.where(sense_checked, 1, security_factor(base_mva, max_contingency_mva))
    # Sensitivity coefficients can take a small flow through zero.
    return np.abs(max_contingency_mva + factor * change_mva)


def peak_drives(peak_cost: Figures, off_peak_cost: Figures) -> np.ndarray:
    """Whether maximum demand is the scenario that drives reinforcement (Attachment 2, 10)."""
    return np.abs(peak_cost) > np.abs(off_peak_cost)


def cost_recovery(
    cost: Figures, size_mva: Figures, demand_mva: Figures, is_load: bool | np.ndarray, peak: bool | np.ndarray
) -> np.ndarray:
    """What a node's whole demand pays at an increment's cost, in £/year (Annex 1, 8.4 and 8.5)."""
    return np.where(np.equal(is_load, peak), 1, -1) * cost / size_mva * demand_mva


def recovery_factor(recovery_gbp: Figures, annuitised_cost_gbp: Figures) -> np.ndarray:
    """Scales a branch's recovery down to its annuitised reinforcement cost (2.16)."""
    excessive = np.greater(recovery_gbp, annuitised_cost_gbp)
    return np.where(excessive, annuitised_cost_gbp / np.where(excessive, recovery_gbp, 1), 1.0)


def marginal_charge(incremental_cost: Figures, size_mva: Figures) -> Figures:
    """In £/kVA/year (2.22 and 2.25)."""
    return incremental_cost / (1000 * size_mva)


def is_local(from_kv: Figures, to_kv: Figures, node_kv: Figures) -> np.ndarray:
    """Whether a branch runs at the node's voltage, or transforms down to it (2.28)."""
    return np.minimum(from_kv, to_kv) == node_kv


def hybrid_charge(charges: np.ndarray, demands_mva: np.ndarray) -> float:
    """For a site on several nodes (Annex 1, 8.21). With no demand at any, each counts equally."""
    return float(np.average(charges, weights=demands_mva if np.any(demands_mva) else None))
