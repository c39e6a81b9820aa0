"""Applying LRIC Charge 1, with linked locations and demand side management (6 to 8)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import PENCE_PER_POUND, Array, Values, choose, pence_per_day, ratio
from xlmodel.edcm.tariffs.inputs import Sites, System, blanks_as_zero

if TYPE_CHECKING:
    import pandas as pd

MOST_LINKED_POINTS = 8  # 6.2


@dataclass(frozen=True)
class Charge1:
    """Each site's Charge 1, before DSM. Under FCP, local is its own group and remote the two above."""

    local_gbp_per_kva_year: Array
    remote_gbp_per_kva_year: Array
    capacity_p_per_kva_day: Array
    super_red_p_per_kwh: Array
    power_factor: Array | None = None  # LRIC only
    points: LinkedPoints | None = None  # LRIC only


@dataclass(frozen=True)
class LinkedPoints:
    """One entry a location. A site's charge is the sum over its set of weight times floored charge."""

    location: Array
    linked_set: Array  # numbered; a location that stands alone has a set to itself
    weight: Array  # adds up to 1 in each set
    local_gbp_per_kva_year: Array
    remote_gbp_per_kva_year: Array


def without_negatives(charge_1_gbp_per_kva_year: Values) -> Values:
    """7.1: a negative Charge 1 is set to zero."""
    return np.maximum(charge_1_gbp_per_kva_year, 0.0)


def linked_weights(flow: Array, linked_set: Array) -> Array:
    """6.2: each point's share of its set's flow, or an equal share if the set has none."""
    set_flow = np.bincount(linked_set, flow)[linked_set]
    return ratio(flow, set_flow, otherwise=1 / np.bincount(linked_set)[linked_set])


def power_factor(active_power_kw: Values, reactive_power_kvar: Values) -> Values:
    """6.3: of a flow in which load is negative. It is 1 where there is no net load."""
    return choose(active_power_kw < 0, ratio(-active_power_kw, np.hypot(active_power_kw, reactive_power_kvar)), 1.0)


def super_red_rate(remote_gbp_per_kva_year: Values, power_factor: Values, super_red_hours: Values) -> Values:
    """6.3: the import super-red unit rate, in p/kWh."""
    return PENCE_PER_POUND * without_negatives(remote_gbp_per_kva_year) / power_factor / super_red_hours


def capacity_rate(local_gbp_per_kva_year: Values, days_in_year: Values) -> Values:
    """6.3: the import capacity charge for Charge 1, in p/kVA/day."""
    return pence_per_day(without_negatives(local_gbp_per_kva_year), days_in_year)


def export_super_red_rate(
    local_gbp_per_kva_year: Values,
    remote_gbp_per_kva_year: Values,
    credit_share: Values,
    chargeable_export_capacity_kva: Values,
    maximum_export_capacity_kva: Values,
    super_red_hours: Values,
) -> Values:
    """6.5: the export super-red unit rate in p/kWh, which is a credit and so negative."""
    charge_1 = without_negatives(local_gbp_per_kva_year) + without_negatives(remote_gbp_per_kva_year)
    chargeable_share = ratio(chargeable_export_capacity_kva, maximum_export_capacity_kva)
    return 0.0 - PENCE_PER_POUND * credit_share * charge_1 * chargeable_share / super_red_hours


def dsm_ratio(import_capacity_kva: Values, dsm_capacity_kva: Values) -> Values:
    """8.2, 8.3: the share of import capacity that no DSM agreement restricts."""
    return ratio(import_capacity_kva - dsm_capacity_kva, import_capacity_kva, otherwise=1.0)


def linked_sets(linked_groups: pd.Series) -> Array:
    """Number the sets by the row of their first member."""
    first_rows: dict[str, int] = {}
    groups = enumerate(linked_groups.tolist())
    return np.array([first_rows.setdefault(group, row) if group else row for row, group in groups], dtype=int)


def rows_of(names: Array, among: pd.Series) -> Array:
    """Where each name stands, or -1 for a blank."""
    rows = {name: row for row, name in enumerate(among.tolist())}
    return np.array([rows.get(name, -1) for name in names], dtype=int)


def at_rows(values: Array, rows: Array) -> Array:
    """The value in each row, and zero for row -1."""
    return np.append(values, 0)[rows]


def lric_charge_1(locations: pd.DataFrame, sites: Sites, system: System) -> Charge1:
    active_kw = blanks_as_zero(locations, "active_power_kw")
    reactive_kvar = blanks_as_zero(locations, "reactive_power_kvar")
    linked_set = linked_sets(locations["linked_group"])
    points = LinkedPoints(
        locations["location"].to_numpy(),
        linked_set,
        linked_weights(np.hypot(active_kw, reactive_kvar), linked_set),
        without_negatives(blanks_as_zero(locations, "local_charge_1_gbp_per_kva_year")),
        without_negatives(blanks_as_zero(locations, "remote_charge_1_gbp_per_kva_year")),
    )
    rows = rows_of(sites.location, locations["location"])

    def over_each_sites_set(values: Array) -> Array:
        return at_rows(np.bincount(linked_set, values)[linked_set], rows).astype(float)

    local = over_each_sites_set(points.weight * points.local_gbp_per_kva_year)
    remote = over_each_sites_set(points.weight * points.remote_gbp_per_kva_year)
    factor = power_factor(over_each_sites_set(active_kw), over_each_sites_set(reactive_kvar))  # 6.4
    return Charge1(
        local,
        remote,
        capacity_rate(local, system.days_in_year) * sites.has_import,
        super_red_rate(remote, factor, system.super_red_hours) * sites.has_import,
        factor,
        points,
    )
