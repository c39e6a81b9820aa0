"""Members of Excel that pyOpenVBA's model lacks. Each is refused unless Excel's type library lists it."""

from dataclasses import dataclass, field
from functools import cache
from unittest import mock

from pyopenvba.apps.excel import _controls, _dimensions, _editing, _model, _tables, _typing
from pyopenvba.interpreter import EMPTY, NOTHING, VBAErrorValue
from pyopenvba.interpreter._inventory import members_of
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._runtime import error

from tests.excel.charts import Part, chart_objects


@dataclass
class Extras:
    caller: object = field(default_factory=lambda: VBAErrorValue(2023))
    replies: list = field(default_factory=list)  # to file dialogs
    helps: dict = field(default_factory=dict)


def add(owner, name, getter, *parameters, kind="property"):
    assert name.lower() in members_of(owner.vba_type_name, "excel"), name
    owner.vba_add_member(MemberSpec(name, "method" if parameters else kind, getter, parameters=parameters))


def reply(application, *arguments):
    return application.extras.replies.pop(0)


def macro_options(application, macro, description, category, argument_descriptions):
    texts = [description, *argument_descriptions.items]
    if application.interpreter.find_procedure(macro)[0] is None or max(map(len, texts)) > 255:
        raise error(1004)
    application.extras.helps[macro] = texts
    return EMPTY


def table_filter(table):
    """The model keeps one filter for a sheet."""
    return Part("AutoFilter", FilterMode=table.vba_get("Parent").vba_get("FilterMode"))


def below_merged_cells(edit):
    """The model will not move merged cells, which an edit wholly below them does not."""

    def edited(target, *arguments, **options):
        assert all(area.bottom < target.first.top for area in target.sheet.merged_areas)
        with mock.patch.object(target.sheet, "merged_areas", []):
            edit(target, *arguments, **options)

    return edited


def unless_huge(cells, clipped=_model.Range.bounded):
    """The model reads a range only as far as the sheet is used. Excel reads it all."""
    return cells.first if cells.first.rows * cells.first.columns < 100_000 else clipped(cells)


@cache
def install():
    # Form controls, and the height of rows of mixed fonts, take most of the model's time and matter to no test.
    _controls.cell_changed = _dimensions.SheetDimensions.settle_growth = lambda *arguments: None
    _dimensions.SheetDimensions.shaped_rows = lambda self: set()
    _typing.date_time_codes = cache(_typing.date_time_codes)
    _editing.edit, _editing.shift_cells = map(below_merged_cells, (_editing.edit, _editing.shift_cells))
    _model.Range.bounded = unless_huge
    application = _model.Application
    add(application, "Caller", lambda self: self.extras.caller)
    add(application, "Hwnd", lambda self: 1.0)
    add(application, "ActiveProtectedViewWindow", lambda self: NOTHING)
    add(application, "GetSaveAsFilename", reply, "InitialFilename")
    add(application, "GetOpenFilename", reply, "Title")
    add(application, "MacroOptions", macro_options, "Macro", "Description", "Category", "ArgumentDescriptions")
    add(_tables.ListObject, "AutoFilter", table_filter)
    add(_model.Workbook, "Date1904", lambda self: False)
    add(_model.Worksheet, "ChartObjects", chart_objects, kind="method")
    add(_model.Worksheet, "Tab", lambda self: vars(self).setdefault("tab", Part("Tab")))
