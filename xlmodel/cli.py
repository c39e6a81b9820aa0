"""The `xlmodel` command."""

from __future__ import annotations

import atexit
import gc
import io
import sys
from typing import Any

import click

from xlmodel.commands import addin, cases, imports, studies
from xlmodel.commands.console import show_problems
from xlmodel.tables.problems import InputError, Problem
from xlmodel.version import __version__

BAD_INPUT = 2


class _Commands(click.Group):
    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """As a whole process. Searching pandas' modules for garbage would take a fifth of a short run."""
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        return super().__call__(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # a Windows code page may lack a site name's letters
        try:
            return super().invoke(ctx)
        except InputError as error:
            show_problems(error.problems)
        except MemoryError:
            show_problems([Problem("the case needs more memory than is free; close other programs, or split it")])
        ctx.exit(BAD_INPUT)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="xlmodel")
def main() -> None:
    """Great Britain's electricity network charging models: TNUoS, EDCM and LRIC.

    A CASE or OUT is an .xlsx or .xlsm workbook, or a folder of CSV files.
    """


for command in (*cases.COMMANDS, *studies.COMMANDS, *imports.COMMANDS, *addin.COMMANDS):
    main.add_command(command)
