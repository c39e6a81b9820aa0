"""The import commands."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlmodel.commands.console import PATH, force_option

if TYPE_CHECKING:
    from xlmodel.files.importers.report import Imported

out_option = click.option("-o", "--out", type=PATH, metavar="OUT", required=True, help="The case to write.")


@click.group("import")
def import_group() -> None:
    """Make a case from files that you already have."""


@import_group.command()
@click.argument("book", type=PATH)
@out_option
@force_option
def edcm(book: Path, out: Path, force: bool) -> None:
    """Make an EDCM case from an industry EDCM workbook."""
    from xlmodel.files.importers.edcm import import_edcm

    _save(import_edcm(book), out, force)


@import_group.command()
@click.argument("file", type=PATH)
@out_option
@force_option
def network(file: Path, out: Path, force: bool) -> None:
    """Make an LRIC case from a pandapower or MATPOWER network."""
    from xlmodel.files.importers.network import import_network

    _save(import_network(file), out, force)


def _save(imported: Imported, out: Path, force: bool) -> None:
    from xlmodel.files.cases import save_inputs

    save_inputs(imported.draft, out, force=force)
    click.echo(f"{imported.report}\n\nWrote {out}.")


COMMANDS = (import_group,)
