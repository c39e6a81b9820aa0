"""Questions for the example workbooks, so that every study's button has something to answer."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from xlmodel.tables.model import Draft

DRAWS = 40
YEARS = (2027, 2028, 2029)
_UNCERTAINTY = ["item", "distribution", "low", "most_likely", "high", "relative"]


def with_questions(draft: Draft) -> Draft:
    if draft.model not in ("tnuos", "edcm"):
        return draft
    questions = _tnuos(draft.tables) if draft.model == "tnuos" else _edcm(draft.tables)
    uncertainties = [
        ("Demand scale", "normal", 0.97, None, 1.03, True),
        ("Allowed revenue", "triangular", 0.95, 1.0, 1.12, True),
    ]
    scenarios = []
    for number, year in enumerate(YEARS):
        revenue_gbp = round(draft.settings["allowed_revenue_gbp"] * 1.04**number)
        changes = {"Year": str(year), "Allowed revenue": f"£{revenue_gbp:,}"}
        scenarios += [(f"Year {year}", item, value) for item, value in changes.items()]
    questions["sweep_scenarios"] = pd.DataFrame(scenarios, columns=["scenario", "item", "value"])
    questions["sweep_uncertainties"] = pd.DataFrame(uncertainties, columns=_UNCERTAINTY)
    return Draft(draft.model, {**draft.settings, "sweep_draws": DRAWS}, {**draft.tables, **questions})


def _tnuos(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    generators = tables["generators"]
    wind = generators[generators["plant_type"] == "intermittent"]
    if "offshore_network" in wind:
        wind = wind[wind["offshore_network"].fillna("") == ""]
    connection = {"type": ["intermittent"], "size_mw": 300.0, "node": None, "load_factor": 0.4}
    return {
        "new_connection": pd.DataFrame(connection),
        "planned_projects": _projects("generators", wind.nlargest(3, "tec_mw")["generator"]),
    }


def _edcm(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    sites = tables["sites"]
    exporting = sites.astype({"export_capacity_post_2010_kva": float})
    planned = exporting.nlargest(3, "export_capacity_post_2010_kva")["site"]
    connection = {"type": ["load"], "size_mw": 5.0, "node": None, "sole_use_assets_gbp": 400_000.0}
    return {"new_connection": pd.DataFrame(connection), "planned_projects": _projects("sites", planned)}


def _projects(table: str, names: pd.Series) -> pd.DataFrame:
    columns = {"probability": [0.5, 0.7, 0.9], "first_year": YEARS[::-1]}
    return pd.DataFrame({"project": names.tolist(), "table": table, "name": names.tolist(), **columns})
