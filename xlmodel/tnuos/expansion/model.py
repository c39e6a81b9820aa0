"""The expansion constant model."""

from __future__ import annotations

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Model, Outcome, Progress, no_progress
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.expansion import constants, inputs, outputs, reconciliations
from xlmodel.tnuos.expansion.checks import CHECKS
from xlmodel.tnuos.expansion.example import example
from xlmodel.tnuos.expansion.methods import ASSET_CLASSES, METHODS, VOLTAGES_KV, class_name
from xlmodel.tnuos.expansion.projects import project_workings


def calculate(case: Case, progress: Progress = no_progress) -> Outcome:
    workings = project_workings(case)
    weights = constants.project_weights(case, workings)
    every_constant = constants.constants(case, weights)
    by_class = _by_class(every_constant)
    return Outcome(
        tables={
            outputs.RESULT.name: _result(by_class, case.settings["expansion_method"]),
            outputs.BY_YEAR.name: _by_year(case, every_constant),
            outputs.BY_CLASS.name: by_class,
            outputs.CONSTANTS.name: every_constant,
            outputs.PROJECT_WORKINGS.name: workings.astype({"year": int, "voltage_kv": int}),
            outputs.PROJECT_WEIGHTS.name: weights.astype({"voltage_kv": int}),
        },
        headlines=_headlines(case, by_class),
        reconciliations=[
            reconciliations.costs_repaid(case, workings),
            *reconciliations.constants_traced(case, weights, by_class),
        ],
    )


def _by_class(every_constant: pd.DataFrame) -> pd.DataFrame:
    columns = {"asset_class": [class_name(*asset) for asset in ASSET_CLASSES]}
    last_year = every_constant[every_constant["year"] == every_constant["year"].max()]
    for name, rows in last_year.groupby("method"):
        columns[f"{name}_gbp_per_mwkm"] = rows["constant_gbp_per_mwkm"].tolist()
        columns[f"{name}_factor"] = rows["factor"].tolist()
    return pd.DataFrame(columns)


def _by_year(case: Case, every_constant: pd.DataFrame) -> pd.DataFrame:
    years, start = constants.years_calculated(case), constants.starting_values(case)[0]
    columns = {"year": [years.start - 1, *years]}
    for name, rows in every_constant.iloc[:: len(ASSET_CLASSES)].groupby("method"):
        columns[f"{name}_gbp_per_mwkm"] = [start, *rows["constant_gbp_per_mwkm"]]
        if METHODS[name].smoothed:
            columns[f"{name}_unsmoothed_gbp_per_mwkm"] = [start, *rows["unsmoothed_gbp_per_mwkm"]]
    return pd.DataFrame(columns)


def _result(by_class: pd.DataFrame, method: str) -> pd.DataFrame:
    result = pd.DataFrame({"voltage_kv": VOLTAGES_KV})
    for figure in ("gbp_per_mwkm", "factor"):
        values = by_class[f"{method}_{figure}"].to_numpy()
        result[f"ohl_{figure}"], result[f"cable_{figure}"] = values.reshape(2, -1)
    return result


def _headlines(case: Case, by_class: pd.DataFrame) -> list[Headline]:
    chosen, year = case.settings["expansion_method"], constants.years_calculated(case)[-1]
    labels = {chosen: f"Expansion constant for {year}/{(year + 1) % 100:02} under {in_words(chosen)}"}
    labels |= {
        name: f"For comparison, {in_words(name)}" for name in constants.methods_calculated(case) if name != chosen
    }
    return [
        Headline(label, float(by_class[f"{name}_gbp_per_mwkm"][0]), inputs.PER_MWKM, 6)
        for name, label in labels.items()
    ]


MODEL = Model(
    name="expansion",
    title="TNUoS expansion constant",
    summary="The annual cost of carrying 1 MW over 1 km, for six asset classes, year by year, under the "
    "baseline method, CMP353, CMP315, CMP375 and CMP375 WACM2.",
    settings=inputs.SETTINGS,
    inputs=inputs.INPUTS,
    outputs=outputs.OUTPUTS,
    checks=CHECKS,
    calculate=calculate,
    examples={"expansion": example},
)
