"""The VBA class that starts Python: what is needed of xlwings' runtime, patched, and our own part."""

from __future__ import annotations

import re
from importlib.metadata import distribution
from pathlib import Path

from xlmodel.tables.problems import InputError

XLWINGS_VERSION = "0.37.8"

# The rest is left out. It reads settings and code from workbooks, or serves "Import Functions".
_KEPT = (
    "ExecuteMac ExecuteWindows CleanUp XLPyLoadDLL XLPy GetConfigFilePath GetConfigFromFile WScript "
    "FileExists FileExistsOnWindows FileOrFolderExistsOnMac ParentFolder KillFileOnMac ToMacPath GetMacDir "
    "ToPosixPath ShowError ExpandEnvironmentStrings ReadFile SheetExists CreateGUID CheckConda"
).split()

# What to find, what to put there, and how many times it must be found.
_PATCHES = (
    ('Attribute VB_Name = "xlwings"\n', "", 1),
    ("""#Const App = "Microsoft Excel" 'Adjust when using outside of Excel\n""", "", 1),
    ('"myaddin"', '"xlmodel"', 1),
    # A class may not have public constants or declarations.
    ("Public Const ", "Private Const ", 2),
    ("    Declare ", "    Private Declare ", 5),
    ("Private Sub CleanUp", "Public Sub CleanUp", 1),
    # A workbook's name would reach a shell, where $(...) or %...% in it would be acted on.
    ("ActiveWorkbook.Name", "ThisWorkbook.Name", 2),
    ('" -B -c ', '" -B -P -c ', 1),
    # The AppleScript does not quote the path, which may hold spaces.
    ("= ToPosixPath(PYTHON_MAC)", '''= "'" & Replace(PYTHON_MAC, "'", "'\\''") & "' -P"''', 1),
    ("'xlwings runpython install'", "'xlmodel addin install'", 1),
)


def xlwings_file(name: str) -> Path:
    """A file of the installed xlwings, found without the cost of importing it."""
    installed = distribution("xlwings")
    if installed.version != XLWINGS_VERSION:
        raise InputError(
            f"xlwings {installed.version} is installed, but the add-in needs {XLWINGS_VERSION}; "
            f"run: python -m pip install xlwings=={XLWINGS_VERSION}"
        )
    return Path(str(installed.locate_file(f"xlwings/{name}")))


def launcher_source(our_part: str) -> str:
    stock = xlwings_file("xlwings_custom_addin.bas").read_text(encoding="utf-8")
    licence_and_declarations = stock[: stock.index("Public Function RunPython")]
    procedures = [_procedure(stock, name) for name in _KEPT]
    split = "\0"
    borrowed = licence_and_declarations + split + "\n".join(procedures)
    for old, new, expected in _PATCHES:
        if borrowed.count(old) != expected:
            raise _altered(old)
        borrowed = borrowed.replace(old, new)
    return borrowed.replace(split, our_part + "\n")


def _procedure(source: str, name: str) -> str:
    found = re.findall(
        rf"^(?:Public |Private )?(?:Sub|Function) {name}\(.*?^End (?:Sub|Function)\n", source, re.M | re.S
    )
    if len(found) != 1:
        raise _altered(name)
    return found[0]


def _altered(text: str) -> InputError:
    return InputError(
        f"xlwings' VBA is not as released (near {text.strip()}); "
        f"run: python -m pip install --force-reinstall xlwings=={XLWINGS_VERSION}"
    )
