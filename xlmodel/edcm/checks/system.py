"""Checks on the settings, the network levels, and the caps and collars."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.edcm.checks.rows import faults, first_of
from xlmodel.edcm.declarations.inputs import NETWORK_LEVELS
from xlmodel.edcm.tariffs.caps_and_collars import YEARS_AVERAGED, factor_limits
from xlmodel.edcm.tariffs.categories import ALL_LEVELS, EHV_LEVELS, GSP, SERVICE_LEVELS, levels_used
from xlmodel.edcm.tariffs.inputs import read_levels
from xlmodel.edcm.tariffs.shared_assets import asset_rate
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import listed

TABLE = NETWORK_LEVELS.name
# Each column's levels: where it is needed, and where else it may be filled in.
_APPLIES_TO = {
    "cdcm_assets_gbp": (ALL_LEVELS[1:], ()),
    "cdcm_max_load_kw": ((GSP, *EHV_LEVELS), ()),
    "loss_adjustment_factor": (EHV_LEVELS, (GSP,)),
    "diversity_allowance": (EHV_LEVELS, (GSP,)),
    "network_use_factor_cap": ((), EHV_LEVELS),
    "network_use_factor_collar": ((), EHV_LEVELS),
    "asset_rate_override_gbp_per_kw": ((), EHV_LEVELS),
}


def _row(case: Case, level: str) -> int:
    return case[TABLE]["level"].tolist().index(level)


@check("settings.cdcm_generation_2005_2010_kva", "settings.cdcm_generation_post_2010_kva")
def incentives_can_be_shared(case: Case) -> Iterator[Problem]:
    for incentive, capacity in (("gl", "2005_2010"), ("agpa", "post_2010")):
        name = f"cdcm_generation_{capacity}_kva"
        if case.settings[f"generation_incentive_{incentive}_gbp"] and case.settings[name] is None:
            message = f'"{name}" is needed to share generation_incentive_{incentive}_gbp; give it a value'
            yield Problem(message, "settings", column=name)


@check(f"{TABLE}.level")
def every_level_is_listed(case: Case) -> Iterator[Problem]:
    listed_levels = set(case[TABLE]["level"])
    if missing := [level for level in ALL_LEVELS if level not in listed_levels]:
        message = f"there is no row for {listed(missing, 11)}; add one for each, with zeros if the CDCM has none"
        yield Problem(message, TABLE, column="level")


@check(TABLE)
def levels_are_filled_in(case: Case) -> Iterator[Problem]:
    frame = case[TABLE]
    level = frame["level"].to_numpy()
    for name, (needed, allowed) in _APPLIES_TO.items():
        values, header = frame[name].to_numpy(), NETWORK_LEVELS[name].header
        yield from faults(np.isin(level, needed) & np.isnan(values), TABLE, name, f"{header} is blank; fill it in")
        message = f"{header} does not apply at this level, so it is ignored; clear it"
        yield from first_of(~np.isin(level, needed + allowed) & (values > 0), TABLE, name, message)
    at_gsp, losses = level == GSP, frame["loss_adjustment_factor"].to_numpy()
    message = "the loss adjustment factor at a GSP is always 1 (15.11); type 1"
    yield from faults(at_gsp & ~np.isnan(losses) & (losses != 1), TABLE, "loss_adjustment_factor", message)
    message = "the CDCM's load at GSPs shares the exit charges, so it cannot be 0; fill it in"
    yield from faults(at_gsp & (frame["cdcm_max_load_kw"].to_numpy() == 0), TABLE, "cdcm_max_load_kw", message)
    if (frame["cdcm_assets_gbp"].to_numpy()[~np.isin(level, (GSP, *SERVICE_LEVELS))] == 0).all():
        yield Problem("the CDCM has no network assets at all; fill them in", TABLE, column="cdcm_assets_gbp")


@check(TABLE, "sites.customer_category", "sites.import_capacity_kva")
def levels_in_use_have_a_rate(case: Case) -> Iterator[Problem]:
    levels, sites = read_levels(case), case["sites"]
    rates = asset_rate(levels.assets_gbp, levels.max_load_kw, 1.0, levels.asset_rate_override_gbp_per_kw)
    users = (sites["import_capacity_kva"].to_numpy() > 0) @ levels_used(sites["customer_category"].tolist())
    for at in np.flatnonzero(users & (rates == 0)):
        message = f"sites use {EHV_LEVELS[at]}, but the CDCM gives it an asset rate of 0; type a rate here"
        yield Problem(message, TABLE, _row(case, EHV_LEVELS[at]), "asset_rate_override_gbp_per_kw", warning=True)


@check("past_network_use_factors.year")
def three_past_years(case: Case) -> Iterator[Problem]:
    years = sorted(set(case["past_network_use_factors"]["year"]))
    if years and len(years) != YEARS_AVERAGED:
        too_few = len(years) < YEARS_AVERAGED
        cure = "add the others" if too_few else "keep the latest three, each spelt one way"
        message = f"18.7 averages three years, but the table has {listed(years)}; {cure}"
        yield Problem(message, "past_network_use_factors", column="year", warning=too_few)


@check(TABLE, "past_network_use_factors")
def limits_are_known(case: Case) -> Iterator[Problem]:
    levels = read_levels(case)
    limits = factor_limits(levels, case["past_network_use_factors"])
    for name, used, calculated, side in (
        ("collar", limits.collar, limits.calculated_collar, "below"),
        ("cap", limits.cap, limits.calculated_cap, "above"),
    ):
        column = f"network_use_factor_{name}"
        for level, limit, from_past in zip(EHV_LEVELS, used, calculated, strict=True):
            if np.isnan(limit):
                message = f"the {name} is blank; type it, or give Past network use factors {side} 1 at this level"
                yield Problem(message, TABLE, _row(case, level), column)
            elif abs(limit - from_past) > 0.0005:
                message = f"this {name} replaces the past factors' {from_past:.3f}; clear it to use theirs"
                yield Problem(message, TABLE, _row(case, level), column, warning=True)
    for at in np.flatnonzero(limits.collar > limits.cap):
        message = f"the collar of {limits.collar[at]:g} is above the cap of {limits.cap[at]:g}; correct one of them"
        yield Problem(message, TABLE, _row(case, EHV_LEVELS[at]), "network_use_factor_collar")


CHECKS = (
    incentives_can_be_shared,
    every_level_is_listed,
    levels_are_filled_in,
    levels_in_use_have_a_rate,
    three_past_years,
    limits_are_known,
)
