"""The commands explain, compare, connect and sweep."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import xlmodel
from xlmodel.commands.console import (
    PATH,
    force_option,
    name_value_pairs,
    out_option,
    progress_display,
    set_option,
    show_results,
)

if TYPE_CHECKING:
    from xlmodel.tables.results import Results

ROWS_SHOWN = 10
_WHERE = "Without -o, the sheets join the case's workbook, or the files go to CASE/results."


def _study(command: Callable[..., None]) -> click.Command:
    for option in (force_option, set_option, out_option):
        command = option(command)
    return click.command(epilog=_WHERE)(command)


def _in_parallel(command: Callable[..., None]) -> Callable[..., None]:
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
    workers = click.option("--workers", type=int, metavar="N", help="How many local cores to use. The default is all.")
    return workers(scheduler(command))


def _save(results: Results, case: Path, out: Path | None, force: bool) -> None:
    from xlmodel.files.cases import save_results

    click.echo(f"Results are in {save_results(results, case, out, force)}.")


def _show_rows(labels: list[str], figures: list[str], units: list[str]) -> None:
    label_width, figure_width = max(map(len, labels)), max(map(len, figures))
    for label, figure, unit in zip(labels, figures, units, strict=True):
        click.echo(f"  {label:<{label_width}}  {figure:>{figure_width}} {unit}")


@_study
@click.argument("case", type=PATH)
@click.argument("name")
@click.option("--kind", help="What NAME is, if two things share it: demand_zone, say, or node.")
def explain(case: Path, name: str, kind: str | None, out: Path | None, settings: dict[str, str], force: bool) -> None:
    """Show where a charge comes from.

    NAME is that of a generator, site, node or zone.
    """
    with progress_display() as progress:
        results = xlmodel.explain(xlmodel.load(case, settings), name, kind, progress=progress)
    show_results(results)
    tree = results["explain_tree"]
    click.echo()
    places = [2 if unit == "£/year" else 4 for unit in tree["unit"]]
    figures = [f"{amount:z,.{decimals}f}" for amount, decimals in zip(tree["amount"], places, strict=True)]
    _show_rows([item.replace("    ", "  ") for item in tree["item"]], figures, tree["unit"].tolist())
    _save(results, case, out, force)


@_study
@click.argument("before", type=PATH, metavar="CASE")
@click.argument("after", type=PATH, metavar="[CASE]", required=False)
@click.option("--name", help="The generator, site or zone to draw the waterfall for.")
def compare(
    before: Path,
    after: Path | None,
    name: str | None,
    out: Path | None,
    settings: dict[str, str],
    force: bool,
) -> None:
    """Show what moved from the first case to the second, and why.

    --set changes the second case alone, which also takes the results. Name one case to compare it
    with itself under those settings, such as --set methodology=cmp213_original.
    """
    if after is None and not settings:
        raise click.UsageError("name a second case, or change the first with --set")
    after = after or before
    with progress_display() as progress:
        cases = _loaded(before, {}), _loaded(after, settings)
        results = xlmodel.compare(*cases, name, progress=progress)
    show_results(results)
    _save(results, after, out, force)


def _loaded(path: Path, settings: dict[str, str]) -> xlmodel.Case:
    """Two cases have sheets of the same names, so a problem must say whose it is."""
    try:
        return xlmodel.load(path, settings)
    except xlmodel.InputError:
        click.echo(f"In {path}:", err=True)
        raise


@_study
@click.argument("case", type=PATH)
@click.option("--type", help="load, or a type of generator, such as intermittent or conventional.")
@click.option("--mw", "size_mw", metavar="MW", help="Its size.")
@click.option(
    "--node",
    "nodes",
    multiple=True,
    metavar="NODE",
    help="Where. May be repeated; the default is everywhere.",
)
@click.option("--load-factor", metavar="SHARE", help="Such as 45%. The default is the mean of its type.")
@click.option(
    "--with",
    "details",
    multiple=True,
    metavar="NAME=VALUE",
    callback=name_value_pairs,
    help="Any other column of the New connection table, such as band=EHV2. May be repeated.",
)
@_in_parallel
def connect(
    case: Path,
    details: dict[str, str],
    out: Path | None,
    settings: dict[str, str],
    force: bool,
    **options: Any,
) -> None:
    """Price a new generator or load at one node or at every one.

    Without --type and --mw, the case's New connection table describes it.
    """
    for name in details.keys() & {"case", "nodes", "workers", "scheduler", "progress"}:
        raise click.BadParameter(f'"{name}" is not a column of the New connection table', param_hint="--with")
    given: dict[str, Any] = details | {name: value for name, value in options.items() if value is not None}
    with progress_display() as progress:
        given["progress"] = progress
        results = xlmodel.connect(xlmodel.load(case, settings), **given)
    show_results(results)
    cheapest = results["connect_ranking"].dropna(subset="rank")[:ROWS_SHOWN]
    if len(cheapest) > 1:
        click.echo("The cheapest:")
        charges = [f"{charge:z,.0f}" for charge in cheapest["annual_charge_gbp"]]
        _show_rows(cheapest["node"].tolist(), charges, ["£/year"] * len(charges))
    _save(results, case, out, force)


@_study
@click.argument("case", type=PATH)
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=A,B,C",
    callback=name_value_pairs,
    help="Values for a setting, a planned project, year or demand_scale. Repeat it for a grid.",
)
@click.option("--draws", type=int, metavar="N", help="Monte Carlo draws for each scenario.")
@click.option("--seed", type=int, metavar="N", help="The same seed gives the same draws.")
@click.option("--name", help="The generator, site or zone to draw the fan chart for.")
@_in_parallel
def sweep(
    case: Path, vary: dict[str, str], out: Path | None, settings: dict[str, str], force: bool, **options: Any
) -> None:
    """Run many scenarios, and give P10, P50 and P90.

    Without --vary, the scenarios are those of the case's Sweep scenarios table.
    """
    grid = {name: _separate_values(name, values) for name, values in vary.items()}
    with progress_display() as progress:
        results = xlmodel.sweep(xlmodel.load(case, settings), grid, **options, progress=progress)
    show_results(results)
    _save(results, case, out, force)


def _separate_values(name: str, values: str) -> list[str]:
    """A comma within a figure would otherwise make several small ones."""
    separate = values.split(",")
    thousands = r"\d{3}(\.\d*)?" if "£" in values or name.endswith("_gbp") else r"0\d\d(\.\d*)?"
    if any(re.fullmatch(thousands, value) for value in separate[1:]):
        message = f'commas separate the values of "{name}"; write each with none, as in 4500000,5000000'
        raise click.BadParameter(message, param_hint="--vary")
    return separate


COMMANDS = (explain, compare, connect, sweep)
