"""The expansion constant and factors that a case uses, and the circuit lengths that they give."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tnuos.expansion.for_tariffs import AppliedExpansion, applied
from xlmodel.tnuos.rules import Values
from xlmodel.tnuos.rules.generation import locational_tariff_gbp_per_kw


@dataclass(frozen=True)
class Prices:
    expansion_constant_gbp_per_mwkm: float
    security_factor: float
    expansion: AppliedExpansion | None = None  # where the constant and factors were derived from projects

    def gbp_per_kw(self, km: Values) -> Values:
        return locational_tariff_gbp_per_kw(km, self.expansion_constant_gbp_per_mwkm, self.security_factor)


def prices_of(case: Case) -> Prices:
    expansion = applied(case)
    typed = case.settings["expansion_constant_gbp_per_mwkm"]
    constant = expansion.constant_gbp_per_mwkm if expansion else typed
    return Prices(constant, case.settings["security_factor"], expansion)


@dataclass(frozen=True)
class Lengths:
    """Each circuit's length as km of 400 kV overhead line."""

    wider_km: np.ndarray
    local_km: np.ndarray  # in the local charge of a site without redundancy
    secured_local_km: np.ndarray  # in that of a site with redundancy, which bears the security factor


def generic_factors(circuits: pd.DataFrame, factors: pd.DataFrame) -> np.ndarray:
    """Each circuit's overhead and cable factor, as two columns. NaN where the table has none."""
    voltage_kv, owners = circuits["voltage_kv"].to_numpy(), circuits["owner"].to_numpy()
    found = np.full((len(circuits), 2), np.nan)
    rows = zip(
        *(factors[name].tolist() for name in ("owner", "voltage_kv", "ohl_factor", "cable_factor")),
        strict=True,
    )
    for owner, row_kv, *pair in sorted(rows):  # a blank owner sorts first, so an owner's own row prevails
        found[(voltage_kv == row_kv) & (owners == owner if owner else True)] = pair
    return found


def factors_in_force(factors: pd.DataFrame, prices: Prices) -> pd.DataFrame:
    """The expansion factors table, with derived factors in place of every row at their voltages."""
    if prices.expansion is None:
        return factors
    derived = prices.expansion.factors.assign(owner="")
    return pd.concat([factors[~factors["voltage_kv"].isin(derived["voltage_kv"])], derived])


def expanded_km(circuits: pd.DataFrame, factors: pd.DataFrame, own_factor: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each circuit's overhead and cable km times their factors (4.418), for wider and for local charges."""
    ohl_factor, cable_factor = np.where(np.isnan(own_factor), generic_factors(circuits, factors).T, own_factor)
    local_ohl_factor = circuits["local_ohl_factor"].to_numpy()
    local_ohl_factor = np.where(np.isnan(local_ohl_factor), ohl_factor, local_ohl_factor)
    ohl_km, cable_km = circuits["ohl_km"].to_numpy(), circuits["cable_km"].to_numpy()

    def expanded(km: np.ndarray, factor: np.ndarray) -> np.ndarray:
        return np.where(km > 0, km * factor, 0.0)  # a circuit with no length needs no factor

    cable = expanded(cable_km, cable_factor)
    return expanded(ohl_km, ohl_factor) + cable, expanded(ohl_km, local_ohl_factor) + cable
