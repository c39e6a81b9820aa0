"""Finding a style in a workbook's style sheet, and adding it only if it is not there."""

from __future__ import annotations

from lxml import etree

from xlmodel.files.workbook import looks
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.markup import MAIN, Element, child, section

_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs".split()
_BUILT_IN_FORMATS = {
    "General": 0,
    "0": 1,
    "0.00": 2,
    "#,##0": 3,
    "#,##0.00": 4,
    "0%": 9,
    "0.00%": 10,
    "@": 49,
}
_FIRST_CUSTOM_FORMAT = 164

BARE_STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font><sz val="11"/><name val="{looks.FONT}"/></font></fonts>'
    '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders><border/></borders><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs>'
    '<cellXfs><xf numFmtId="0" xfId="0"/></cellXfs></styleSheet>'
).encode()


class StyleSheet:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._numbers: dict[Style, int] = {}
        self._positions: dict[str, dict[object, int]] = {}

    def number(self, style: Style) -> int:
        """What a cell's `s` attribute must be."""
        if style not in self._numbers:
            self._numbers[style] = self._find_or_add("cellXfs", self._cell_format(style))
        return self._numbers[style]

    def _cell_format(self, style: Style) -> str:
        font = self._find_or_add(
            "fonts",
            f"<font>{'<b/>' * style.bold}{'<u/>' * style.underline}<sz val='{style.size}'/>"
            f"<color rgb='FF{style.colour}'/><name val='{looks.FONT}'/><family val='2'/></font>",
        )
        solid = f"<fill><patternFill patternType='solid'><fgColor rgb='FF{style.fill}'/></patternFill></fill>"
        fill = self._find_or_add("fills", solid) if style.fill else 0
        rule = f"<bottom style='thin'><color rgb='FF{looks.RULE}'/></bottom>" if style.ruled else "<bottom/>"
        border = self._find_or_add("borders", f"<border><left/><right/><top/>{rule}<diagonal/></border>")
        return (
            f"<xf numFmtId='{self._number_format(style.number_format)}' fontId='{font}' fillId='{fill}' "
            f"borderId='{border}' xfId='0' applyNumberFormat='1' applyFont='1' applyFill='1' applyBorder='1' "
            f"applyAlignment='1'><alignment horizontal='{style.align}' vertical='{style.vertical}' "
            f"wrapText='{style.wrap:d}' indent='{style.indent}'/></xf>"
        )

    def _number_format(self, code: str) -> int:
        if code in _BUILT_IN_FORMATS:
            return _BUILT_IN_FORMATS[code]
        formats = section(self._root, "numFmts", _ORDER)
        for item in formats:
            if item.get("formatCode") == code:
                return int(item.get("numFmtId", ""))
        # Conditional formats number theirs in the same series.
        taken = [int(item.get("numFmtId", "")) for item in self._root.iter("{*}numFmt")]
        number = max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1
        child(formats, "numFmt", numFmtId=number, formatCode=code)
        formats.set("count", str(len(formats)))
        return number

    def _find_or_add(self, name: str, xml: str) -> int:
        items = section(self._root, name, _ORDER)
        if name not in self._positions:
            self._positions[name] = {_shape(item): at for at, item in enumerate(items)}
        wanted = etree.fromstring(f"<list xmlns='{MAIN}'>{xml}</list>")[0]
        position = self._positions[name].setdefault(_shape(wanted), len(items))
        if position == len(items):
            items.append(wanted)
            items.set("count", str(len(items)))
        return position


def _shape(element: Element) -> object:
    return element.tag, frozenset(element.items()), tuple(map(_shape, element))
