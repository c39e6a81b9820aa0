"""The zip file behind a workbook, and the parts in it."""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, Self
from urllib.parse import unquote

from lxml import etree

from xlmodel.files.limits import MOST_FILE_BYTES, MOST_PACKING, MOST_PARTS
from xlmodel.files.workbook import markup
from xlmodel.files.workbook.markup import Element
from xlmodel.tables.problems import InputError

SAVE_AS = "in Excel choose File > Save As > Excel Workbook (.xlsx), or .xlsm if it has macros"
_SMALL_BYTES = 20_000_000
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
# What zipfile, zlib and lxml raise on damaged bytes, and what a part with nonsense in it leads to.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError, NotImplementedError,
    ValueError, LookupError, OverflowError,
)  # fmt: skip


class Link(NamedTuple):
    """A relationship from one part to another."""

    id: str
    kind: str  # the last word of its type, such as "worksheet"
    part: str


class Package:
    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        self._trees: dict[str, Element] = {}
        self._refuse_other_formats(content)
        with self.guarded():
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        entries = self._zip.infolist()
        unpacked = sum(entry.file_size for entry in entries)
        if len(entries) > MOST_PARTS or unpacked > MOST_FILE_BYTES:
            raise _too_large(name)
        if unpacked > max(_SMALL_BYTES, MOST_PACKING * len(content)):
            raise self.refusal(
                f"it unpacks to over {MOST_PACKING} times its size, which no real workbook does; "
                "ask for a copy saved from Excel"
            )
        if any(entry.flag_bits & 1 for entry in entries):
            raise self.refusal("the file is encrypted or damaged; save a copy from Excel with no password")
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise self.refusal(f"the file is damaged, or packed in a way that Excel never uses; {SAVE_AS}")
        # Parts' names are not case-sensitive.
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}

    @classmethod
    def open(cls, path: Path) -> Self:
        """Read the file whole, so that it is not held open: Windows could not then replace it."""
        try:
            if path.stat().st_size > MOST_FILE_BYTES:
                raise _too_large(path.name)
            return cls(path.name, path.read_bytes())
        except OSError as error:
            raise InputError(
                f"{path.name} could not be read ({error.strerror}); if it is open in Excel, close it and try again"
            ) from error

    def refusal(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Turn whatever a damaged file raises into a plain refusal."""
        try:
            yield
        except InputError:
            raise
        except markup.Unacceptable as error:
            raise self.refusal(str(error)) from error
        except _DAMAGE as error:
            raise self.refusal(
                "the file is damaged or was cut short; copy it again, or in Excel choose File > Open > Open and Repair"
            ) from error

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._entries

    def stream(self, part: str) -> IO[bytes]:
        return self._zip.open(self._entries[part.lower()])

    def tree(self, part: str) -> Element:
        if part.lower() not in self._trees:
            with self.stream(part) as stream:
                self._trees[part.lower()] = markup.parse(stream)
        return self._trees[part.lower()]

    def links(self, part: str, kind: str = "") -> list[Link]:
        """The parts that this one refers to. The package itself is the part ""."""
        if links_part(part) not in self:
            return []
        found = [
            Link(link.get("Id", ""), link.get("Type", "").rpartition("/")[2], _target(part, link))
            for link in self.tree(links_part(part))
            if link.get("TargetMode") != "External"
        ]
        return [link for link in found if kind in ("", link.kind)]

    def _refuse_other_formats(self, content: bytes) -> None:
        if content.startswith(_COMPOUND_FILE):
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise self.refusal(
                    "the workbook is protected by a password or a sensitivity label; in Excel remove it "
                    "(File > Info > Protect Workbook) and save a copy"
                )
            raise self.refusal(
                f"this is an old .xls workbook, or one protected by a password; with no password, {SAVE_AS}"
            )
        if not content:
            raise self.refusal("the file is empty; copy or download it again")
        if not content.startswith(b"PK"):
            raise self.refusal(f"the file is damaged or is not a workbook, whatever its name; if it opens, {SAVE_AS}")


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _target(part: str, link: Element) -> str:
    target = unquote(link.get("Target", "")).replace("\\", "/")
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")


def _too_large(name: str) -> InputError:
    return InputError(
        f"{name}: the workbook is over the limit of {MOST_FILE_BYTES:,} bytes unpacked or "
        f"{MOST_PARTS:,} parts; copy the tables to a new workbook, or use a folder of CSV files"
    )
