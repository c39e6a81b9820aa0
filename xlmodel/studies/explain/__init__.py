"""Where a charge comes from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib import import_module

import pandas as pd

from xlmodel.models import run
from xlmodel.studies.explain.subjects import HOMES, subject_of_row, subjects_named
from xlmodel.studies.explain.tree import NEGLIGIBLE, Part, Tree
from xlmodel.studies.figures import POUNDS_A_YEAR
from xlmodel.studies.report import note, run_warnings, study_results
from xlmodel.studies.variants import tariffs_only
from xlmodel.studies.waterfall import Step, decimals_for, waterfall
from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Progress, Reconciliation, no_progress
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Chart, Column, Kind, Table
from xlmodel.tables.values import as_text

__all__ = ["explain", "subject_of_row"]

INDENT = "    "
CAUSES_CHARTED = 15


def explain(case: Case, name: str, kind: str | None = None, *, progress: Progress = no_progress) -> Results:
    """The charge of a generator, site, node, zone or band, as a tree of parts that add up to it.

    `kind`, such as "demand_zone", chooses between things that share a name.
    """
    subject, *namesakes = subjects_named(case, as_text(name), kind)
    module = import_module(f"{__name__}.{HOMES[case.model.name][subject.kind].module}")
    results = run(tariffs_only(case), progress=progress)
    trees: list[Tree] = getattr(module, subject.kind)(results, subject.row)
    noun, plural = ("Circuit", "circuits") if case.model.name == "tnuos" else ("Branch", "branches")
    pages = [_tree_page(trees, plural), _elements_page(trees[0]), *_causes_page(trees[0], noun, plural)]
    headlines = [Headline(tree.root.label, tree.root.amount, tree.unit, decimals_for(tree.unit)) for tree in trees]
    sums = [
        Reconciliation(
            f"{tree.root.label}: worst gap between a whole and its parts",
            tree.root.largest_gap,
            0.0,
            0.01 if tree.unit == POUNDS_A_YEAR else 1e-6,
            tree.unit,
        )
        for tree in trees
        if tree.root.parts
    ]
    notes = [
        note(f'"{name}" is also a {other.kind.replace("_", " ")}; for that, give the kind {other.kind}')
        for other in namesakes
        if subject.kind != "site"  # whose tree holds its location's charges
    ]
    return study_results("explain", case, pages, headlines, sums, [*run_warnings(results), *notes])


def _tree_page(trees: Sequence[Tree], plural: str) -> tuple[Table, pd.DataFrame]:
    decimals = 2 if trees[0].unit == POUNDS_A_YEAR else 6
    columns = (
        Column("item", Kind.TEXT, "Item", "Each is the sum of those indented beneath it."),
        Column("amount", Kind.NUMBER, "Amount", "Its part of the charge.", decimals=decimals),
        Column("unit", Kind.TEXT, "Unit", "The unit of the amount."),
        Column("figure", Kind.NUMBER, "Figure", "The tariff or length that gives the amount.", decimals=4),
        Column("figure_unit", Kind.TEXT, "Its unit", "The unit of the figure."),
        Column("formula", Kind.TEXT, "Formula", "How it is worked out."),
        Column("paragraph", Kind.TEXT, "Paragraph", "Where the methodology defines it."),
        Column("level", Kind.INTEGER, "Level", "How far down the tree it is. Filter on this to see less."),
    )
    rows = [
        (
            INDENT * level + part.label,
            part.amount,
            tree.unit,
            part.figure,
            part.unit,
            part.formula,
            part.paragraph,
            level,
        )
        for tree in trees
        for level, part in tree.root.pruned(plural).walk()
    ]
    table = Table("explain_tree", f"{trees[0].root.label}, from the whole down to its causes.", columns)
    return table, pd.DataFrame(rows, columns=[column.name for column in columns])


def _elements_page(tree: Tree) -> tuple[Table, pd.DataFrame]:
    steps = [Step(part.label, part.amount) for part in _elements(tree.root) if abs(part.amount) > NEGLIGIBLE]
    steps.append(Step("Total", tree.root.amount, is_total=True))
    return waterfall("explain_elements", f"{tree.root.label}, element by element.", tree.root.label, tree.unit, steps)


def _elements(root: Part) -> Iterator[Part]:
    """The parts one level down, or two where the first are only sums of tariffs."""
    for part in root.parts:
        is_sum = part.parts and not any(each.is_cause or each.unit == "km" for each in part.parts)
        yield from part.parts if is_sum else [part]


def _causes_page(tree: Tree, noun: str, plural: str) -> Iterator[tuple[Table, pd.DataFrame]]:
    amounts: dict[str, float] = defaultdict(float)
    for _, part in tree.root.walk():
        if part.is_cause:
            amounts[part.label] += part.amount
    ranked = sorted((row for row in amounts.items() if abs(row[1]) > NEGLIGIBLE), key=lambda row: -abs(row[1]))
    if ranked:
        meaning = "Over all the elements. It is negative where the flow is relieved."
        columns = (
            Column("name", Kind.NAME, noun, f"The {noun.lower()}."),
            Column("amount", Kind.NUMBER, "Amount", meaning, tree.unit, decimals=decimals_for(tree.unit)),
        )
        chart = Chart("bar", f"The {plural} that count most", "name", ("amount",), noun, tree.unit, CAUSES_CHARTED)
        meaning = f"{tree.root.label}, by the {plural} that cause it, largest first."
        yield (
            Table("explain_causes", meaning, columns, charts=(chart,)),
            pd.DataFrame(ranked, columns=["name", "amount"]),
        )
