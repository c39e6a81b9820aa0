"""LDNOs' tariffs for their CDCM customers (24, 25)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.edcm.declarations.ldno import COMPONENTS
from xlmodel.edcm.tariffs.arithmetic import Values, round_half_away
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import listed


def capped_discount(discount: Values) -> Values:
    """25.2: no discount is more than 100%."""
    return np.minimum(discount, 1.0)


def discounted_rate(all_the_way_rate: Values, discount: Values, adders: Values = 0.0) -> Values:
    """25.2 to 25.4: one component. The two pass-through adders join a fixed charge undiscounted."""
    return all_the_way_rate * (1 - capped_discount(discount)) + adders


def ldno_tariffs(cdcm: pd.DataFrame, discounts: pd.DataFrame) -> pd.DataFrame:
    """Every CDCM tariff at every boundary level that has discounts."""
    levels = discounts["boundary_level"].tolist()
    by_level_and_group = dict(
        zip(zip(levels, discounts["end_user_group"], strict=True), discounts["discount"], strict=True)
    )
    levels = list(dict.fromkeys(levels))
    groups = cdcm["end_user_group"].tolist()
    discount = np.array([[by_level_and_group[level, group] for group in groups] for level in levels])
    adders = (cdcm["supplier_of_last_resort_p_per_day"] + cdcm["eligible_bad_debt_p_per_day"]).to_numpy()
    columns = {
        "boundary_level": np.repeat(levels, len(cdcm)),
        "tariff": cdcm["tariff"].tolist() * len(levels),
        "discount": capped_discount(discount).ravel(),
    }
    for component in COMPONENTS:
        added = adders if component.name == "fixed_p_per_day" else 0.0
        rate = discounted_rate(cdcm[component.name].to_numpy(), discount, added)
        columns[component.name] = round_half_away(rate, component.decimals or 0).ravel()
    return pd.DataFrame(columns)


@check("cdcm_tariffs.end_user_group", "ldno_discounts.end_user_group", "ldno_discounts.boundary_level")
def every_tariff_has_its_discounts(case: Case) -> Iterator[Problem]:
    if "cdcm_tariffs" not in case:
        if "ldno_discounts" in case:
            message = "there are no tariffs to discount, so this table is ignored; fill in CDCM tariffs"
            yield Problem(message, "ldno_discounts", warning=True)
        return
    if "ldno_discounts" not in case:
        yield Problem("these tariffs have no discounts; fill in LDNO discounts", "cdcm_tariffs")
        return
    discounts = case["ldno_discounts"]
    given = set(zip(discounts["boundary_level"], discounts["end_user_group"], strict=True))
    levels, groups = (
        dict.fromkeys(discounts["boundary_level"]),
        case["cdcm_tariffs"]["end_user_group"].tolist(),
    )
    for group in dict.fromkeys(groups):
        if missing := [level for level in levels if (level, group) not in given]:
            message = f'"{group}" has no discount at {listed(missing)}; add it to LDNO discounts'
            yield Problem(message, "cdcm_tariffs", groups.index(group), "end_user_group")
