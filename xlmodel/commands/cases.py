"""The commands run, check, new and convert."""

from __future__ import annotations

from pathlib import Path

import click

from xlmodel.commands.console import (
    PATH,
    force_option,
    out_option,
    progress_display,
    set_option,
    show_problems,
    show_results,
)
from xlmodel.tables.model import MODEL_NAMES, Draft
from xlmodel.tables.problems import InputError, raise_if_any


@click.command()
@click.argument("case", type=PATH)
@out_option
@set_option
@force_option
def run(case: Path, out: Path | None, settings: dict[str, str], force: bool) -> None:
    """Calculate a case.

    Without -o, a workbook's output sheets are regenerated in place, and a folder's results go
    to CASE/results.
    """
    from xlmodel import models
    from xlmodel.files.cases import is_workbook, load, save_results

    with progress_display() as progress:
        results = models.run(load(case, settings), progress=progress)
    target = save_results(results, case, out, force)
    show_results(results)
    note = " Your own formulas will update when Excel opens it." if is_workbook(target) else ""
    click.echo(f"Results are in {target}.{note}")


@click.command()
@click.argument("case", type=PATH)
@set_option
def check(case: Path, settings: dict[str, str]) -> None:
    """List every problem in the inputs, and calculate nothing."""
    from xlmodel.files.cases import load

    checked = load(case, settings)
    show_problems(checked.warnings)
    warnings = f" Warnings: {len(checked.warnings):,}." if checked.warnings else ""
    click.echo(f"No problems found in {case}.{warnings}")


@click.command()
@click.argument("model", type=click.Choice(MODEL_NAMES, case_sensitive=False))
@click.argument("book", type=PATH)
@click.option("--empty", is_flag=True, help="Leave the tables empty.")
@click.option("--example", metavar="NAME", help="Another of the model's examples, such as edcm-network.")
@force_option
def new(model: str, book: Path, empty: bool, example: str | None, force: bool) -> None:
    """Write a workbook filled with the example, ready to edit."""
    from xlmodel import models
    from xlmodel.files.cases import is_workbook, save_inputs

    examples = models.model_named(model).examples
    if example and example not in examples:
        raise InputError(f'there is no example "{example}"; choose from {", ".join(examples)}')
    draft = Draft(model) if empty else examples[example or model]()
    results = None if empty or not is_workbook(book) else models.run(models.case_from_draft(draft))
    save_inputs(draft, book, results, force)
    click.echo(f'Wrote {book}. Edit its inputs, then: xlmodel run "{book}"')


@click.command()
@click.argument("source", type=PATH)
@click.argument("target", type=PATH)
@force_option
def convert(source: Path, target: Path, force: bool) -> None:
    """Move inputs between a workbook and a CSV folder, without loss.

    The case need not be finished, but every cell that is filled in must be readable.
    """
    from xlmodel.files.cases import open_source, save_inputs
    from xlmodel.models import read_unchecked

    if target.exists() and source.exists() and target.samefile(source):
        raise InputError("the source and the target are the same; name another target")
    case, problems = read_unchecked(open_source(source))
    problems += case.located(p for p in case.reading_problems() if not p.unfinished)
    raise_if_any(problems)
    save_inputs(case.entered, target, force=force)
    show_problems(problems)
    click.echo(f"Wrote {target}.")


COMMANDS = (run, check, new, convert)
