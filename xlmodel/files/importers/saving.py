"""Writing an imported case, and its report beside it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from xlmodel.files.cases import is_workbook, save_inputs
from xlmodel.files.importers.report import Imported
from xlmodel.files.saving import replacing
from xlmodel.models import case_from_draft
from xlmodel.tables.problems import InputError


def refuse_overwriting(sources: Iterable[Path], target: Path) -> None:
    """Even with --force. A new case also replaces a folder's CSV files that have its tables' names."""
    for source in sources:
        places = [source, source.parent] if source.suffix.lower() == ".csv" else [source]
        if source.exists() and target.exists() and any(map(target.samefile, places)):
            raise InputError(f"writing to {target} could replace {source}, which is being imported; choose another -o")


def save_import(imported: Imported, target: Path, force: bool = False) -> tuple[Path, int]:
    """Returns where the report is, and how many problems stand between the case and a run."""
    save_inputs(imported.draft, target, force=force)
    report = target / "import-report.txt"
    if is_workbook(target):
        report = target.with_name(f"{target.stem}-{report.name}")
    with replacing([report]) as (scratch,):
        scratch.write_text(f"{imported.report}\n", encoding="utf-8-sig")
    try:
        case_from_draft(imported.draft)
    except InputError as error:
        return report, sum(not problem.warning for problem in error.problems)
    return report, 0
