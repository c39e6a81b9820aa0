"""A stand-in for Excel with the built add-in loaded: pyOpenVBA's object model and VBA interpreter.

Formulas call the add-in's wrappers, and ribbon controls its callback. Only what lies outside VBA is
replaced: the DLL (by xlwings' real COM server class), the shell (by running the statement it was
given, in this process) and the disk.
"""

import re
from functools import cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import xlwings
from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _calc
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.formula._calc import registry, values
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, VBAArray, VBAErrorValue, VBAObject, member, method
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import ModuleRuntime, error, parse_module

from tests.excel import additions, calls, windows
from xlmodel.excel.addin.build import LAUNCHER, addin_bytes

PYTHON = r"C:\Users\A N Other\env\Scripts\python.exe"
MAC_PYTHON = "/Users/o'neil/my env/bin/python"
ERRORS = {number: name for name, number in _calc.ERROR_NUMBERS.items()}

# The launcher's procedures that reach outside VBA.
OUTSIDE = """
Function GetConfigFromFile(file As String, key As String, Optional found As String) As Boolean
    found = Outside.Setting(file, key)
End Function
Function FileExists(ByVal file As String) As Boolean
    FileExists = Outside.Exists(file)
End Function
Function ReadFile(ByVal file As String)
    ReadFile = ""
End Function
Function LoadLibrary(ByVal file As String) As Long
    LoadLibrary = Outside.Exists(file)
End Function
Function XLPyDLLActivateAuto(ByRef server As Variant, ByVal command As String, ByVal mode As Long) As Long
    Set server = Outside.Server(command)
End Function
Function Environ(ByVal variable As String) As String
    Environ = "%" & variable & "%"
End Function
Function MacScript(ByVal script As String) As String
    MacScript = "~"
End Function
Function AppleScriptTask(ByVal file As String, ByVal handler As String, ByVal parameters As String) As String
    AppleScriptTask = Outside.Run(parameters)
End Function
"""


@cache
def built_modules():
    """The VBA as it is read back from a built add-in."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "xlmodel.xlam"
        path.write_bytes(addin_bytes())
        with ExcelFile(path) as addin:
            return {name: addin.get_module(name).replace("\r\n", "\n") for name in addin.module_names()}


@cache
def ribbon_controls():
    ribbon = etree.fromstring(files("xlmodel_udfs").joinpath("ribbon.xml").read_bytes())
    return {button.get("id"): dict(button.attrib) for button in ribbon.iter("{*}button")}


def cut_off_from_outside(source):
    for name in re.findall(r"^Function (\w+)", OUTSIDE, re.M):
        source = re.sub(rf"^Function {name}\(.*?^End Function\n", "", source, flags=re.M | re.S)
    return re.sub(r"^ *(Private Declare|Kill) .*\n", "", source, flags=re.M) + OUTSIDE


@cache
def parsed_modules(mac):
    parsed = []
    for name, source in built_modules().items():
        source = strip_directives(source, constants={"Mac": mac})
        if name == LAUNCHER:
            parsed.append(parse_module(cut_off_from_outside(source), name=name, kind="class"))
        elif name.startswith("Xlmodel"):
            parsed.append(parse_module(source, name=name))
    return parsed


class Control(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, attributes):
        self.attributes = attributes

    @member
    def ID(self):
        return self.attributes["id"]

    @member
    def Tag(self):
        return self.attributes.get("tag", "")


class Outside(VBAObject):
    """The disk, the shell and the DLL."""

    def __init__(self, mac):
        self.mac = mac
        self.commands = []
        self.settings = {
            (r"%USERPROFILE%\.xlmodel\xlmodel.conf", "INTERPRETER_WIN"): PYTHON,
            ("~/xlmodel.conf", "INTERPRETER_MAC"): MAC_PYTHON,
        }
        self.files = {PYTHON, MAC_PYTHON, r"C:\Users\A N Other\env\xlwings64-0.37.8.dll"}

    @method
    def Setting(self, file, key):
        return self.settings.get((file, key), "")

    @method
    def Exists(self, file):
        return file in self.files

    @method
    def Run(self, command, style=MISSING, wait=MISSING):
        self.commands.append(command)
        exec(re.search(r"import xlmodel_udfs\.buttons.*?\)", command)[0], {})
        return 0.0

    @method
    def Server(self, command):
        self.commands.append(command)
        return self

    @method
    def CallUDF(self, module, function, arguments):
        try:
            result = windows.load()[1].XLPython().CallUDF(module, function, windows.from_vba(arguments))
        except Exception as failure:
            raise error(440, repr(failure)) from failure
        return windows.to_vba(result)


class Bridge(ExcelBridge):
    outside = None

    def global_object(self, name):
        return self.outside if name == "outside" else super().global_object(name)

    def create(self, name):
        return {"WScript.Shell": self.outside}[name]


class Excel:
    """Use it in a `with` block. `app` and the books it opens are xlwings' own objects."""

    def __init__(self, mac=False):
        self.engine, _ = windows.load()
        additions.install()
        calls.watch()
        self.model = ExcelApplication()
        self.application = self.model.application
        self.application.extras = self.extras = additions.Extras()
        self.vba = self.model.interpreter
        self.vba.host = Bridge(self.application)
        self.vba.host.outside = self.outside = Outside(mac)
        self._load_addin(mac)
        self.app = xlwings.App(impl=self.engine.App(xl=windows.Com(self.application)))
        self.alerts = []
        self.says_yes = True

    def _load_addin(self, mac):
        self.addin = self.application._this_workbook = self.model.add_workbook()
        self.addin.name = "xlmodel.xlam"
        self.application.active_book = None
        for parsed in parsed_modules(mac):
            self.vba.modules[parsed.name.lower()] = ModuleRuntime(parsed, self.vba)

    def __enter__(self):
        names = re.findall(r"^Public Function (\w+)", built_modules()["XlmodelFunctions"], re.M)
        functions = {name: registry.Function(name, self._wrapper(name), (registry.R,), 0, 255) for name in names}
        caller = xlwings.Book(impl=self.engine.Book(windows.Com(self.addin)))
        self._patches = [
            mock.patch.dict(registry.FUNCTIONS, functions),
            mock.patch.object(xlwings.Book, "_mock_caller", caller, create=True),
            mock.patch.object(self.engine.win32api, "MessageBox", self._alert),
        ]
        for patch in self._patches:
            patch.start()
        windows.Com.log.clear()
        return self

    def __exit__(self, *failure):
        for patch in self._patches:
            patch.stop()
        assert not (unread := calls.unread()), f"read {unread} in xlwings' source, and list them in calls.py"

    def open(self, path):
        return self.app.books.open(str(path))

    def press(self, button, *replies):
        """Click a ribbon control, and give these replies to whatever VBA asks. Returns the messages shown."""
        control = ribbon_controls()[button]
        self.extras.replies[:] = replies
        self.alerts.clear()
        self.vba.dialogs.clear()
        self.vba.run(control["onAction"], [Control(control)])
        assert not self.extras.replies
        return [*self.alerts, *(dialog[1] for dialog in self.vba.dialogs)]

    def _alert(self, window, prompt, title, style):
        self.alerts.append(prompt)
        return (6 if self.says_yes else 7) if style & 4 else 1

    def _wrapper(self, name):
        def call(context, *arguments):
            book = context.book.book
            cell = book.vba_get("Worksheets", [context.sheet]).vba_get("Cells", [context.row, context.column])
            given = [self._argument(book, argument) for argument in arguments]
            with mock.patch.object(self.extras, "caller", cell):
                return _formula_value(self.vba.run(name, given))

        return call

    def _argument(self, book, argument):
        if isinstance(argument, values.Reference):
            blocks = []
            for area in argument.areas:
                sheet = book.vba_get("Worksheets", [area.sheet])
                corners = [
                    sheet.vba_get("Cells", list(at)) for at in ((area.top, area.left), (area.bottom, area.right))
                ]
                blocks.append(sheet.vba_get("Range", corners))
            block = blocks[0] if len(blocks) == 1 else self.application.vba_get("Union", blocks)
            return block
        if isinstance(argument, values.Array):
            rows = [[self._argument(book, item) for item in row] for row in argument.rows]
            items = [item for column in zip(*rows, strict=True) for item in column]
            bounds = [(1, len(rows)), (1, len(rows[0]))]
            return VBAArray(bounds[len(rows) == 1 :], items=items)  # Excel sends one row as a flat array
        if isinstance(argument, values.CellError):
            return VBAErrorValue(_calc.ERROR_NUMBERS[argument.code])
        return MISSING if isinstance(argument, values.Empty) else argument


def _formula_value(value):
    if isinstance(value, VBAArray):
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return values.Array([[_formula_value(item) for item in value.items[row::height]] for row in range(height)])
    if isinstance(value, VBAErrorValue):
        return values.CellError(ERRORS[value.number])
    assert value is not EMPTY and value is not NOTHING, "Excel would show this as 0"
    return value if isinstance(value, bool | str) else float(getattr(value, "serial", value))
