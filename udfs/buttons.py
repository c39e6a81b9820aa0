"""The macro behind each ribbon button. VBA starts Python with a call of `press`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module

from xlwings import Book

from xlmodel.excel import native  # isort: split

from xlmodel.excel import actions, session, studies
from xlmodel.tables.model import MODEL_NAMES
from xlmodel.tables.problems import InputError
from xlmodel.tnuos.methodologies import METHODOLOGIES


def _later(module: str, name: str) -> Callable[..., None]:
    """Imported when pressed, so that Recalculate does not pay for every model."""
    return lambda *arguments: getattr(import_module(module, __package__), name)(*arguments)


# By the id of the control in ribbon.xml. A macro gets the workbook, and the reply if its control asks for one.
MACROS: dict[str, Callable[..., None]] = {
    "recalculate": actions.recalculate,
    "check": actions.check,
    **{f"new_{model}": partial(actions.new_model, model=model) for model in MODEL_NAMES},
    "new_edcm_network": partial(actions.new_model, model="edcm", example="edcm-network"),
    "explain": studies.explain,
    "compare_workbook": studies.compare_with_workbook,
    **{f"compare_{name}": partial(studies.compare_under, methodology=name) for name in METHODOLOGIES},
    "connect": studies.connect,
    "sweep": studies.sweep,
    "export": actions.export,
    "self_test": _later(".self_test", "run"),
    "help": _later(".help", "show"),
}


def press(*encoded: str) -> None:
    """The button, the workbook's name and any reply, each as the hexadecimal digits of its UTF-16."""
    button, book_name, *reply = (bytes.fromhex(word).decode("utf-16-be") for word in encoded)
    app = native.calling_app()
    if button not in MACROS:
        session.warn(app, "The add-in is out of date; close Excel and run: xlmodel addin install")
        return
    book: Book = app.books[book_name]
    try:
        MACROS[button](book, *reply)
    except InputError as error:
        actions.report(book, "Nothing was written.", error.problems)
