"""Warnings about published tariffs that no longer fit their sites. They need the calculated tariffs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.edcm.checks.rows import first_of
from xlmodel.edcm.tariffs.calculation import TariffWorkings
from xlmodel.edcm.tariffs.charge_1 import rows_of
from xlmodel.edcm.tariffs.inputs import numbers
from xlmodel.tables.case import Case
from xlmodel.tables.problems import Problem

TABLE = "published_tariffs"


def published_sides_differ(case: Case, workings: TariffWorkings) -> Iterator[Problem]:
    """A site that has gained or lost its import or its export since publication."""
    if TABLE not in case:
        return
    sites = workings.sites
    site = rows_of(case[TABLE]["site"].to_numpy(), case["sites"]["site"])
    for side, has_tariff in ((workings.imports, sites.has_import), (workings.exports, sites.has_export)):
        rates = vars(side.rounded)
        published = numbers(case[TABLE], *(f"{side.name}_{name}" for name in rates)).any(axis=1)
        calculated = np.any(list(rates.values()), axis=0)[site]
        column = f"{side.name}_fixed_p_per_day"
        message = (
            f"the site has an {side.name} tariff, but its published {side.name} rates are all 0, so it is neither "
            f"charged nor credited; if its {side.name} is new, type the rates from Tariffs unrounded here, rounded"
        )
        yield from first_of(calculated & ~published, TABLE, column, message)
        message = (
            f"the site has no {side.name} tariff, so these {side.name} rates are ignored; set them to 0, or check "
            f"its {side.name} capacity in Sites"
        )
        yield from first_of(published & ~has_tariff[site], TABLE, column, message)
