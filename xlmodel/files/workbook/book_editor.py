"""Changing a workbook's list of sheets, its defined names and how it is calculated."""

from __future__ import annotations

from functools import cached_property

from xlmodel.files.workbook import markers, markup
from xlmodel.files.workbook.book import LIBRARY_CALCULATION_ID, Book
from xlmodel.files.workbook.markup import MAIN, RELATIONSHIPS, Element, child, section
from xlmodel.files.workbook.package import SAVE_AS
from xlmodel.files.workbook.package_editor import CONTENT_TYPES, PackageEditor
from xlmodel.files.workbook.reading import SheetReader
from xlmodel.files.workbook.styles import BARE_STYLES, StyleSheet
from xlmodel.tables.model import FORMAT_VERSION

_ORDER = (
    "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews sheets "
    "functionGroups externalReferences definedNames calcPr"
).split()
_WITH_MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_WITHOUT_MACROS = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


class BookEditor(Book):
    package: PackageEditor

    def __init__(self, package: PackageEditor) -> None:
        super().__init__(package)
        if not self.root.tag.startswith(f"{{{MAIN}}}"):
            raise package.refusal(f"results cannot be added to a Strict Open XML workbook; {SAVE_AS}")
        version = self.names.get(markers.FORMAT, "")
        if version.isdecimal() and float(version) > FORMAT_VERSION:
            raise package.refusal("it was written by a later xlmodel; upgrade xlmodel, or save elsewhere with -o")
        package.edit(self.part)
        self.reader = SheetReader(self)

    @cached_property
    def styles(self) -> StyleSheet:
        part = self.linked_part("styles") or self.package.add(self.part, "styles", BARE_STYLES).part
        return StyleSheet(self.package.edit(part))

    @property
    def sheet_names(self) -> list[str]:
        """In order, with chart sheets."""
        return [markup.unescaped(sheet.get("name", "")) for sheet in self._sheets]

    @property
    def names(self) -> dict[str, str]:
        """The formula of each name that belongs to the whole workbook."""
        return {n.get("name", ""): n.text or "" for n in self.defined_names() if n.get("localSheetId") is None}

    def defined_names(self) -> list[Element]:
        return self.root.findall("{*}definedNames/{*}definedName")

    def define(self, name: str, formula: str | None, sheet: str | None = None) -> None:
        """Set a hidden name, or one of Excel's own for a `sheet`. None removes it."""
        scope = None if sheet is None else str(self.sheet_names.index(sheet))
        found = [n for n in self.defined_names() if (n.get("name"), n.get("localSheetId")) == (name, scope)]
        names = section(self.root, "definedNames", _ORDER)
        element = found[0] if found else child(names, "definedName", name=name)
        element.set(*(("hidden", "1") if scope is None else ("localSheetId", scope)))
        element.text = formula
        if formula is None:
            names.remove(element)
        if not len(names):
            self.root.remove(names)

    def tables(self) -> list[Element]:
        links = (link for part in self.worksheets.values() for link in self.package.links(part, "table"))
        return [self.package.tree(link.part) for link in links]

    def add_sheet(self, name: str, position: int, content: bytes) -> None:
        link = self.package.add(self.part, "worksheet", content)
        number = max(int(sheet.get("sheetId", "0")) for sheet in self._sheets) + 1
        sheet = child(self._sheets, "sheet", name=name, sheetId=number)
        sheet.set(f"{{{RELATIONSHIPS}}}id", link.id)
        self._sheets.insert(position, sheet)
        self.worksheets[name] = link.part
        # These count sheets by position.
        counters = [(defined, "localSheetId") for defined in self.defined_names()]
        counters += [(view, key) for view in self._views() for key in ("activeTab", "firstSheet")]
        for element, key in counters:
            if int(element.get(key, "-1")) >= position:
                element.set(key, str(int(element.get(key, "")) + 1))

    def recalculate_on_opening(self) -> None:
        calculated = not self.never_calculated
        settings = section(self.root, "calcPr", _ORDER)
        settings.set("fullCalcOnLoad", "1")
        if calculated and settings.get("calcId") == LIBRARY_CALCULATION_ID:
            settings.set("calcId", "0")  # or its formulas' true zeros would now pass for placeholders

    def forget_calculation_order(self) -> None:
        """Excel takes a list of formulas that names a plain cell for damage, but rebuilds a missing one."""
        for link in self.package.links(self.part, "calcChain"):
            self.package.remove(self.part, link)

    def allow_macros(self, allowed: bool) -> None:
        """Excel will not open a file whose content type disagrees with its name."""
        self.package.set_content_type(self.part, _WITH_MACROS if allowed else _WITHOUT_MACROS)
        for link in [] if allowed else self.package.links(self.part, "vbaProject"):
            self.package.remove(self.part, link)
            if not any(part.endswith(".bin") for part in self.package):
                types = self.package.edit(CONTENT_TYPES)
                types[:] = [item for item in types if item.get("Extension") != "bin"]

    @property
    def _sheets(self) -> Element:
        return section(self.root, "sheets", _ORDER)

    def _views(self) -> list[Element]:
        return self.root.findall("{*}bookViews/{*}workbookView")
