"""A workbook's list of sheets, its defined names and how it is calculated."""

from __future__ import annotations

from xlmodel.files.workbook.markup import is_on, local_name, relationship_id, unescaped
from xlmodel.files.workbook.package import SAVE_AS, Package
from xlmodel.tables.grid import EPOCH_1900, EPOCH_1904

# Libraries that cannot calculate, such as XlsxWriter, give this as the version of Excel that did.
LIBRARY_CALCULATION_ID = "124519"


class Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        with package.guarded():
            if "mimetype" in package:
                raise package.refusal(f"this is an OpenDocument file, whatever its name; {SAVE_AS}")
            self.part = package.links("", "officeDocument")[0].part
            if self.part.endswith(".bin"):
                raise package.refusal(f"this is an .xlsb workbook, whatever its name; {SAVE_AS}")
            self.root = package.tree(self.part)
            if local_name(self.root) != "workbook":
                raise package.refusal("this is not a workbook, whatever its name; check that it is the right file")
            links = {link.id: link for link in package.links(self.part)}
            sheets = {
                unescaped(sheet.get("name", "")): links.get(relationship_id(sheet))
                for sheet in self.root.iterfind("{*}sheets/{*}sheet")
            }
        self.worksheets = {name: link.part for name, link in sheets.items() if link and link.kind == "worksheet"}
        self.epoch = EPOCH_1904 if is_on(self._property("workbookPr", "date1904")) else EPOCH_1900

    @property
    def awaits_recalculation(self) -> bool:
        return (
            is_on(self._property("calcPr", "fullCalcOnLoad"))
            or self._property("calcPr", "calcCompleted") in ("0", "false")
            or (
                self._property("calcPr", "calcMode") == "manual"
                and self._property("calcPr", "calcOnSave") in ("0", "false")
            )
        )

    @property
    def never_calculated(self) -> bool:
        """Whether a formula's stored zero may be only a library's placeholder."""
        return self.awaits_recalculation and self._property("calcPr", "calcId") == LIBRARY_CALCULATION_ID

    def linked_part(self, kind: str) -> str | None:
        return next((link.part for link in self.package.links(self.part, kind)), None)

    def _property(self, element: str, name: str) -> str | None:
        found = self.root.find(f"{{*}}{element}")
        return None if found is None else found.get(name)
