"""The addin commands: build, install, uninstall and doctor."""

from __future__ import annotations

from pathlib import Path

import click

from xlmodel.commands.console import PATH
from xlmodel.tables.problems import InputError


@click.group()
def addin() -> None:
    """The Excel add-in: a ribbon tab and cell functions."""


@addin.command()
@click.option("-o", "--out", type=PATH, required=True, metavar="FILE", help="The .xlam file to write.")
def build(out: Path) -> None:
    """Write the add-in to a file, without installing it."""
    from xlmodel.excel.addin.build import addin_bytes
    from xlmodel.files.saving import replacing

    if out.suffix.lower() != ".xlam":
        raise InputError(f"{out.name} is not an add-in's name; end it with .xlam")
    with replacing([out]) as (scratch,):
        scratch.write_bytes(addin_bytes())
    click.echo(f"Wrote {out}.")


@addin.command()
def install() -> None:
    """Install the add-in for this user and this Python. Run it again after an upgrade."""
    from xlmodel.excel.addin import doctor, profile

    user = profile.current_profile()
    for path in profile.install(user):
        click.echo(f"Wrote {path}")
    click.echo("Compiling, so that the buttons start quickly...", err=True)
    profile.precompile()
    for finding in doctor.examine(user):
        if finding.fault:
            click.echo(f"Warning: {finding.subject}: {finding.fault}", err=True)
    click.echo("Restart Excel, then press Self-test on the xlmodel tab.")


@addin.command()
def uninstall() -> None:
    """Remove the add-in. Workbooks are not touched."""
    from xlmodel.excel.addin import profile

    removed = profile.uninstall(profile.current_profile())
    click.echo("\n".join(f"Removed {path}" for path in removed) or "The add-in was not installed.")


@addin.command()
def doctor() -> None:
    """Say what is wrong with the installation, and the cure."""
    from xlmodel.excel.addin.doctor import examine
    from xlmodel.excel.addin.profile import current_profile

    faults = 0
    for finding in examine(current_profile()):
        faults += bool(finding.fault)
        click.echo(f"PROBLEM  {finding.subject}: {finding.fault}" if finding.fault else f"ok       {finding.subject}")
    if faults:
        raise InputError("The add-in will not work fully until each problem above is put right.")
    click.echo("No problems found. To try Excel itself, press Self-test on the xlmodel tab.")


COMMANDS = (addin,)
