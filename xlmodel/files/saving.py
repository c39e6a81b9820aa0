"""Replacing files so that a failure, a kill or a full disk leaves the old ones whole."""

from __future__ import annotations

import errno
import os
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from xlmodel.tables.problems import InputError

_PAUSES = (0.1, 0.3, 0.6)


@contextmanager
def replacing(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """Give a scratch path beside each target. Once all are written, each takes its target's place."""
    real = [target.resolve() for target in targets]  # a link stays a link
    scratch = [path.with_name(f".{path.name}.{os.getpid()}.tmp") for path in real]
    at = targets[0] if targets else Path()
    try:
        for at in real:
            at.parent.mkdir(parents=True, exist_ok=True)
            if at.exists():
                at.open("r+b").close()  # on Windows this fails while Excel has the file open
        yield scratch
        for at, written in zip(real, scratch, strict=True):
            with written.open("r+b") as file:
                os.fsync(file.fileno())
            if at.exists():
                shutil.copymode(at, written)
        for at, written in zip(real, scratch, strict=True):
            _replace(written, at)
    except OSError as error:
        raise InputError(f"{at.name} could not be saved: {_cause(error)}") from error
    finally:
        for path in scratch:
            with suppress(OSError):
                path.unlink()


def _replace(written: Path, target: Path) -> None:
    """On Windows a virus scanner or OneDrive may hold a new file for a moment."""
    for seconds in _PAUSES:
        with suppress(PermissionError):
            return os.replace(written, target)
        time.sleep(seconds)
    os.replace(written, target)


def _cause(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel or read-only; close it and try again, or save elsewhere with -o"
    if error.errno == errno.ENOSPC:
        return "the disk is full; free some space and try again"
    return f"{error.strerror or error}; check the path, or save elsewhere with -o"
