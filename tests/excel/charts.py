"""Charts, which pyOpenVBA's model lacks. They start as the file has them, and refuse what Excel refuses."""

import re
import zipfile
from pathlib import Path, PurePosixPath

from lxml import etree
from pyopenvba.interpreter._inventory import members_of

from tests.excel.windows import ComError

SERIES = re.compile(r"=SERIES\((?:'(?:[^']|'')+'!\$[A-Z]+\$\d+(?::\$[A-Z]+\$\d+)?,){3}\d+\)")


class Part:
    """Only members that Excel's type library gives this type can be set."""

    kind = ""

    def __init__(self, kind="", **members):
        vars(self).update(members, kind=kind or self.kind)

    def __setattr__(self, name, value):
        known = members_of(self.kind, "excel")
        assert not known or name.lower() in known, f"{self.kind} has no {name}"
        vars(self)[name] = value


class Titled(Part):
    def __getattr__(self, name):
        if name != f"{self.kind}Title":
            raise AttributeError(name)
        assert self.HasTitle, "a title must be switched on before it is reached"
        return self.title


class Items(list):
    @property
    def Count(self):
        return len(self)

    def Item(self, key):
        found = [item for number, item in enumerate(self, 1) if key in (number, getattr(item, "Name", None))]
        if not found:
            raise ComError(key)
        return found[0]

    __call__ = Item


class Series(Part):
    kind = "Series"

    def __init__(self, formula=""):
        def paint():
            return Part("FillFormat", Visible=True, ForeColor=Part("ColorFormat"), Solid=lambda: None)

        super().__init__(Formula=formula, Format=Part("ChartFormat", Fill=paint(), Line=paint()))

    def __setattr__(self, name, value):
        assert name != "Formula" or SERIES.fullmatch(value), value
        super().__setattr__(name, value)


class SeriesCollection(Items):
    def NewSeries(self):
        self.append(Series())
        return self[-1]


class Chart(Titled):
    kind = "Chart"

    def __init__(self, formulas=()):
        series = SeriesCollection(map(Series, formulas))
        axes = {number: Titled("Axis", HasTitle=False, title=Part("AxisTitle")) for number in (1, 2)}
        # xlwings asks whether an axis is shown through COM's lowest level.
        low_level = Part("IDispatch", GetIDsOfNames=lambda *a: 0, Invoke=lambda *a: bool(series))
        super().__init__(
            series=series, SeriesCollection=lambda: series, Axes=lambda number, group: axes[number],
            HasTitle=False, title=Part("ChartTitle"), Legend=Part("Legend"), _oleobj_=low_level,
        )  # fmt: skip

    def __setattr__(self, name, value):
        assert name != "ChartType" or self.series, "some types are refused while a chart has no series"
        super().__setattr__(name, value)


class ChartObjects(Items):
    def Add(self, left, top, width, height, name="Chart 1", formulas=()):
        added = Part("ChartObject", Name=name, Left=left, Top=top, Width=width, Height=height, Chart=Chart(formulas))
        vars(added)["Delete"] = lambda: self.remove(added)
        self.append(added)
        return added


def charts_in_file(path):
    """By sheet, each chart's name and the formulas of its series."""
    with zipfile.ZipFile(path) as package:

        def tree(part):
            return etree.fromstring(package.read(part))

        def linked(part, element):
            (key,) = [value for name, value in element.attrib.items() if name.endswith("}id")]
            folder, name = PurePosixPath(part).parent, PurePosixPath(part).name
            target = tree(f"{folder}/_rels/{name}.rels").find(f"*[@Id='{key}']").get("Target")
            return re.sub(r"[^/]+/\.\./", "", str(folder / target)).lstrip("/")

        found = {}
        for sheet in tree("xl/workbook.xml").iter("{*}sheet"):
            part = linked("xl/workbook.xml", sheet)
            for drawing in (linked(part, element) for element in tree(part).iterfind("{*}drawing")):
                for frame in tree(drawing).iter("{*}graphicFrame"):
                    chart = tree(linked(drawing, frame.find(".//{*}chart")))
                    formulas = [_formula(series, n) for n, series in enumerate(chart.iter("{*}ser"), 1)]
                    found.setdefault(sheet.get("name"), {})[frame.find(".//{*}cNvPr").get("name")] = formulas
        return found


def _formula(series, order):
    references = [re.sub(r"^(\w+)!", r"'\1'!", element.text) for element in series.iter("{*}f")]
    return f"=SERIES({','.join(references)},{order})"


def chart_objects(sheet):
    """Those of one of the model's sheets."""
    book = sheet.book
    if "charts_in_file" not in vars(book):
        book.charts_in_file = charts_in_file(Path(book.path) / book.name) if book.path else {}
    if "chart_objects" not in vars(sheet):
        sheet.chart_objects = ChartObjects()
        for name, formulas in book.charts_in_file.pop(sheet.name, {}).items():
            sheet.chart_objects.Add(0, 0, 1, 1, name, formulas)
    return sheet.chart_objects
