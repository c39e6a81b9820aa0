"""Our charts among the other shapes on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lxml import etree

from xlmodel.files.workbook.layout import CHART_NAME, PlacedChart
from xlmodel.files.workbook.markup import RELATIONSHIPS, Element, escaped, relationship_id
from xlmodel.files.workbook.package import Link
from xlmodel.files.workbook.sheet_editor import SheetEditor

_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_NAMESPACES = f'xmlns:xdr="{_DRAWING}/spreadsheetDrawing" xmlns:a="{_DRAWING}/main"'
_UNITS_PER_PIXEL = 9525


class Corner(NamedTuple):
    """A cell, and how many pixels into it."""

    row: int
    down: int
    column: int
    across: int


class Drawing:
    def __init__(self, sheet: SheetEditor) -> None:
        self._sheet = sheet
        self._package = sheet.book.package
        self._part = next((link.part for link in self._package.links(sheet.part, "drawing")), "")
        self.ours: dict[str, tuple[Element, Link]] = {}
        anchors = list(self._package.tree(self._part)) if self._part else []
        links = {link.id: link for link in self._package.links(self._part, "chart")} if self._part else {}
        for anchor in anchors:
            for frame in anchor.iterchildren("{*}graphicFrame"):
                name = "".join(shape.get("name", "") for shape in frame.iter("{*}cNvPr"))
                link = links.get("".join(map(relationship_id, frame.iter("{*}chart"))))
                # A copy that the user has made comes later, perhaps under the same name.
                if link and name.startswith(CHART_NAME) and name.removeprefix(CHART_NAME).isdigit():
                    self.ours.setdefault(name, (anchor, link))
        self.has_other_shapes = len(anchors) > len(self.ours)

    def redraw(self, charts: Sequence[PlacedChart], parts: Sequence[bytes]) -> None:
        """Give the charts that are there new contents, wherever the user has put them."""
        for placed, content in zip(charts, parts, strict=True):
            link = self.ours[placed.name][1]
            for inner in self._package.links(link.part):
                self._package.remove(link.part, inner)
            self._package.write(link.part, content)

    def replace(
        self, charts: Sequence[PlacedChart], parts: Sequence[bytes], corners: Sequence[Corner]
    ) -> None:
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
