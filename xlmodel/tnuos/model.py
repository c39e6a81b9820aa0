"""The TNUoS Transport and Tariff model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from xlmodel.tables.case import Case
from xlmodel.tables.model import Draft, Headline, Model, Outcome, Progress, no_progress
from xlmodel.tables.problems import Problem
from xlmodel.tnuos import history, hvdc, links, load_factors, network_checks, offshore, tariff_checks
from xlmodel.tnuos.declarations.inputs import INPUTS
from xlmodel.tnuos.declarations.option_outputs import OPTION_OUTPUTS
from xlmodel.tnuos.declarations.options import OPTIONS
from xlmodel.tnuos.declarations.outputs import OUTPUTS
from xlmodel.tnuos.declarations.settings import SETTINGS
from xlmodel.tnuos.expansion import for_tariffs as expansion
from xlmodel.tnuos.expansion_effect import effect_tables
from xlmodel.tnuos.report import output_tables
from xlmodel.tnuos.revenue import reconciliations, revenue
from xlmodel.tnuos.workings import Workings, work_out

MILLION = 1e6


def calculate(case: Case, progress: Progress = no_progress) -> Outcome:
    work = work_out(case)
    raised = revenue(case, work)
    tables = {**output_tables(case, work), "revenue": raised}
    agreements, warnings = list(reconciliations(case, work)), list(_warnings(work))
    if case.settings["security_study"] != "none":
        from xlmodel.tnuos.security import security_tables

        tables |= security_tables(case, work.transport, progress)
    if case.settings["zoning_study"]:
        from xlmodel.tnuos.zoning import zoning_tables

        tables |= zoning_tables(case, work)
    if derived := work.prices.expansion:
        tables |= {**derived.tables, **effect_tables(case, work)}
        agreements += derived.reconciliations
        warnings += derived.warnings
    headlines = list(_headlines(work, raised))
    if "security_fit" in tables:
        headlines.append(
            Headline("Derived security factor", tables["security_fit"]["derived_security_factor"], decimals=3)
        )
    return Outcome(tables, headlines, agreements, warnings, work)


def _headlines(work: Workings, raised: Mapping[str, float]) -> Iterator[Headline]:
    yield Headline("Revenue from generation", raised["generation_gbp"] / MILLION, "£m")
    yield Headline("Revenue from demand", raised["demand_gbp"] / MILLION, "£m")
    wider = work.charges.wider_gbp_per_kw[work.plant.pays]
    yield Headline("Highest wider tariff of a generator", wider.max(), "£/kW")
    yield Headline("Lowest wider tariff of a generator", wider.min(), "£/kW")
    if work.methodology.revenue_split == "cap":
        yield Headline("Generation adjustment", work.charges.adjustment_gbp_per_kw, "£/kW", 6)
        yield Headline("Demand residual", work.demand.residual_gbp / MILLION, "£m")
    else:
        yield Headline("Generation residual", work.charges.adjustment_gbp_per_kw, "£/kW", 6)
        yield Headline("Demand residual", work.demand.residual_gbp_per_kw, "£/kW", 6)
    yield Headline("Highest half-hourly demand tariff", work.demand.hh_gbp_per_kw.max(), "£/kW")
    if work.prices.expansion:
        yield Headline("Derived expansion constant", work.prices.expansion_constant_gbp_per_mwkm, "£/MWkm", 6)


def _warnings(work: Workings) -> Iterator[Problem]:
    if work.demand.residual_gbp < 0:
        message = (
            "the other charges raise more than the allowed revenue, so the demand residual is negative; "
            "check that the revenue is in pounds, not millions"
        )
        yield Problem(message, "settings", column="allowed_revenue_gbp", warning=True)


def _example() -> Draft:
    from xlmodel.tnuos.example import example

    return example()


MODEL = Model(
    name="tnuos",
    title="TNUoS Transport and Tariff model",
    summary=(
        "Transmission Network Use of System tariffs for generation and demand, from a DC load flow of the "
        "network, under today's methodology or any of five from CMP213."
    ),
    settings=(*SETTINGS, *expansion.SETTINGS),
    inputs=(*INPUTS, *OPTIONS, *expansion.INPUTS),
    outputs=(*OUTPUTS, *OPTION_OUTPUTS, *expansion.OUTPUTS),
    checks=tuple(
        rule
        for part in (network_checks, tariff_checks, hvdc, links, offshore, history, load_factors, expansion)
        for rule in part.CHECKS
    ),
    calculate=calculate,
    examples={"tnuos": _example},
)
