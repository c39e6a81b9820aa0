"""Deciding what a workbook of results starts from, so that no one's work is lost, and saving it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from pathlib import Path

from xlmodel.files.saving import replacing
from xlmodel.files.workbook import markers
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.formula_warnings import formula_warnings
from xlmodel.files.workbook.markup import serialised
from xlmodel.files.workbook.outputs import reclaim_lapsed, write_pages
from xlmodel.files.workbook.package_editor import PackageEditor
from xlmodel.models import read_case
from xlmodel.tables.grid import Unreadable
from xlmodel.tables.model import MODEL_NAMES, Draft, Model
from xlmodel.tables.problems import InputError
from xlmodel.tables.results import RUN, Page, Results
from xlmodel.tables.spelling import squashed


def create(path: Path, model: Model, draft: Draft, pages: Sequence[Page]) -> None:
    from xlmodel.files.workbook.creating import new_book, unused_tables

    _refuse_if_open(path)
    book = new_book(path.name, model, draft, is_example=bool(pages))
    if pages:
        write_pages(book, pages, [table.title for table in unused_tables(model, draft)], force=False)
    _save(book, path)


def write_results(results: Results, source: Path | None, target: Path, force: bool) -> None:
    _refuse_if_open(target)
    in_place = source is not None and target.exists() and source.exists() and target.samefile(source)
    book = _open(target) if in_place else _worth_keeping(target, results, force)
    is_copy = book is None and results.record_name == RUN.name
    book = book or _starting_point(results, source, target)
    case = results.case
    with book.package.guarded():
        unused = [table.title for table in case.model.inputs if table.name not in case]
        if results.record_name == RUN.name:
            reclaim_lapsed(book, [table for table in case.model.outputs if table.name not in results])
        pages = results.pages()
        if warnings := formula_warnings(book, pages):
            results.warnings = (*results.warnings, *warnings)
            pages = results.pages()
        write_pages(book, pages, unused, force)
        _save(book, target, is_copy)


def _open(path: Path) -> BookEditor:
    return BookEditor(PackageEditor.open(path))


def _starting_point(results: Results, source: Path | None, target: Path) -> BookEditor:
    if source and results.record_name == RUN.name:
        return _open(source)
    from xlmodel.files.workbook.creating import new_book, new_study_book

    if results.record_name == RUN.name:
        return new_book(target.name, results.case.model, results.case.entered)
    return new_study_book(target.name, results)


def _worth_keeping(target: Path, results: Results, force: bool) -> BookEditor | None:
    """The workbook at `target` if the results can join it, or None if it may be replaced."""
    if not target.exists() or not target.stat().st_size:
        return None
    try:
        book = _open(target)
        if results.record_name != RUN.name or not _holds_a_case(book):
            return book
    except InputError as error:
        if force:
            return None
        raise InputError(f"{error}; or add --force to replace the file") from error
    if book.names.get(markers.COPY) == _digest(book):
        return None
    if _has_the_same_inputs(book, results):
        return book
    if force:
        return None
    raise InputError(
        f"{target.name} holds other inputs and may hold your own work, which would be lost; "
        "choose another name, or add --force to replace it"
    )


def _holds_a_case(book: BookEditor) -> bool:
    """A sheet of the user's may be called Settings too, but would not name one of our models."""
    sheets = [name for name in book.worksheets if squashed(name) == "settings"]
    for row in (row for name in sheets for row in book.reader.grid(name).rows):
        words = {squashed(cell) for cell in row if isinstance(cell, str)}
        if "model" in words and (words & set(MODEL_NAMES) or any(isinstance(c, Unreadable) for c in row)):
            return True
    return bool(sheets) and markers.INDEX in book.names


def _has_the_same_inputs(book: BookEditor, results: Results) -> bool:
    try:
        return read_case(book.reader.source(), results.case.overrides).fingerprint == results.case.fingerprint
    except InputError:
        return False


def _digest(book: BookEditor) -> str:
    """Of everything in the workbook but the name that records it, which is removed."""
    book.define(markers.COPY, None)
    checksums = book.package.checksums()
    del checksums[book.part.lower()]
    content = repr(sorted(checksums.items())).encode() + serialised(book.root)
    return f'"{hashlib.sha256(content).hexdigest()[:16]}"'


def _save(book: BookEditor, path: Path, is_copy: bool = False) -> None:
    book.allow_macros(path.suffix.lower() == ".xlsm")
    book.define(markers.COPY, _digest(book) if is_copy else None)
    with replacing([path]) as (scratch,):
        book.package.save(scratch)


def _refuse_if_open(path: Path) -> None:
    """Excel on a Mac or a shared drive, and LibreOffice, mark an open file without locking it."""
    real = path.resolve()
    for program, name in (("Excel", f"~${real.name}"), ("LibreOffice", f".~lock.{real.name}#")):
        if real.is_file() and real.with_name(name).exists():
            raise InputError(
                f"{path.name} is open in {program}; close it and try again, or save elsewhere with -o. "
                f'If no one has it open, delete the hidden file "{name}" beside it'
            )
