"""Composite branches from their sections (Annex 1, 4.7 to 4.9), priced at unit costs (7.4)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


def section_costs(sections: pd.DataFrame, unit_costs: pd.DataFrame) -> pd.Series:
    """In £; NaN for a section with no asset type."""
    prices = unit_costs.set_index("asset_type").reindex(sections["asset_type"]).set_axis(sections.index)
    parts = pd.concat([prices["cost_gbp_per_km"] * sections["length_km"], prices["cost_gbp_each"]], axis=1)
    return parts.sum(axis=1, min_count=1)


def composites(sections: pd.DataFrame, unit_costs: pd.DataFrame) -> pd.DataFrame:
    """By branch: impedances and costs add up and the lowest rating limits. NaN if no section gives one."""
    by_branch = sections.assign(cost=section_costs(sections, unit_costs)).groupby("branch", sort=False)
    cost = by_branch["cost"].sum(min_count=1)
    return (
        by_branch[["r_pu", "x_pu", "b_pu"]]
        .sum(min_count=1)
        .join(by_branch[["rating_winter_mva", "rating_summer_mva"]].min())
        .assign(reinforcement_cost_gbp=cost, meav_gbp=cost)
    )


def from_sections(case: Case) -> pd.DataFrame:
    """The composites, with a row for each row of `branches`."""
    branches = case["branches"]
    found = composites(case["branch_sections"], case["unit_costs"])
    return found.reindex(branches["branch"]).set_axis(branches.index)


def completed_branches(case: Case) -> pd.DataFrame:
    """`branches`, with blanks filled from sections."""
    branches = case["branches"]
    if "branch_sections" in case:
        branches = branches.fillna(dict(from_sections(case).items()))
    return branches.fillna({"b_pu": 0.0})
