"""Parsing a workbook's XML safely, and spelling text as it does."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import IO, Any, TypeAlias

from lxml import etree

from xlmodel.files.limits import MOST_ROWS, MOST_TAGS

Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CHUNK_BYTES = 1 << 16

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Unacceptable(Exception):
    """XML that no spreadsheet would have written. The message ends with the cure."""


def parse(stream: IO[bytes]) -> Element:
    *_, root = elements(stream, None)
    return root


def elements(stream: IO[bytes], name: str | None, most: int = MOST_ROWS) -> Iterator[Element]:
    """Each element of this name, which is emptied once it has been seen, and lastly the root.

    The namespace matters: a button's position on a sheet has a "row" of another kind.
    """
    parser = etree.XMLPullParser(
        events=("end",) if name else (),
        tag=[f"{{{namespace}}}{name}" for namespace in (MAIN, STRICT)] if name else None,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    tags_held = seen = 0
    while chunk := stream.read(CHUNK_BYTES):
        if b"<!DOCTYPE" in chunk.replace(b"\0", b""):
            raise _entities()
        tags_held += chunk.count(b"<") + chunk.count(b"=") // 4
        if tags_held > MOST_TAGS:
            raise Unacceptable(f"it is over the limit of {MOST_TAGS:,} XML tags; copy the tables to a new workbook")
        parser.feed(chunk)
        element: Any = None
        for _, element in parser.read_events():
            yield element
            element.clear()
            seen += 1
        if seen > most:
            raise Unacceptable(f"it is over the limit of {most:,} rows or texts; split it")
        if element is not None and (parent := element.getparent()) is not None:
            del parent[: parent.index(element)]
            tags_held = 0
    root = parser.close()
    if root.getroottree().docinfo.doctype:  # type: ignore[attr-defined]
        raise _entities()
    yield root


def _entities() -> Unacceptable:
    return Unacceptable("it declares XML entities, which spreadsheets never do; ask for a copy saved from Excel")


def child(parent: Element, name: str, /, **attributes: object) -> Element:
    """A new last child, in its parent's namespace."""
    namespace = parent.tag[: parent.tag.find("}") + 1]
    return etree.SubElement(parent, namespace + name, {key: str(value) for key, value in attributes.items()})


def section(parent: Element, name: str, order: Sequence[str]) -> Element:
    """The child of this name. If it is missing it is added where the schema's `order` wants it."""
    found = parent.find(f"{{*}}{name}")
    if found is None:
        earlier = order[: order.index(name)]
        place = max((at + 1 for at, other in enumerate(parent) if local_name(other) in earlier), default=0)
        found = child(parent, name)
        parent.insert(place, found)
    return found


def discard(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def relationship_id(element: Element) -> str:
    """The r:id attribute, whose namespace differs in strict files."""
    return next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")


def is_constant(formula: Element) -> bool:
    """LibreOffice saves a plain TRUE or FALSE as a formula."""
    return formula.text in ("TRUE()", "FALSE()")


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def as_content(text: str) -> str:
    """Text ready to stand between two tags."""
    return escaped(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def escaped(text: str) -> str:
    """With the characters that XML cannot hold spelled as _x000D_."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
