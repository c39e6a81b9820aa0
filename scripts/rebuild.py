"""Rebuild the example workbooks and the generated pages of the manual: python -m scripts.rebuild"""

from __future__ import annotations

from pathlib import Path

from scripts.table_reference import model_reference
from xlmodel import models
from xlmodel.files.cases import save_inputs
from xlmodel.tables.model import MODEL_NAMES
from xlmodel_udfs import reference, showcase

ROOT = Path(__file__).resolve().parents[1]
WORKBOOKS, DOCS = ROOT / "workbooks", ROOT / "docs"


def generated_pages() -> dict[Path, str]:
    tables = {DOCS / "tables" / f"{name}.md": model_reference(models.model_named(name)) for name in MODEL_NAMES}
    return tables | {DOCS / "functions.md": reference.markdown()}


def main() -> None:
    for model in map(models.model_named, MODEL_NAMES):
        for name, example in model.examples.items():
            draft = example()
            save_inputs(draft, WORKBOOKS / f"{name}.xlsx", models.run(models.case_from_draft(draft)), force=True)
    showcase.write_workbook(WORKBOOKS / "functions.xlsx")
    for path, text in generated_pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
    print("Rebuilt workbooks/, docs/tables/ and docs/functions.md.")


if __name__ == "__main__":
    main()
