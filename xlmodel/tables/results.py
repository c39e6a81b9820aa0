"""Result tables with their declarations, ready for any writer, and the record of the run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import FORMAT_VERSION, Outcome
from xlmodel.tables.problems import Problem
from xlmodel.tables.schema import Column, Kind, Table
from xlmodel.tables.values import as_text
from xlmodel.version import __version__

RUN = Table(
    "run",
    "What produced these results, the headline figures, the reconciliations and any warnings.",
    (
        Column("section", Kind.TEXT, "Section", "Record, Headline, Reconciliation, Warning or Output."),
        Column("item", Kind.TEXT, "Item", "What the row is about."),
        Column("detail", Kind.TEXT, "Detail", "The fact, the warning, or whether the figures agree."),
        Column("value", Kind.NUMBER, "Value", "The figure calculated.", decimals=3),
        Column("expected", Kind.NUMBER, "Expected", "What it should equal.", decimals=3),
        Column("difference", Kind.NUMBER, "Difference", "Value less expected.", decimals=3),
        Column("unit", Kind.TEXT, "Unit", "The unit of the three figures."),
    ),
)


@dataclass(frozen=True)
class Page:
    """One output sheet or file. The table declares exactly the frame's columns, in order."""

    table: Table
    frame: pd.DataFrame


class Results(Mapping[str, pd.DataFrame]):
    """Output tables by name, with the run's `headlines`, `reconciliations` and `warnings`.

    A study names itself in `record_name`, so that its record stands beside the model's Run sheet.
    """

    def __init__(self, case: Case, outcome: Outcome, declared: Sequence[Table], record_name: str = RUN.name) -> None:
        self.case = case
        self.headlines = tuple(outcome.headlines)
        self.reconciliations = tuple(outcome.reconciliations)
        self.workings = outcome.workings
        self.record_name = record_name
        failed = [
            Problem(f"{item.label} does not reconcile: {item.value:,.3f} against {item.expected:,.3f} "
                    f"{item.unit}".rstrip(), warning=True)
            for item in self.reconciliations
            if not item.holds
        ]  # fmt: skip
        self.warnings = (*case.warnings, *case.located(outcome.warnings), *failed)
        self._time = datetime.now().astimezone()
        if undeclared := set(outcome.tables) - {table.name for table in declared}:
            raise KeyError(f"undeclared output tables: {sorted(undeclared)}")
        self._pages = {
            table.name: _page(table, outcome.tables[table.name]) for table in declared if table.name in outcome.tables
        }

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self._pages[name].frame

    def __iter__(self) -> Iterator[str]:
        return iter(self._pages)

    def __len__(self) -> int:
        return len(self._pages)

    def __repr__(self) -> str:
        return f"<{self.case.model.name} results: {', '.join(self)}>"

    def pages(self) -> list[Page]:
        """Everything to write: the record of the run, then each table."""
        record = pd.DataFrame(self._record(), columns=[column.name for column in RUN.columns])
        return [Page(replace(RUN, name=self.record_name), record), *self._pages.values()]

    def _record(self) -> list[dict[str, Any]]:
        facts = {
            "Model": self.case.model.title,
            "xlmodel version": __version__,
            "Format version": str(FORMAT_VERSION),
            "Calculated at": self._time.strftime("%Y-%m-%d %H:%M:%S UTC%z"),
            "Fingerprint of the inputs": self.case.fingerprint,
        }
        for name, value in self.case.overrides.items():
            facts[f"Set for this run: {name}"] = "its default" if value is None else as_text(value)
        rows: list[dict[str, Any]] = [
            {"section": "Record", "item": item, "detail": detail} for item, detail in facts.items()
        ]
        rows += [
            {"section": "Headline", "item": line.label, "value": line.value, "unit": line.unit}
            for line in self.headlines
        ]
        rows += [
            {
                "section": "Reconciliation",
                "item": item.label,
                "detail": "Agrees" if item.holds else "DOES NOT AGREE",
                "value": item.value,
                "expected": item.expected,
                "difference": item.value - item.expected,
                "unit": item.unit,
            }
            for item in self.reconciliations
        ]
        warnings = [(warning.place, warning.message) for warning in self.warnings] or [("", "None")]
        rows += [{"section": "Warning", "item": place, "detail": text} for place, text in warnings]
        return rows + [
            {"section": "Output", "item": page.table.title, "value": len(page.frame), "unit": "rows"}
            for page in self._pages.values()
        ]


def _page(table: Table, content: pd.DataFrame | Mapping[str, float]) -> Page:
    """Keep the declared columns that this run has, in their declared order."""
    declared = [column.name for column in table.items or table.columns]
    if undeclared := set(content.keys()) - set(declared):
        raise KeyError(f"undeclared in {table.name}: {sorted(map(str, undeclared))}")
    if not isinstance(content, pd.DataFrame):
        items = tuple(item for item in table.items if item.name in content)
        rows = [(i.name, i.label, float(content[i.name]), i.unit, i.paragraph) for i in items]
        frame = pd.DataFrame(rows, columns=[column.name for column in table.columns])
        return Page(replace(table, items=items), frame)
    present = [name for name in declared if name in content.columns]
    charts = [
        replace(chart, series=tuple(name for name in chart.series if name in present))
        for chart in table.charts
        if chart.x in present
    ]
    narrowed = replace(
        table,
        columns=tuple(table[name] for name in present),
        charts=tuple(chart for chart in charts if chart.series),
    )
    frame = content if list(content.columns) == present else content[present]
    return Page(narrowed, frame.reset_index(drop=True))
