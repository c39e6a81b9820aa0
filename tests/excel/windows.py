"""xlwings' real Windows code, with pywin32 stood in for, talking to pyOpenVBA's model of Excel.

That model was measured against Excel by its own authors: how typed text is read, how tables resize,
what `Value` does to currency. Nothing here is Excel itself.
"""

import atexit
import ctypes
import importlib
import sys
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from unittest import mock

import xlwings
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
)

ERROR_BASE = -2146828288
LEFT_OUT = -2147352572
# Properties that pywin32 offers as methods, because they take arguments.
CALLED = ("GetAddress", "Item", "Range")
LOOKS = ("HorizontalAlignment", "VerticalAlignment", "IndentLevel", "WrapText")


class ComError(Exception):
    hresult = -2147352567


class ComTime(datetime):
    pass


class Com:
    """An object of the model, as pywin32 would show it. A member that Excel lacks is an error."""

    log = []  # (type, member, value set or None), for counting transfers
    accepted = set()

    def __init__(self, target):
        object.__setattr__(self, "target", target)

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        member = "Address" if name == "GetAddress" else name
        spec = guarded(self.target.vba_member, member)
        if spec is not None and spec.name != member:
            raise AttributeError(f"{name}: early binding needs the spelling {spec.name}")
        Com.log.append((self.target.vba_type_name, member, None))
        takes_arguments = name in CALLED and (self.target.vba_type_name, name) != ("ListObject", "Range")
        if takes_arguments or (spec is not None and spec.kind == "method"):
            return lambda *arguments, **named: self._get(member, arguments, named)
        return self._get(member, (), {})

    def _get(self, member, arguments, named):
        arguments = [MISSING if value is None else to_vba(value) for value in arguments]
        while arguments and arguments[-1] is MISSING:
            arguments.pop()
        named = {key: to_vba(value) for key, value in named.items() if value is not None}
        return from_vba(guarded(self.target.vba_get, member, arguments, named))

    def __setattr__(self, name, value):
        spec = guarded(self.target.vba_member, name)
        assert spec is None or spec.name == name, "xlwings would retry a misspelt member for ever"
        Com.log.append((self.target.vba_type_name, name, value))
        if self.target.vba_type_name in ("Font", "Border", "Interior") or name in LOOKS:
            # The model is slow at these, so it is given each only once, to accept or refuse.
            if (name, value) in Com.accepted:
                return
            Com.accepted.add((name, value))
        guarded(self.target.vba_set, name, to_vba(value))

    def __call__(self, *arguments):
        return self._get("Item", arguments, {})

    def __iter__(self):
        return iter([self(number) for number in range(1, self.Count + 1)])


def guarded(action, *arguments):
    try:
        return action(*arguments)
    except VBARuntimeError as error:
        raise ComError(str(error)) from error


def from_vba(value):
    """As pywin32 hands over a VARIANT."""
    if isinstance(value, VBAObject):
        return Com(value)
    if isinstance(value, VBAArray):
        items = [from_vba(item) for item in value.items]
        if value.dimensions == 1:
            return tuple(items)
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(items[row::height]) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, VBADate):
        return ComTime.combine(value.to_datetime().date(), value.to_datetime().time(), UTC)
    if isinstance(value, Decimal):
        return Decimal(value)
    if isinstance(value, VBAInt):
        return int(value)
    if value is MISSING:
        return LEFT_OUT
    return None if value is EMPTY or value is NOTHING or value is NULL else value


def to_vba(value):
    """Only what pywin32 can send. NaN and numpy's own types are refused."""
    if isinstance(value, Com):
        return value.target
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return VBAArray([(0, len(value) - 1)], items=[to_vba(item) for item in value])
        columns = zip(*value, strict=True)
        bounds = [(0, len(value) - 1), (0, len(value[0]) - 1)]
        return VBAArray(bounds, items=[to_vba(item) for column in columns for item in column])
    if isinstance(value, datetime):
        assert value.tzinfo, "pywin32 shifts a time that has no zone"
        return VBADate.from_datetime(value.replace(tzinfo=None))
    if type(value) is int:
        return VBAInt(value, "Long") if abs(value) < 2**31 else float(value)
    if value is None:
        return EMPTY
    assert type(value) in (bool, float, str) and value == value, f"pywin32 cannot send {value!r}"
    return value


def _not_wrapped(value):
    """Not a mock, which would record every argument of every cell function, and take longer than they do."""
    raise ValueError


@cache
def load():
    """Import xlwings' Windows engine and COM server, as xlwings itself does on Windows."""
    names = "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone".split()
    modules = {name: mock.MagicMock(name=name, __file__=name) for name in names}
    modules["win32com"] = mock.MagicMock()
    for part in ("client", "server", "server.dispatcher", "server.policy", "server.util"):
        modules[f"win32com.{part}"] = attrgetter(part)(modules["win32com"])
    modules["win32com.client"].configure_mock(CDispatch=Com, DispatchBaseClass=Com)
    modules["pywintypes"].configure_mock(com_error=ComError, TimeType=ComTime)
    modules["pythoncom"].TypeIIDs = {modules["pythoncom"].IID_IDispatch: type("PyIDispatch", (), {})}
    modules["win32timezone"].TimeZoneInfo.utc.return_value = UTC
    modules["win32process"].GetWindowThreadProcessId.return_value = (1, 1)
    modules["win32com"].server.util.unwrap = _not_wrapped
    modules["win32con"].configure_mock(MB_OK=0, MB_YESNO=4, MB_ICONINFORMATION=64, MB_ICONWARNING=48)
    windows_only = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())
    windows_only["windll"].user32.GetTopWindow.return_value = 0  # Excel is reached only through the caller
    sys.modules.update(modules)
    try:
        with mock.patch.multiple(ctypes, create=True, **windows_only):
            engine = importlib.import_module("xlwings._xlwindows")
            server = importlib.import_module("xlwings.com_server")
    finally:
        for name in modules:
            del sys.modules[name]  # other libraries look for these to tell whether they are on Windows
    atexit.unregister(engine.cleanup)
    server.loop.close()
    xlwings.engines.add(xlwings.Engine(impl=engine.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg = xlwings.udfs.xlfunc, xlwings.udfs.xlarg
    return engine, server
