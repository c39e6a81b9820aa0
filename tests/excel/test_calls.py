"""The macros use only calls that have been read against xlwings' Windows and Mac source.

The stand-in also checks this, by type, for every call that a test makes the macros reach.
"""

import ast
import inspect
import sys
from datetime import datetime
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
import xlwings
from pyopenvba.interpreter._inventory import members_of
from xlwings import mac_dict

from tests.excel import calls
from tests.support import ROOT
from xlmodel.excel import charts, native, native_charts, pen
from xlmodel.tables.grid import Unreadable

NATIVE = (native, native_charts)
# Members of our own objects and Python's, whose names xlwings happens to use too.
NOT_EXCEL = set("columns function height index load refresh remove rows run style table text values width".split())


@cache
def sources():
    """Each module that can be handed one of xlwings' objects."""
    paths = [*(ROOT / "xlmodel").rglob("*.py"), *(ROOT / "udfs").rglob("*.py")]
    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    return {path: ast.parse(text) for path, text in texts.items() if "\nfrom xlwings" in text}


def attributes(tree):
    return {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}


def test_no_unread_member_of_xlwings_is_named_anywhere():
    offered = {name for kind in calls.CLASSES for name in dir(kind) if not name.startswith("_")}
    read = {call.partition(".")[2] for call in calls.THROUGH_XLWINGS}
    natives = {Path(module.__file__).name for module in NATIVE}
    assert len(sources()) > 10
    unread = {
        (path.name, name)
        for path, tree in sources().items()
        for name in attributes(tree) & offered - read - NOT_EXCEL
        if not (path.name in natives and name in MAC_TERMS | {"api", "apps", "cleanup", "end", "parent"})
    }
    assert unread == set()


def test_the_stand_in_notices_an_unread_call(sheet):
    exec("sheet.clear()", {"__name__": "xlmodel.excel.new", "sheet": sheet})
    assert calls.unread() == {"Sheet.clear"}


@pytest.mark.parametrize("engine", ["_xlwindows", "_xlmac"])
def test_each_call_is_implemented_on_both_systems(engine):
    assert xlwings.__version__ == "0.37.8", "read every call again"
    tree = ast.parse(Path(xlwings.__file__).with_name(f"{engine}.py").read_text(encoding="utf-8"))
    classes = {node.name: node for node in tree.body if isinstance(node, ast.ClassDef)}
    # main.py builds these from others, or the engine holds them as plain attributes.
    composed = {"Apps.active", "Book.caller", "Book.sheet_names", "Range.value", "Range.sheet"}
    for call in calls.THROUGH_XLWINGS.keys() - composed:
        kind, name = call.split(".")
        if not name.startswith("__"):
            bodies = [node for node in classes[kind].body if getattr(node, "name", "") == name]
            assert bodies and not any(isinstance(body.body[-1], ast.Raise) for body in bodies), call
    assert all(repr(name) in ast.unparse(tree.body[-45:]) for name in charts._TYPES.values())


def test_each_direct_call_on_windows_has_been_read_and_is_in_excels_type_library():
    words = set()
    for module in NATIVE:
        tree = sources()[Path(module.__file__).resolve()]
        rows = [node.elts[0] for node in ast.walk(tree) if isinstance(node, ast.Tuple) and len(node.elts) == 3]
        words |= attributes(tree) | {first.value for first in rows if isinstance(first, ast.Constant)}
    used = {word for word in words if word[0].isupper() and not word.isupper()}
    assert used == {name for names in calls.THROUGH_COM.values() for name in names.split()}
    for kind, names in calls.THROUGH_COM.items():
        if kind != "FillFormat":  # it is Office's own, and xlwings sets the same member
            assert set(names.lower().split()) <= set(members_of(kind, "excel")), kind


MAC_TERMS = {row[0] for part in (mac_dict.properties, mac_dict.elements, mac_dict.commands) for row in part}
MAC_KEYWORDS = {row[0] for part in (mac_dict.classes, mac_dict.enums, mac_dict.properties) for row in part}
MAC_PARAMETERS = {name: {word for word, _ in parameters} for name, _, parameters in mac_dict.commands}
APPSCRIPTS_OWN = {"get", "set", "end"}


class MacReference:
    """Takes only the terms of the dictionary through which xlwings speaks to Excel for Mac."""

    def __init__(self, sent, term=""):
        self._sent, self._term = sent, term

    def __getattr__(self, term):
        assert term in MAC_TERMS | APPSCRIPTS_OWN, term
        return MacReference(self._sent, term)

    def __getitem__(self, number):
        assert self._term in dict(mac_dict.elements) and number > 0
        return MacReference(self._sent)

    def __call__(self, *value, **parameters):
        assert self._term in APPSCRIPTS_OWN or set(parameters) <= MAC_PARAMETERS[self._term]
        self._sent.append(self._term)


class MacKeywords:
    def __getattr__(self, word):
        assert word in MAC_KEYWORDS, word
        return word


@pytest.fixture
def on_mac(monkeypatch):
    monkeypatch.setattr(native, "ON_MAC", True)
    monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=MacKeywords()))


def direct_calls():
    for module in NATIVE:
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and ".api" in inspect.getsource(function):
                if name not in ("_read_on_windows", "may_be_filtered"):
                    yield function


@pytest.mark.parametrize("function", list(direct_calls()), ids=lambda function: function.__name__)
def test_each_direct_call_on_a_mac_is_in_excels_dictionary(on_mac, function):
    sent = []
    plain = SimpleNamespace(api=MacReference(sent))
    cells = SimpleNamespace(api=plain.api, book=SimpleNamespace(api=plain.api, app=plain))
    chart = SimpleNamespace(api=(plain.api,) * 2, series=[plain], legend=plain, category_axis=plain)
    given = {"chart": chart, "formulas": ["="], "colour": "1F3864"}
    function(*(given.get(name, cells) for name in inspect.signature(function).parameters))
    assert sent


@pytest.mark.parametrize("shape", [(1, 6), (6, 1)])
def test_a_macs_blanks_are_told_from_its_errors(on_mac, shape):
    day, missing = datetime(2027, 3, 31), object()
    views = {
        "value": [1.2346, day, missing, "", "#1", False],
        "value2": [1.23456789, 46477.0, missing, "", "#1", False],
        "string_value": ["####", "31/03/2027", "#DIV/0!", "", "#1", "FALSE"],
    }
    api = SimpleNamespace(**{name: SimpleNamespace(get=view.copy) for name, view in views.items()})
    rows = native.read_block(SimpleNamespace(api=api, shape=shape))
    cells = [cell for row in rows for cell in row]
    assert len(rows) == shape[0] and isinstance(cells.pop(2), Unreadable)
    assert cells == [1.23456789, day, None, "#1", False]


def test_a_mac_is_sent_only_what_applescript_can_carry(on_mac):
    cells = SimpleNamespace()
    pen.put(SimpleNamespace(range=lambda address: cells), 0, 0, [[None, 2**40, datetime(2027, 3, 31), "=1"]])
    assert [repr(value) for value in cells.raw_value[0]] == [
        "''", "1099511627776.0", "datetime.datetime(2027, 3, 31, 0, 0)", '"\'=1"',
    ]  # fmt: skip
