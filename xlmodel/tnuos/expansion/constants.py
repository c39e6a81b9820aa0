"""From projects' annual costs to six constants, year by year."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tnuos.expansion import rules
from xlmodel.tnuos.expansion.methods import ASSET_CLASSES, METHODS, VOLTAGES_KV, Method

CLASS = ["voltage_kv", "circuit_type"]
CLASS_AND_WORK = [*CLASS, "work"]


def years_calculated(case: Case) -> range:
    first = case.settings["expansion_first_year"]
    last = case.settings["expansion_year"] or int(case["expansion_price_index"]["year"].max())
    return range(first, max(first, last) + 1)


def methods_calculated(case: Case) -> dict[str, Method]:
    return {name: m for name, m in METHODS.items() if "expansion_basket" in case or not m.uses_basket}


def price_index(case: Case) -> pd.Series:
    return case["expansion_price_index"].set_index("year")["price_index"]


def starting_values(case: Case) -> np.ndarray:
    """In the order of ASSET_CLASSES."""
    by_voltage = case["expansion_starting_values"].set_index("voltage_kv").loc[list(VOLTAGES_KV)]
    return np.concatenate([by_voltage["ohl_gbp_per_mwkm"], by_voltage["cable_gbp_per_mwkm"]])


def project_weights(case: Case, workings: pd.DataFrame) -> pd.DataFrame:
    """A row for each project that each method counts in each year."""
    index, years = price_index(case), years_calculated(case)
    frames = []
    for name, method in methods_calculated(case).items():
        eligible = workings[workings["work"].isin(method.works) & (workings["mw_years_km"] > 0)]
        counted = _in_windows(eligible, method, years)
        annual = counted["annual_gbp_per_mwkm" if method.by_mw_years else "baseline_gbp_per_mwkm"]
        counted["indexed_gbp_per_mwkm"] = rules.indexed(
            annual, counted["project_year"].map(index), counted["year"].map(index)
        )
        counted["weight"] = _weights(counted, method, case["expansion_basket"])
        frames.append(counted[counted["weight"] > 0].assign(method=name))
    columns = ["method", "year", *CLASS, "project", "indexed_gbp_per_mwkm", "weight"]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)[columns]


def _in_windows(projects: pd.DataFrame, method: Method, years: range) -> pd.DataFrame:
    windows = [(year, counted) for year in years for counted in method.window(year, years.start)]
    pairs = pd.DataFrame(windows, columns=["year", "project_year"])
    counted = pairs.merge(projects.rename(columns={"year": "project_year"}).astype({"project_year": int}))
    return counted.sort_values(["year", "circuit_type", "voltage_kv"], ascending=[True, False, False])


def _weights(counted: pd.DataFrame, method: Method, basket: pd.DataFrame) -> pd.Series:
    def shares(size: pd.Series, within: list[str]) -> pd.Series:
        return size / size.groupby([counted[name] for name in ("year", *within)]).transform("sum")

    size = counted["mw_years_km" if method.by_mw_years else "length_km"]
    if method.uses_basket:
        planned_km = counted[CLASS_AND_WORK].merge(basket, how="left")["planned_km"].fillna(0.0)
        size = shares(size, CLASS_AND_WORK) * planned_km.to_numpy()
    return shares(size, CLASS)


def constants(case: Case, weights: pd.DataFrame) -> pd.DataFrame:
    """A row for each method, year and asset class."""
    years, methods = years_calculated(case), methods_calculated(case)
    rows = pd.MultiIndex.from_tuples(
        [(name, year, *asset) for name in methods for year in years for asset in ASSET_CLASSES],
        names=["method", "year", *CLASS],
    )
    terms = (weights["indexed_gbp_per_mwkm"] * weights["weight"]).groupby([weights[n] for n in rows.names])
    new = terms.sum().reindex(rows).to_numpy(dtype=float).reshape(len(methods), len(years), -1)
    index = price_index(case).loc[list(range(years.start - 1, years.stop))].to_numpy()
    inflation, start = index[1:] / index[:-1] - 1, starting_values(case)

    def paths(smoothing: list[float]) -> np.ndarray:
        """By method, year and class, with the starting values first."""
        return np.array([list(_path(start, n, inflation, s)) for n, s in zip(new, smoothing, strict=True)])

    path = paths([smoothing_factor(case, method) for method in methods.values()])
    smoothed, unsmoothed = path[:, 1:], paths([1.0] * len(methods))[:, 1:]
    figures = {
        "project_count": terms.size().reindex(rows, fill_value=0).to_numpy(),
        "new_gbp_per_mwkm": new,
        "previous_gbp_per_mwkm": path[:, :-1] * (1 + inflation[:, None]),
        "constant_gbp_per_mwkm": smoothed,
        "factor": smoothed / smoothed[..., :1],
        "unsmoothed_gbp_per_mwkm": unsmoothed,
        "unsmoothed_factor": unsmoothed / unsmoothed[..., :1],
    }
    return pd.DataFrame({name: values.ravel() for name, values in figures.items()}, index=rows).reset_index()


def smoothing_factor(case: Case, method: Method) -> float:
    return case.settings["expansion_smoothing_factor"] if method.smoothed else 1.0


def _path(value: np.ndarray, new: np.ndarray, inflation: np.ndarray, smoothing: float) -> Iterator[np.ndarray]:
    yield value
    for figures, rate in zip(new, inflation, strict=True):
        value = rules.smoothed_gbp_per_mwkm(figures, value, rate, smoothing)
        yield value
