"""xlmodel.xlam, made from text. The same text always gives the same bytes."""

from __future__ import annotations

import io
import re
import zipfile
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.cfb import CFB

from xlmodel.excel.addin.launcher import launcher_source
from xlmodel_udfs.functions import FUNCTIONS
from xlmodel_udfs.wrappers import help_module, wrapper_module

LAUNCHER = "XlmodelLauncher"
RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATIONSHIP = (
    '<Relationship Id="ribbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility" '
    f'Target="{RIBBON_PART}"/></Relationships>'
)
# Version FFFF with no cache tells every Excel to compile from the source (MS-OVBA 2.3.4.1).
_NOT_COMPILED = bytes.fromhex("cc61ffff000000")


def vba_modules() -> dict[str, str]:
    """The source of each module, by its name."""
    return {
        "ThisWorkbook": _text("vba/ThisWorkbook.cls"),
        LAUNCHER: launcher_source(_text("vba/Launcher.cls")),
        "XlmodelButtons": _text("vba/XlmodelButtons.bas"),
        "XlmodelCells": _text("vba/XlmodelCells.bas"),
        "XlmodelFunctions": wrapper_module(FUNCTIONS.values()),
        "XlmodelHelp": help_module(FUNCTIONS.values()),
    }


def addin_bytes() -> bytes:
    parts = _parts_with_vba()
    project = CFB.from_bytes(parts["xl/vbaProject.bin"])
    project.write_stream_in_storage("VBA", "_VBA_PROJECT", _NOT_COMPILED)
    parts["xl/vbaProject.bin"] = project.to_bytes()
    parts[RIBBON_PART] = _text("ribbon.xml").encode()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", _RIBBON_RELATIONSHIP.encode())
    # The blank add-in names its template's author, who did not write this one.
    authors = rb"(<(?:dc:creator|cp:lastModifiedBy)>)[^<]*"
    parts["docProps/core.xml"] = re.sub(authors, rb"\1xlmodel", parts["docProps/core.xml"])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0  # otherwise it records which system built the file
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _parts_with_vba() -> dict[str, bytes]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "blank.xlam"
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for name, text in vba_modules().items():
                source = text.replace("\n", "\r\n")
                if name == "ThisWorkbook":
                    addin.set_module(name, source)
                else:
                    kind = VBAModuleKind.other if name == LAUNCHER else VBAModuleKind.standard
                    project.add_module(name, source, kind=kind)
            addin.save()
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}


def _text(name: str) -> str:
    return files("xlmodel_udfs").joinpath(name).read_text(encoding="utf-8")
