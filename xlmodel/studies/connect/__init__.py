"""What a new connection would pay, and what it would do to others' charges."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.models import run
from xlmodel.studies import figures
from xlmodel.studies.connect.node_map import map_page
from xlmodel.studies.connect.pricing import KW_PER_MW, Pricing, Proposal, pounds
from xlmodel.studies.connect.proposals import TABLE, asked, proposals_for
from xlmodel.studies.figures import ANNUAL_CHARGE, POUNDS_A_YEAR, amount
from xlmodel.studies.report import failure_notes, new_warnings, note, run_warnings, study_results, warning_notes
from xlmodel.studies.variants import one_or_many, reconciled_run, tariffs_only
from xlmodel.studies.workers import Failure, for_each
from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Progress, no_progress
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Chart, Column, Kind, Table
from xlmodel.tables.values import as_text

MOST_CHARTED = 20


def connect(
    case: Case,
    type: str | None = None,
    size_mw: float | None = None,
    nodes: str | Sequence[str] = (),
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
    **details: Any,
) -> Results:
    """What a new generator or load would pay at each node, cheapest first. Each answer is a full run.

    With no `nodes`, every candidate is tried. `details` are further columns of the table `new_connection`,
    which describes the connection if no argument does.
    """
    if TABLE not in case.model.tables:
        raise InputError("this model sets no tariffs; use a tnuos or an edcm case, which may carry a network")
    described = {name: v for name, v in {"type": type, "size_mw": size_mw, **details}.items() if v is not None}
    places = [*one_or_many(nodes), *one_or_many(described.pop("node", None))]
    rows = asked(case, list(dict.fromkeys(map(as_text, places))), described)
    base = run(tariffs_only(case), progress=progress)
    pricing = _pricing(base)
    tried = proposals_for(case, rows, pricing)
    job = _Job(pricing, _annual_charges_gbp(base), base.warnings)
    answers = for_each(job, tried, "Connecting at each node", progress, workers, scheduler)
    failures = [(p["node"], a.reason) for p, a in zip(tried, answers, strict=True) if isinstance(a, Failure)]
    if len(failures) == len(tried):
        raise InputError(f'it cannot be connected at "{failures[0][0]}": {failures[0][1]}')

    ranking = _ranked(tried, answers)
    cheapest, table = tried[ranking.index[0]], _ranking_table(case, pricing)
    pages = [(table, ranking), _effects_page(base, run(pricing.connected(cheapest)), cheapest)]
    if "nodes" in case:
        pages += map_page(ranking, case["nodes"])
    caveats = dict.fromkeys(caveat for proposal in tried for caveat in pricing.caveats(proposal))
    warned = warning_notes([*zip(ranking["node"], ranking["warning"], strict=True)], table)
    notes = [*run_warnings(base), *map(note, caveats), *warned, *failure_notes(failures, table)]
    return study_results("connect", case, pages, _headlines(ranking.dropna(subset="rank")), warnings=notes)


def _pricing(base: Results) -> Pricing:
    if base.case.model.name == "tnuos":
        from xlmodel.studies.connect.tnuos import TnuosPricing

        return TnuosPricing(base)
    from xlmodel.studies.connect.edcm import EdcmPricing

    return EdcmPricing(base)


def _annual_charges_gbp(results: Results) -> np.ndarray:
    return next(family for family in figures.figures(results) if family.pays).values[:, 0]


@dataclass(frozen=True)
class _Job:
    pricing: Pricing
    before_gbp: np.ndarray  # of each generator or site
    known_warnings: Sequence[Problem]

    def __call__(self, proposal: Proposal) -> dict[str, Any]:
        results = reconciled_run(self.pricing.connected(proposal))
        change_gbp = _annual_charges_gbp(results)[: len(self.before_gbp)] - self.before_gbp
        priced = self.pricing.price(proposal, results)
        return priced | {
            "charge_gbp_per_kw": priced[ANNUAL_CHARGE.name] / (proposal["size_mw"] * KW_PER_MW),
            "others_change_gbp": change_gbp.sum(),
            "largest_rise_gbp": change_gbp.max(initial=0),
            "largest_fall_gbp": change_gbp.min(initial=0),
            "warning": new_warnings(results, self.known_warnings),
        }


def _ranked(tried: Sequence[Proposal], answers: Sequence[dict[str, Any] | Failure]) -> pd.DataFrame:
    """Indexed by position in `tried`. Charges equal to the penny share a rank."""
    frame = pd.DataFrame(
        {**proposal, **({"problem": answer.reason, "warning": ""} if isinstance(answer, Failure) else answer)}
        for proposal, answer in zip(tried, answers, strict=True)
    )
    frame["rank"] = frame[ANNUAL_CHARGE.name].round(2).rank(method="min")
    return frame.sort_values(["rank", "node"], kind="stable")


def _ranking_table(case: Case, pricing: Pricing) -> Table:
    others = "generator" if case.model.name == "tnuos" else "site"
    described = case.model.tables[TABLE]
    columns = (
        Column("node", Kind.NAME, "Node", "Where it would connect."),
        Column("rank", Kind.INTEGER, "Rank", "1 is the cheapest."),
        ANNUAL_CHARGE,
        Column("charge_gbp_per_kw", Kind.NUMBER, "Charge", "The annual charge over its size.", "£/kW", decimals=2),
        *pricing.columns,
        pounds(
            "others_change",
            f"Change for {others}s",
            f"What existing {others}s pay in all, after less before.",
        ),
        pounds("largest_rise", "Largest rise", f"In any one {others}'s charge."),
        pounds("largest_fall", "Largest fall", f"In any one {others}'s charge."),
        *(replace(each, meaning="As given or assumed.") for each in described.columns if each.name != "node"),
        Column("warning", Kind.TEXT, "Warning", "What its run warns of that the case's own does not."),
        Column("problem", Kind.TEXT, "Problem", "Why it could not be priced here."),
    )
    chart = Chart(
        "column",
        "The cheapest places to connect",
        "node",
        (ANNUAL_CHARGE.name,),
        "Node",
        POUNDS_A_YEAR,
        MOST_CHARTED,
    )
    meaning = "What it would pay at each node, cheapest first. Each row is a full run with it connected."
    return Table("connect_ranking", meaning, columns, charts=(chart,))


def _effects_page(base: Results, connected: Results, proposal: Proposal) -> tuple[Table, pd.DataFrame]:
    labels, values = figures.stacked([figures.figures(base), figures.figures(connected)])
    before, after = values.T
    columns = (
        *figures.LABELS,
        amount("before", "Before", "Without the connection."),
        amount("after", "After", "With it."),
        amount("change", "Change", "After less before."),
    )
    first, rows = labels.iloc[0], min(figures.leading_rows(labels), 30)
    chart = Chart("column", f"Change in: {first['figure']}", "name", ("change",), first["kind"], first["unit"], rows)
    meaning = f"Every tariff and charge without the connection, and with it at {proposal['node']}."
    frame = labels.assign(before=before, after=after, change=after - before)
    return Table("connect_effects", meaning, columns, charts=(chart,)), frame


def _headlines(priced: pd.DataFrame) -> list[Headline]:
    cheapest, dearest = priced.iloc[0], priced.iloc[-1]
    ends = {"At": cheapest} if len(priced) == 1 else {"Cheapest, at": cheapest, "Dearest, at": dearest}
    return [
        Headline("Connections priced", len(priced), decimals=0),
        *(Headline(f"{word} {row['node']}", row[ANNUAL_CHARGE.name], POUNDS_A_YEAR, 0) for word, row in ends.items()),
    ]
