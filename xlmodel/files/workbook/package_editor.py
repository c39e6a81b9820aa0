"""Changing some parts of a workbook's zip file. Every other part is saved byte for byte as it was."""

from __future__ import annotations

import io
import posixpath
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import IO

from xlmodel.files.workbook import markup
from xlmodel.files.workbook.markup import Element
from xlmodel.files.workbook.package import Link, Package, links_part

CONTENT_TYPES = "[Content_Types].xml"
_OFFICE = "application/vnd.openxmlformats-officedocument."
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
# By the kind of link that leads to a part: where new ones go, and their content type.
_KINDS = {
    "worksheet": ("xl/worksheets/sheet{}.xml", _OFFICE + "spreadsheetml.worksheet+xml"),
    "table": ("xl/tables/table{}.xml", _OFFICE + "spreadsheetml.table+xml"),
    "styles": ("xl/styles{}.xml", _OFFICE + "spreadsheetml.styles+xml"),
    "drawing": ("xl/drawings/drawing{}.xml", _OFFICE + "drawing+xml"),
    "chart": ("xl/charts/chart{}.xml", _OFFICE + "drawingml.chart+xml"),
}
_QUICK_COMPRESSION = 2


class PackageEditor(Package):
    """A tree got from `edit` is saved if it has changed."""

    def __init__(self, name: str, content: bytes) -> None:
        super().__init__(name, content)
        self._names = {key: entry.filename for key, entry in self._entries.items() if not entry.is_dir()}
        self._written: dict[str, bytes] = {}
        self._before_editing: dict[str, bytes] = {}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._names.values()))

    def stream(self, part: str) -> IO[bytes]:
        written = self._written.get(part.lower())
        return super().stream(part) if written is None else io.BytesIO(written)

    def edit(self, part: str) -> Element:
        tree = self.tree(part)
        if part.lower() not in self._before_editing:
            self._before_editing[part.lower()] = markup.serialised(tree)
        return tree

    def write(self, part: str, content: bytes) -> None:
        self._forget(part)
        self._names.setdefault(part.lower(), part)
        self._written[part.lower()] = content

    def add(self, owner: str, kind: str, content: bytes) -> Link:
        """A new part, linked from `owner`."""
        pattern, content_type = _KINDS[kind]
        part = next(name for name in map(pattern.format, count(1)) if name not in self)
        self.write(part, content)
        self.set_content_type(part, content_type)
        if links_part(owner) not in self:
            self.write(links_part(owner), f'<Relationships xmlns="{_LINKS}"/>'.encode())
        links = self.edit(links_part(owner))
        taken = {link.get("Id") for link in links}
        link_id = next(name for name in map("rId{}".format, count(1)) if name not in taken)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        markup.child(links, "Relationship", Id=link_id, Type=f"{markup.RELATIONSHIPS}/{kind}", Target=target)
        return Link(link_id, kind, part)

    def remove(self, owner: str, link: Link) -> None:
        """Remove a linked part, with those that it links to, but for pictures, which may be shared."""
        links = self.edit(links_part(owner))
        links[:] = [other for other in links if other.get("Id") != link.id]
        if link.kind == "image" or link.part not in self:
            return
        del self._names[link.part.lower()]
        for inner in self.links(link.part):
            self.remove(link.part, inner)
        self._names.pop(links_part(link.part).lower(), None)
        self._forget(link.part)
        self._forget(links_part(link.part))
        self.set_content_type(link.part, None)

    def set_content_type(self, part: str, content_type: str | None) -> None:
        types = self.edit(CONTENT_TYPES)
        found = [item for item in types if item.get("PartName", "").lower() == f"/{part.lower()}"]
        if content_type is None:
            types[:] = [item for item in types if item not in found]
        else:
            item = found[0] if found else markup.child(types, "Override", PartName=f"/{part}")
            item.set("ContentType", content_type)

    def checksums(self) -> dict[str, int]:
        """Of each part as it would be saved."""
        changed = self._changed()
        return {key: zlib.crc32(changed[key]) if key in changed else self._entries[key].CRC for key in self._names}

    def save(self, path: Path) -> None:
        changed = self._changed()
        packed = io.BytesIO()
        with (
            self.guarded(),
            zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, True, _QUICK_COMPRESSION) as saved,
        ):
            for key, name in self._names.items():
                source = io.BytesIO(changed[key]) if key in changed else self.stream(name)
                with source, saved.open(name, "w") as target:
                    shutil.copyfileobj(source, target)
        path.write_bytes(packed.getvalue())

    def _changed(self) -> dict[str, bytes]:
        edited = {key: markup.serialised(self._trees[key]) for key in self._before_editing}
        return self._written | {key: now for key, now in edited.items() if now != self._before_editing[key]}

    def _forget(self, part: str) -> None:
        for store in (self._trees, self._written, self._before_editing):
            store.pop(part.lower(), None)
