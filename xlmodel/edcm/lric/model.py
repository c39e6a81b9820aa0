"""The `lric` model. Its calculation is imported on demand, as it needs scipy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from xlmodel.edcm.lric.checks import CHECKS
from xlmodel.edcm.lric.example import example
from xlmodel.edcm.lric.inputs import INPUTS
from xlmodel.edcm.lric.outputs import OUTPUTS
from xlmodel.edcm.lric.settings import SETTINGS
from xlmodel.tables.model import Model, Outcome, Progress

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


def analyse(case: Case, progress: Progress) -> Outcome:
    from xlmodel.edcm.lric.calculation import calculate

    return calculate(case, progress)


MODEL = Model(
    name="lric",
    title="Long Run Incremental Cost (LRIC)",
    summary=(
        "Runs AC load flows on an EHV distribution network to find each node's Charge 1 and network use "
        "factors, as DCUSA Schedule 18 describes."
    ),
    settings=SETTINGS,
    inputs=INPUTS,
    outputs=OUTPUTS,
    checks=CHECKS,
    calculate=analyse,
    examples={"lric": example},
)
