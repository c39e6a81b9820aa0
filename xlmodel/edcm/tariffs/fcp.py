"""Applying FCP Charge 1 (Schedule 17), which belongs to a network group and the two groups above it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import PENCE_PER_POUND, Values, choose, pence_per_day, ratio
from xlmodel.edcm.tariffs.charge_1 import Charge1, at_rows, capacity_rate, rows_of, without_negatives
from xlmodel.edcm.tariffs.inputs import Sites, System, blanks_as_zero

if TYPE_CHECKING:
    import pandas as pd


def credible_kvar_per_kva(kvar_per_kva: Values, kw_per_kva: Values) -> Values:
    """Reactive power, limited to what the site's capacity leaves room for."""
    room = np.sqrt(1 - np.minimum(kw_per_kva, 1.0) ** 2)
    return np.clip(kvar_per_kva, -room, room)


def higher_group_rates(
    charge_1_gbp_per_kva_year: Values,
    group_kw: Values,
    group_kvar: Values,
    kw_per_kva: Values,
    kvar_per_kva: Values,
    days_in_year: Values,
    super_red_hours: Values,
) -> tuple[Values, Values]:
    """What a parent or grandparent group adds, in p/kVA/day and in p/kWh. Its load is negative.

    The site pays for the part of its flow that is in phase with the group's.
    """
    charge_1 = without_negatives(charge_1_gbp_per_kva_year)
    group_kva = np.hypot(group_kw, group_kvar)
    active = ratio(np.abs(group_kw), group_kva, otherwise=1.0)
    reactive = ratio(-group_kvar, group_kva) * credible_kvar_per_kva(kvar_per_kva, kw_per_kva)
    kva_per_kw = np.maximum(active + ratio(reactive, kw_per_kva), 0.0)
    # With no active power there are no units to carry the reactive part, so capacity carries it.
    kva_per_kva = choose(kw_per_kva == 0, np.maximum(reactive, 0.0), 0.0)
    return (
        pence_per_day(charge_1 * kva_per_kva, days_in_year),
        PENCE_PER_POUND * charge_1 * kva_per_kw / super_red_hours,
    )


def fcp_charge_1(locations: pd.DataFrame, sites: Sites, system: System) -> Charge1:
    charge_1 = without_negatives(blanks_as_zero(locations, "charge_1_gbp_per_kva_year"))
    net_kw = blanks_as_zero(locations, "load_kw") + blanks_as_zero(locations, "generation_kw")
    net_kvar = blanks_as_zero(locations, "load_kvar") + blanks_as_zero(locations, "generation_kvar")
    parent_of = np.append(rows_of(locations["parent_location"].to_numpy(), locations["location"]), -1)
    own = rows_of(sites.location, locations["location"])
    above = np.stack([parent_of[own], parent_of[parent_of[own]]])
    capacity, super_red = higher_group_rates(
        at_rows(charge_1, above),
        at_rows(net_kw, above),
        at_rows(net_kvar, above),
        sites.kw_per_kva,
        sites.kvar_per_kva,
        system.days_in_year,
        system.super_red_hours,
    )
    local = at_rows(charge_1, own)
    return Charge1(
        local,
        at_rows(charge_1, above).sum(axis=0),
        (capacity_rate(local, system.days_in_year) + capacity.sum(axis=0)) * sites.has_import,
        super_red.sum(axis=0) * sites.has_import,
    )
