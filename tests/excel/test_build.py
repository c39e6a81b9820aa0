"""The built add-in, as linters and a schema validator see it."""

import io
import re
import zipfile
from dataclasses import replace

import pytest
from lxml import etree
from pyopenvba.cfb import CFB
from pyopenvba.interpreter import parse_module
from pyopenvba.interpreter._preprocess import strip_directives
from pyvbaanalysis import analyze_workbook

from tests.excel.stand_in import Excel, built_modules
from tests.excel.workbooks import schema_errors
from tests.support import problems_of, xlmodel_command
from xlmodel.excel.addin import launcher
from xlmodel.excel.addin.build import LAUNCHER, addin_bytes
from xlmodel_udfs.functions import FUNCTIONS
from xlmodel_udfs.registry import Argument


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlmodel.xlam"
    assert xlmodel_command("addin", "build", "-o", path).exit_code == 0
    return path


def without_events(source):
    """The interpreter lacks this keyword; the linter has it."""
    return source.replace("WithEvents ", "")


def test_the_same_text_gives_the_same_bytes(addin):
    assert addin.read_bytes() == addin_bytes()


def test_the_package_meets_the_schemas(addin):
    assert schema_errors(addin) == []


def test_the_linter_finds_no_error_and_no_warning_in_our_modules(addin):
    found = [
        (module, diagnostic.code, diagnostic.message)
        for module, diagnostics in analyze_workbook(addin).items()
        for diagnostic in diagnostics
        if diagnostic.severity.value in (("error",) if module == LAUNCHER else ("error", "warning"))
    ]
    assert found == []


@pytest.mark.parametrize("constants", [{}, {"Win64": False}, {"Mac": True}])
def test_every_module_parses_for_each_kind_of_excel(constants):
    for name, source in built_modules().items():
        parsed = parse_module(strip_directives(without_events(source), constants=constants), name=name)
        assert parsed.procedures or name == "Sheet1"
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023


def test_the_ribbon_is_attached_and_no_compiled_code_is_kept(addin):
    with zipfile.ZipFile(io.BytesIO(addin.read_bytes())) as package:
        links = etree.fromstring(package.read("_rels/.rels"))
        (ribbon,) = [link.get("Target") for link in links if link.get("Type").endswith("ui/extensibility")]
        tabs = etree.fromstring(package.read(ribbon)).iter("{*}tab")
        project = CFB.from_bytes(package.read("xl/vbaProject.bin"))
    assert [tab.get("label") for tab in tabs] == ["xlmodel"]
    assert project.get_stream_in_storage("VBA", "_VBA_PROJECT")[2:4] == b"\xff\xff"


def test_the_launcher_keeps_the_licence_and_never_asks_a_workbook_what_to_run():
    source = built_modules()[LAUNCHER]
    assert "Copyright (C) 2014-present, Zoomer Analytics LLC." in source
    assert not re.search(r"FullName|GetConfigFromSheet|GetDirectoryConfig|xlwings\.pro|ActiveWorkbook\.Name", source)


def test_nothing_that_a_cell_can_call_takes_a_command():
    standard = "".join(source for name, source in built_modules().items() if "VB_Base" not in source)
    assert "XlmodelPressed" in standard
    assert not re.search(r"ExecuteWindows|ExecuteMac|RunPython|WScript|Shell|Declare", standard)


def test_an_altered_xlwings_is_refused(monkeypatch, tmp_path):
    stock = launcher.xlwings_file("xlwings_custom_addin.bas").read_text(encoding="utf-8")
    (tmp_path / "altered").write_text(stock.replace("--wb=", '--wb=" & ActiveWorkbook.Name & "'), encoding="utf-8")
    monkeypatch.setattr(launcher, "xlwings_file", lambda name: tmp_path / "altered")
    assert "not as released" in problems_of(launcher.launcher_source, "")[0]


def test_another_version_of_xlwings_is_refused(monkeypatch):
    monkeypatch.setattr(launcher, "XLWINGS_VERSION", "0.1.0")
    assert "pip install xlwings==0.1.0" in problems_of(addin_bytes)[0]


def test_build_wants_an_addins_name(tmp_path):
    result = xlmodel_command("addin", "build", "-o", tmp_path / "model.xlsx")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


@pytest.mark.parametrize(
    "change",
    [
        {"name": "DNO1"},
        {"name": "TNUOS.TARIFF"},
        {"help": ""},
        {"help": "x" * 256},
        *({"arguments": (Argument(name, "Help."),)} for name in ("currency", "type", "scale", "two words")),
        {"arguments": (Argument("first", "Help.", optional=True), Argument("second", "Help."))},
    ],
)
def test_the_registry_refuses_what_excel_or_vba_would(change):
    with pytest.raises(ValueError):
        replace(FUNCTIONS["TNUOS_ANNUITY_FACTOR"], **change)


def test_help_is_registered_once_a_workbook_is_showing(excel):
    excel.model.add_module(without_events(built_modules()["ThisWorkbook"]), name="Events", kind="class")
    events = excel.vba.create("Events")
    events.vba_get("Workbook_Open")
    assert excel.extras.helps == {}
    events.vba_get("host_WorkbookActivate", [excel.model.add_workbook()])
    assert set(excel.extras.helps) == {*FUNCTIONS, "XLMODEL_REASON"}
    for name, function in FUNCTIONS.items():
        assert excel.extras.helps[name] == [function.help, *(a.help for a in function.every_argument)]


def test_a_mac_is_offered_no_help_for_functions_that_it_cannot_use():
    with Excel(mac=True) as excel:
        excel.vba.run("DescribeFunctions", [])
    assert excel.extras.helps == {}
