"""Our charts among the other shapes on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lxml import etree

from xlmodel.files.workbook.areas import split_reference
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.chart_places import CHART_NAME, PlacedChart
from xlmodel.files.workbook.markers import Owned
from xlmodel.files.workbook.markup import RELATIONSHIPS, Element, escaped, relationship_id
from xlmodel.files.workbook.package import Link, Package
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.tables.schema import Chart

_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_NAMESPACES = f'xmlns:xdr="{_DRAWING}/spreadsheetDrawing" xmlns:a="{_DRAWING}/main"'
_UNITS_PER_PIXEL = 9525


class Corner(NamedTuple):
    """A cell, and how many pixels into it."""

    row: int
    down: int
    column: int
    across: int


def our_charts(book: BookEditor, owned: Owned, charts: Sequence[Chart]) -> dict[str, tuple[Element, Link]]:
    """The anchor and part of each, by name. `charts` are those that the sheet's table declares."""
    ours: dict[str, tuple[Element, Link]] = {}
    package = book.package
    for drawing in package.links(book.worksheets[owned.sheet], "drawing"):
        links = {link.id: link for link in package.links(drawing.part, "chart")}
        for anchor in package.tree(drawing.part):
            for frame in anchor.iterchildren("{*}graphicFrame"):
                if link := links.get("".join(map(relationship_id, frame.iter("{*}chart")))):
                    name = _name(package, frame, link, [chart.title for chart in charts])
                    # A copy that the user has made comes later, perhaps under the same name.
                    is_numbered = name.startswith(CHART_NAME) and name.removeprefix(CHART_NAME).isdigit()
                    if is_numbered and not _draws_other_cells(book, owned, link):
                        ours.setdefault(name, (anchor, link))
    return ours


def _draws_other_cells(book: BookEditor, owned: Owned, chart: Link) -> bool:
    """Then the user has pasted it from another sheet or added a series, and it is theirs."""
    for formula in book.package.tree(chart.part).iter("{*}f"):
        sheet, area = split_reference(formula.text or "")
        is_beside = area and owned.area and not area.overlaps(owned.area)
        if sheet in book.worksheets and (sheet != owned.sheet or is_beside):
            return True
    return False


def _name(package: Package, frame: Element, link: Link, titles: Sequence[str]) -> str:
    """openpyxl drops a chart's name and description on saving, so one with neither goes by its title."""
    shape = next(frame.iter("{*}cNvPr"), frame)
    if shape.get("name", "").startswith(CHART_NAME) or shape.get("descr"):
        return shape.get("name", "")
    heading = package.tree(link.part).find("{*}chart/{*}title")
    title = "" if heading is None else "".join(part.text or "" for part in heading.iter("{*}t"))
    return f"{CHART_NAME}{titles.index(title) + 1}" if title in titles else ""


class Drawing:
    def __init__(self, sheet: SheetEditor, owned: Owned, charts: Sequence[Chart]) -> None:
        self._sheet = sheet
        self._package = sheet.book.package
        self._part = next((link.part for link in self._package.links(sheet.part, "drawing")), "")
        self.ours = our_charts(sheet.book, owned, charts)
        self.has_other_shapes = bool(self._part) and len(self._package.tree(self._part)) > len(self.ours)

    def redraw(self, charts: Sequence[PlacedChart], parts: Sequence[bytes]) -> None:
        """Give the charts that are there new contents, wherever the user has put them."""
        for placed, content in zip(charts, parts, strict=True):
            link = self.ours[placed.name][1]
            for inner in self._package.links(link.part):
                self._package.remove(link.part, inner)
            self._package.write(link.part, content)

    def replace(self, charts: Sequence[PlacedChart], parts: Sequence[bytes], corners: Sequence[Corner]) -> None:
        for anchor, link in self.ours.values():
            self._package.edit(self._part).remove(anchor)
            self._package.remove(self._part, link)
        if charts and not self._part:
            link = self._package.add(self._sheet.part, "drawing", f"<xdr:wsDr {_NAMESPACES}/>".encode())
            self._sheet.section("drawing").set(f"{{{RELATIONSHIPS}}}id", link.id)
            self._part = link.part
        for at, (placed, content, corner) in enumerate(zip(charts, parts, corners, strict=True)):
            shapes = self._package.edit(self._part)
            number = max((int(shape.get("id", "0")) for shape in shapes.iter("{*}cNvPr")), default=1) + 1
            link = self._package.add(self._part, "chart", content)
            shapes.insert(at, _anchor(placed, corner, number, link))

    def has_annotated_chart(self) -> bool:
        return any(self._package.links(link.part, "chartUserShapes") for _, link in self.ours.values())


def _anchor(placed: PlacedChart, corner: Corner, number: int, link: Link) -> Element:
    across, down, width, height = (
        pixels * _UNITS_PER_PIXEL for pixels in (corner.across, corner.down, placed.width, placed.height)
    )
    anchor = etree.fromstring(
        f"<xdr:oneCellAnchor {_NAMESPACES}><xdr:from><xdr:col>{corner.column}</xdr:col>"
        f"<xdr:colOff>{across}</xdr:colOff><xdr:row>{corner.row}</xdr:row><xdr:rowOff>{down}</xdr:rowOff>"
        f'</xdr:from><xdr:ext cx="{width}" cy="{height}"/><xdr:graphicFrame macro=""><xdr:nvGraphicFramePr>'
        f'<xdr:cNvPr id="{number}" name="{placed.name}"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>'
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{_DRAWING}/chart">'
        f'<c:chart xmlns:c="{_DRAWING}/chart" xmlns:r="{RELATIONSHIPS}" r:id="{link.id}"/>'
        "</a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:oneCellAnchor>"
    )
    next(anchor.iter("{*}cNvPr")).set("descr", escaped(placed.chart.title))
    return anchor
