"""Checks on split sites and LDNO boundaries, whose sole use assets several sites share."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.edcm.checks.rows import faults, first_of
from xlmodel.edcm.checks.sites import SIDES, whole_capacity_kva
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.charge_1 import rows_of
from xlmodel.edcm.tariffs.connectees import pays_for_sole_use_assets
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem

_TABLES = {"split_site": "split_sites", "ldno_boundary": "ldno_boundaries"}


def _summed_over_members(case: Case, column: str, values: Array) -> Array:
    wholes = case[_TABLES[column]]
    rows = rows_of(case["sites"][column].to_numpy(), wholes[column])
    return np.bincount(rows + 1, values, len(wholes) + 1)[1:]


@check("sites.split_site", "sites.ldno_boundary", "sites.connectee_type", *_TABLES.values())
def shared_assets_are_listed(case: Case) -> Iterator[Problem]:
    another_dno = ~pays_for_sole_use_assets(case["sites"]["connectee_type"].to_numpy())
    for column, table in _TABLES.items():
        named = case["sites"][column].to_numpy() != ""
        if table not in case:
            message = f"{case.model.tables[table].title} has no rows; add this name there, or clear it here"
            yield from faults(named, "sites", column, message)
        message = "another DNO pays nothing for sole use assets (23.2), so it cannot share any; clear the cell"
        yield from faults(named & another_dno, "sites", column, message)


@check(*SIDES, "sites.split_site", "sites.sole_use_assets_gbp", "split_sites")
def split_sites_have_parts(case: Case) -> Iterator[Problem]:
    if "split_sites" not in case:
        return
    capacity = _summed_over_members(case, "split_site", whole_capacity_kva(case))
    message = "no site with any capacity names this split site, so nobody pays for its assets; name it in Sites"
    yield from faults(capacity == 0, "split_sites", "split_site", message)
    sites = case["sites"]
    both = (sites["split_site"].to_numpy() != "") & (sites["sole_use_assets_gbp"].to_numpy() > 0)
    message = "these are charged on top of the site's share of its split site; clear them if it has no others"
    yield from first_of(both, "sites", "sole_use_assets_gbp", message)


@check(*SIDES, "sites.ldno_boundary", "ldno_boundaries")
def boundaries_hold_their_sites(case: Case) -> Iterator[Problem]:
    if "ldno_boundaries" not in case:
        return
    behind = _summed_over_members(case, "ldno_boundary", whole_capacity_kva(case))
    for row in np.flatnonzero(behind > case["ldno_boundaries"]["capacity_kva"].to_numpy()).tolist():
        message = (
            f"its sites have {behind[row]:,.0f} kVA of import and export capacity, so they pay for more "
            "than all its assets; check that their capacities are boundary equivalents (26.6)"
        )
        yield Problem(message, "ldno_boundaries", row, "capacity_kva", warning=True)


CHECKS = (shared_assets_are_listed, split_sites_have_parts, boundaries_hold_their_sites)
