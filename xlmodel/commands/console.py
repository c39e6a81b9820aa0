"""What the commands share: options, and showing results, problems and progress."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlmodel.tables.model import Progress
from xlmodel.tables.problems import Problem

if TYPE_CHECKING:
    from xlmodel.tables.results import Results

PATH = click.Path(path_type=Path)
SECONDS_BEFORE_PROGRESS = 1.0
SECONDS_BETWEEN_LOGGED_LINES = 5.0


def name_value_pairs(context: click.Context, option: click.Parameter, pairs: Sequence[str]) -> dict[str, str]:
    values = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise click.BadParameter(f'write "{pair}" as NAME=VALUE')
        if name.strip() in values:
            raise click.BadParameter(f'"{name.strip()}" is given twice; give it once')
        values[name.strip()] = value
    return values


set_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=name_value_pairs,
    help="Replace a setting for this run only. May be repeated.",
)
out_option = click.option("-o", "--out", type=PATH, metavar="OUT", help="Where to write the results.")
force_option = click.option("--force", is_flag=True, help="Replace the output even if that loses what it holds.")


def show_problems(problems: Sequence[Problem]) -> None:
    for problem in problems:
        click.echo(f"Warning: {problem}" if problem.warning else str(problem), err=True)
    faults = sum(not problem.warning for problem in problems)
    if faults > 1:
        click.echo(f"{faults:,} problems. Nothing was written.", err=True)


def show_results(results: Results) -> None:
    show_problems(results.warnings)
    figures = [f"{line.value:,.{line.decimals}f}" for line in results.headlines]
    label_width = max((len(line.label) for line in results.headlines), default=0)
    figure_width = max(map(len, figures), default=0)
    click.secho(results.case.model.title, bold=True)
    for line, figure in zip(results.headlines, figures, strict=True):
        click.echo(f"  {line.label:<{label_width}}  {figure:>{figure_width}} {line.unit}".rstrip())
    if results.reconciliations:
        holding = sum(item.holds for item in results.reconciliations)
        click.echo(f"{holding} of {len(results.reconciliations)} reconciliations agree.")


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Progress on standard error once a run proves long: one line redrawn, or a log's line now and then."""
    live = sys.stderr.isatty()
    due, width = 0.0, 0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal due, width
        due = due or time.monotonic() + SECONDS_BEFORE_PROGRESS  # loading the case is not counted
        if time.monotonic() >= due:
            due = time.monotonic() + (0.1 if live else SECONDS_BETWEEN_LOGGED_LINES)
            line = f"{stage}: {done:,} of {total:,}".ljust(width)
            width = len(line) if live else 0
            click.echo(f"\r{line}" if live else line, nl=not live, err=True)

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{' ' * width}\r", nl=False, err=True)
