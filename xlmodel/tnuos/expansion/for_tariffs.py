"""The expansion model as an optional part of a TNUoS case. It does nothing until a method is chosen."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import Check, Reconciliation, check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.expansion import inputs, outputs
from xlmodel.tnuos.expansion.methods import METHODS
from xlmodel.tnuos.expansion.model import MODEL, calculate

_METHOD = replace(
    inputs.METHOD,
    default=None,
    meaning="Derives the expansion constant and factors from projects. Blank uses those typed in.",
)


@dataclass(frozen=True)
class AppliedExpansion:
    constant_gbp_per_mwkm: float
    factors: pd.DataFrame  # voltage_kv, ohl_factor and cable_factor, at 400, 275 and 132 kV
    tables: Mapping[str, pd.DataFrame]
    warnings: Sequence[Problem]
    reconciliations: Sequence[Reconciliation]


def applied(case: Case) -> AppliedExpansion | None:
    """The constant and factors of the method and year that the case chooses, if it chooses one."""
    if case.settings[_METHOD.name] is None:
        return None
    outcome = calculate(case)
    tables = {name: pd.DataFrame(table) for name, table in outcome.tables.items()}
    result = tables[outputs.RESULT.name]
    return AppliedExpansion(
        float(result["ohl_gbp_per_mwkm"][0]),
        result[["voltage_kv", "ohl_factor", "cable_factor"]].astype(float),
        tables,
        outcome.warnings,
        outcome.reconciliations,
    )


@check(f"settings.{_METHOD.name}")
def _method_and_tables_go_together(case: Case) -> Iterator[Problem]:
    method = case.settings[_METHOD.name]
    if method is None:
        if any(table.name in case for table in inputs.INPUTS):
            message = f'the expansion tables are ignored; set "{_METHOD.name}" to use them'
            yield Problem(message, "settings", column=_METHOD.name, warning=True)
        return
    needs = f"the expansion method {in_words(method)} needs"
    unreadable = {(problem.table, problem.column) for problem in case.reading_problems() if not problem.warning}
    first_year = inputs.FIRST_YEAR.name
    if case.settings[first_year] is None and ("settings", first_year) not in unreadable:
        yield Problem(f'{needs} "{first_year}"; give it a value', "settings", column=first_year)
    for table in inputs.INPUTS:
        needed = bool(METHODS[method].works) if table is inputs.PROJECTS else not table.optional
        if needed and table.name not in case:
            yield Problem(f"{needs} this table; fill it in, or copy it from an expansion case", table.name)


def _once_chosen(rule: Check) -> Check:
    return Check(lambda case: rule.find_problems(case) if case.settings[_METHOD.name] else (), rule.needs)


SETTINGS = tuple(
    _METHOD if setting is inputs.METHOD else replace(setting, default=None) if setting.required else setting
    for setting in MODEL.settings
)
INPUTS = tuple(replace(table, optional=True) for table in MODEL.inputs)
OUTPUTS = MODEL.outputs
CHECKS = (_method_and_tables_go_together, *map(_once_chosen, MODEL.checks))
