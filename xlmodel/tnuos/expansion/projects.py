"""Each project's annual cost."""

from __future__ import annotations

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tnuos.expansion import rules


def projects_with_defaults(case: Case) -> pd.DataFrame:
    """The projects with every blank filled, and substation work given the mean circuit's length."""
    projects = case["expansion_projects"]
    mean_km = case["expansion_starting_values"].set_index("voltage_kv")["mean_circuit_km"]
    substation = projects["work"] == "substation"
    return projects.assign(
        length_km=projects["length_km"].mask(substation, projects["voltage_kv"].map(mean_km)),
        capacity_before_mw=projects["capacity_before_mw"].fillna(0.0),
        life_after_years=projects["life_after_years"].fillna(case.settings["expansion_default_life_years"]),
    )


def project_workings(case: Case) -> pd.DataFrame:
    projects = projects_with_defaults(case)
    cost_gbp, length_km = projects["cost_gbp"].to_numpy(), projects["length_km"].to_numpy()
    before_mw, after_mw, before_years, after_years = (
        projects[name].to_numpy()
        for name in ("capacity_before_mw", "capacity_after_mw", "life_before_years", "life_after_years")
    )
    rates = case.settings["expansion_cost_of_capital"], case.settings["expansion_overhead_factor"]
    capacity = rules.new_capacity(before_mw, after_mw, after_years)
    life = rules.new_life(before_mw, after_mw, before_years, after_years)

    workings = projects[["project", "year", "work", "voltage_kv", "circuit_type", "cost_gbp", "length_km"]].copy()
    for name, part, other in (("new_capacity", capacity, life), ("new_life", life, capacity)):
        part_gbp = cost_gbp * rules.cost_share(part, other)
        workings[f"{name}_mw"], workings[f"{name}_years"] = part
        workings[f"{name}_cost_gbp"] = part_gbp
        workings[f"{name}_gbp_per_mwkm"] = rules.annual_cost_gbp_per_mwkm(
            part_gbp, part.mw, length_km, part.years, *rates
        )
    whole_circuit = rules.annual_cost_gbp_per_mwkm(
        cost_gbp, after_mw, length_km, case.settings["expansion_asset_life_years"], *rates
    )
    return workings.assign(
        mw_years_km=(capacity.mw_years + life.mw_years) * length_km,
        annual_gbp_per_mwkm=rules.project_cost_gbp_per_mwkm(
            cost_gbp, length_km, before_mw, after_mw, before_years, after_years, *rates
        ),
        baseline_gbp_per_mwkm=pd.Series(whole_circuit).where(projects["work"] == "new_circuit"),
    )
