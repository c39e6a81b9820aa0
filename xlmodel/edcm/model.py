"""The `edcm` model: from Charge 1, or from the network, to tariffs and bills."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from xlmodel.edcm import chain
from xlmodel.edcm.billing.bills import monthly_bills
from xlmodel.edcm.checks import locations, readings, shared_connections, system
from xlmodel.edcm.checks import network as network_checks
from xlmodel.edcm.checks import sites as site_checks
from xlmodel.edcm.checks.published import published_sides_differ
from xlmodel.edcm.declarations import bills, inputs, ldno, options, outputs
from xlmodel.edcm.declarations.aggregates import AGGREGATES
from xlmodel.edcm.declarations.settings import SETTINGS
from xlmodel.edcm.ldno import every_tariff_has_its_discounts, ldno_tariffs
from xlmodel.edcm.lric import for_tariffs as lric
from xlmodel.edcm.reports import sites, totals
from xlmodel.edcm.tariffs.calculation import TariffWorkings, calculate_tariffs
from xlmodel.tables.case import Case
from xlmodel.tables.model import Draft, Model, Outcome, Progress

if TYPE_CHECKING:
    import pandas as pd

    from xlmodel.edcm.lric.charge_tables import Workings as LricWorkings


@dataclass(frozen=True)
class Workings:
    tariffs: TariffWorkings
    locations: pd.DataFrame  # as typed, or as the network gives them
    network: Outcome | None  # the LRIC stage, if the case has a network

    @property
    def lric(self) -> LricWorkings | None:
        return self.network.workings if self.network else None


def calculate(case: Case, progress: Progress) -> Outcome:
    return price(case, lric.analyse(case, progress) if "nodes" in case else None)


def price(case: Case, network: Outcome | None) -> Outcome:
    """Everything after the load flows, which may have been solved for another case with the same network."""
    if network is None:
        return _tariff_stage(case, case["sites"], case["locations"], None)
    site_table, points = chain.sites_with_factors(case, network), chain.network_locations(network)
    priced = _tariff_stage(case, site_table, points, network)
    return Outcome(
        {**priced.tables, "network_locations": points, **network.tables},
        (*priced.headlines, *network.headlines),
        (*priced.reconciliations, *network.reconciliations),
        (*priced.warnings, *chain.warnings(case, site_table, points, network), *network.warnings),
        priced.workings,
    )


def _tariff_stage(case: Case, site_table: pd.DataFrame, points: pd.DataFrame, network: Outcome | None) -> Outcome:
    workings = calculate_tariffs(case, site_table, points)
    tables = {
        "tariffs": sites.tariffs(workings, case),
        "annual_charges": sites.annual_charges(workings, case),
        "revenue_recovery": totals.revenue_recovery(workings),
        "revenue_by_element": totals.revenue_by_element(workings),
        "aggregates": totals.aggregates(workings),
        "capacity_elements": sites.elements(workings, case, "capacity", outputs.CAPACITY_ELEMENTS),
        "fixed_elements": sites.elements(workings, case, "fixed", outputs.FIXED_ELEMENTS),
        "tariffs_unrounded": sites.tariffs_unrounded(workings),
        "site_workings": sites.site_workings(workings),
    }
    if "past_network_use_factors" in case:
        tables["caps_and_collars"] = totals.caps_and_collars(workings)
    if "cdcm_tariffs" in case:
        tables["ldno_tariffs"] = ldno_tariffs(case["cdcm_tariffs"], case["ldno_discounts"])
    if "half_hours" in case:
        tables["bills"] = monthly_bills(case, workings)
    return Outcome(
        tables,
        totals.headlines(workings),
        totals.reconciliations(workings),
        tuple(published_sides_differ(case, workings)),
        Workings(workings, points, network),
    )


def _example() -> Draft:
    from xlmodel.edcm.examples.tariffs import example

    return example()


def _network_example() -> Draft:
    from xlmodel.edcm.examples.network import example

    return example()


MODEL = Model(
    name="edcm",
    title="EDCM tariffs",
    summary="Use of system tariffs for sites connected at extra high voltage, under DCUSA Schedule 18.",
    settings=(*SETTINGS, *(replace(s, meaning=f"Only with a network. {s.meaning}") for s in lric.SETTINGS)),
    inputs=(*inputs.INPUTS, *options.INPUTS, *ldno.INPUTS, *bills.INPUTS, *lric.INPUTS),
    outputs=(
        outputs.TARIFFS,
        outputs.ANNUAL_CHARGES,
        outputs.REVENUE_RECOVERY,
        outputs.REVENUE_BY_ELEMENT,
        AGGREGATES,
        outputs.CAPACITY_ELEMENTS,
        outputs.FIXED_ELEMENTS,
        outputs.TARIFFS_UNROUNDED,
        outputs.SITE_WORKINGS,
        outputs.CAPS_AND_COLLARS,
        outputs.NETWORK_LOCATIONS,
        ldno.LDNO_TARIFFS,
        bills.BILLS,
        *lric.OUTPUTS,
    ),
    checks=(
        *system.CHECKS,
        *locations.CHECKS,
        *site_checks.CHECKS,
        *shared_connections.CHECKS,
        every_tariff_has_its_discounts,
        *readings.CHECKS,
        *lric.CHECKS,
        *network_checks.CHECKS,
    ),
    calculate=calculate,
    examples={"edcm": _example, "edcm-network": _network_example},
)
