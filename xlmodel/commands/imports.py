"""The import commands."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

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

    _save(import_edcm(book), [book], out, force)


def _year(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    from xlmodel.files.importers.etys.sheets import charging_year

    if (year := charging_year(text)) is None:
        raise click.BadParameter(f'"{text}" is not a charging year; write it as 2026 or 2026/27')
    return year


@import_group.command()
@click.argument("appendix_b", type=PATH)
@out_option
@click.option("--year", callback=_year, metavar="YEAR", help="The charging year, such as 2026 or 2026/27.")
@click.option("--demand", type=PATH, metavar="APPENDIX_G", help="Appendix G, for each node's demand.")
@click.option("--tec", type=PATH, metavar="REGISTER", help="The TEC register, for the generators.")
@click.option("--zones", type=PATH, metavar="FILE", help="Your table of sites or nodes, and their zones.")
@click.option("--generators", type=PATH, metavar="FILE", help="Your table of generators and their nodes.")
@click.option("--base", type=PATH, metavar="CASE", help="A TNUoS case, for all that the other files lack.")
@click.option("--omit-unmatched", is_flag=True, help="Leave out generation and demand that has no node.")
@click.option("--nearest-zones", is_flag=True, help="Give a node with no zone that of its nearest neighbour.")
@force_option
def etys(appendix_b: Path, out: Path, force: bool, **options: Any) -> None:
    """Make a TNUoS case from NESO's published files.

    APPENDIX_B is that of the Electricity Ten Year Statement, as downloaded.
    """
    from xlmodel.files.importers.etys.case import import_etys

    sources = [appendix_b, *(value for value in options.values() if isinstance(value, Path))]
    _save(import_etys(appendix_b, **options), sources, out, force)


@import_group.command()
@click.argument("file", type=PATH)
@out_option
@force_option
def network(file: Path, out: Path, force: bool) -> None:
    """Make an LRIC case from a pandapower or MATPOWER network."""
    from xlmodel.files.importers.network import import_network

    _save(import_network(file), [file], out, force)


def _save(imported: Imported, sources: list[Path], out: Path, force: bool) -> None:
    from xlmodel.files.importers.report import ITEMS_ON_SCREEN
    from xlmodel.files.importers.saving import refuse_overwriting, save_import

    refuse_overwriting(sources, out)
    report_path, problem_count = save_import(imported, out, force)
    click.echo(f"{imported.report.text(ITEMS_ON_SCREEN)}\n\nWrote {out}. The whole report is in {report_path}.")
    if problem_count:
        click.echo(f'It is not ready to run. To list what it needs ({problem_count:,}): xlmodel check "{out}"')
    else:
        click.echo(f'It passes its checks. Read the report, then: xlmodel run "{out}"')


COMMANDS = (import_group,)
