"""Borrowing Excel's settings while a button works, and speaking to the user."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from xlwings import App, Book, Sheet

from xlmodel.excel import native
from xlmodel.tables.model import Progress
from xlmodel.tables.problems import Problem

TITLE = "xlmodel"
SECONDS_BETWEEN_UPDATES = 0.25
PROBLEMS_IN_A_MESSAGE = 6


@contextmanager
def _borrowed(app: App, **settings: Any) -> Iterator[None]:
    """Each setting is put back, even if the work or another's restoring fails."""
    with ExitStack() as restore:
        for name, value in settings.items():
            restore.callback(setattr, app, name, getattr(app, name))
            setattr(app, name, value)
        yield


@contextmanager
def status_bar(app: App) -> Iterator[Progress]:
    due, last_stage = 0.0, ""

    def show(stage: str, done: int, total: int) -> None:
        nonlocal due, last_stage
        if stage != last_stage or time.monotonic() >= due:
            due, last_stage = time.monotonic() + SECONDS_BETWEEN_UPDATES, stage
            app.status_bar = f"{TITLE}: {stage}" + (f", {done:,} of {total:,}" if total > 1 else "")

    try:
        yield show
    finally:
        app.status_bar = False  # hands it back to Excel


@contextmanager
def paused(app: App) -> Iterator[None]:
    """No drawing, calculating or event macros while sheets are half written."""
    with _borrowed(app, screen_updating=False, enable_events=False, calculation="manual"):
        yield


@contextmanager
def same_sheet_showing(book: Book) -> Iterator[None]:
    """Adding a sheet, or freezing its panes, brings it to the front."""
    showing = native.active_sheet_name(book)
    is_worksheet = showing in book.sheet_names  # a chart sheet is not
    if is_worksheet:
        native.show(book.sheets[showing])  # Excel refuses to change a table while sheets are grouped
    try:
        yield
    finally:
        if is_worksheet:
            native.show(book.sheets[showing])


def bring_formulas_up_to_date(app: App) -> None:
    if app.calculation == "manual":
        app.calculate()


def is_visible(sheet: Sheet) -> bool:
    """Windows says 2 of a sheet that only a macro can show."""
    return sheet.visible in (True, -1)


def tell(app: App, message: str) -> None:
    app.alert(message, TITLE, mode="info")


def warn(app: App, opening: str, problems: Sequence[Problem] = ()) -> None:
    ordered = sorted(problems, key=lambda problem: problem.warning)
    lines = [f"Warning: {p}" if p.warning else str(p) for p in ordered[:PROBLEMS_IN_A_MESSAGE]]
    if len(problems) > PROBLEMS_IN_A_MESSAGE:
        lines.append(f"There are {len(problems) - PROBLEMS_IN_A_MESSAGE:,} more.")
    app.alert("\n\n".join(filter(None, [opening, *lines])), TITLE, mode="critical")


def agrees(app: App, question: str) -> bool:
    return bool(app.alert(question, TITLE, buttons="yes_no") == "yes")
