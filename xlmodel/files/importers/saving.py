"""Writing an imported case, and its report beside it."""

from __future__ import annotations

from pathlib import Path

from xlmodel.files.cases import is_workbook, save_inputs
from xlmodel.files.importers.report import Imported
from xlmodel.files.saving import replacing
from xlmodel.models import case_from_draft
from xlmodel.tables.problems import InputError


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
