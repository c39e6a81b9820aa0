"""From each ribbon control, through the VBA, to its macro; and the buttons that make files."""

import shlex

import pytest

from tests.excel.stand_in import MAC_PYTHON, PYTHON, Excel, ribbon_controls
from tests.excel.windows import Com, ComError
from tests.excel.workbooks import cells_of, setting
from tests.support import read_rows
from xlmodel import models
from xlmodel.excel import native
from xlmodel.files.cases import load
from xlmodel.tables.model import MODEL_NAMES
from xlmodel_udfs import buttons, help, self_test, showcase

AWKWARD = "o'neil & co %PATH% $(x) `y` £é"


@pytest.fixture
def pressed(monkeypatch):
    found = []
    for name in buttons.MACROS:
        monkeypatch.setitem(
            buttons.MACROS, name, lambda book, *reply, name=name: found.append((name, book.name, *reply))
        )
    return found


@pytest.mark.parametrize("mac", [False, True])
def test_every_control_reaches_its_macro_and_no_name_reaches_the_shell(pressed, mac):
    assert set(ribbon_controls()) == set(buttons.MACROS)
    with Excel(mac=mac) as excel:
        excel.model.add_workbook().name = f"{AWKWARD}.xlsx"
        for name, control in ribbon_controls().items():
            replies = [AWKWARD] * ("tag" in control)
            assert excel.press(name, *replies) == []
            assert pressed.pop() == (name, f"{AWKWARD}.xlsx", *replies)
    for command in excel.outside.commands:
        assert "PATH" not in command
        if mac:
            assert shlex.split(command.split("|")[1]) == [MAC_PYTHON, "-P"]
        else:
            assert f' & "{PYTHON}" -B -P -c "' in command and '--wb="xlmodel.xlam"' in command


def test_every_example_can_be_started():
    examples = {example for model in MODEL_NAMES for example in models.model_named(model).examples}
    tags = {control["tag"] for name, control in ribbon_controls().items() if name.startswith("new_")}
    assert tags == {f"save:{example}.xlsx" for example in examples}


def test_cancelling_a_dialog_starts_nothing(excel, pressed):
    assert (excel.press("export", False), excel.outside.commands, pressed) == ([], [], [])


def test_a_missing_python_is_explained(excel, book):
    excel.outside.files.clear()
    assert "xlmodel addin doctor" in excel.press("recalculate")[0]


def test_an_addin_that_does_not_match_the_package_says_so(excel, book, monkeypatch):
    monkeypatch.delitem(buttons.MACROS, "check")
    assert "xlmodel addin install" in excel.press("check")[0]


def test_new_model_works_with_no_workbook_open_and_asks_before_replacing(excel, tmp_path, example_file):
    path = tmp_path / "mine.xlsx"
    path.write_text("my work")
    excel.says_yes = False
    assert "Replace it" in excel.press("new_expansion", str(path))[0] and path.read_text() == "my work"
    excel.says_yes = True
    excel.press("new_expansion", str(tmp_path / "mine."))
    assert excel.app.books.active.name == "mine.xlsx" and "Run" in excel.app.books.active.sheet_names
    assert load(path).fingerprint == load(example_file("expansion")).fingerprint
    assert "is open" in excel.press("new_expansion", str(path))[0]
    assert "web address" in excel.press("new_expansion", "https://example.invalid/other.xlsx")[0]


def test_export_writes_what_is_on_the_screen(excel, tmp_path, example_file):
    book, folder = excel.open(example_file("expansion")), tmp_path / "case"
    setting(book, "expansion_overhead_factor").value = 0.03
    assert "has their results" in excel.press("export", f"{folder}.xlsx")[0]
    edited = load(example_file("expansion"), {"expansion_overhead_factor": 0.03})
    assert load(folder).fingerprint == edited.fingerprint
    assert edited.fingerprint in {row["detail"] for row in read_rows(folder / "results" / "run.csv")}
    projects = book.sheets["Expansion projects"]
    projects.range((projects.tables[0].range.row + 1, 1)).clear_contents()
    question, outcome = excel.press("export", str(folder))
    assert "Replace the case" in question and "from an earlier export" in outcome


@pytest.fixture
def small_examples(tmp_path, monkeypatch):
    """The stand-in is slow at large ones, which other tests cover."""
    monkeypatch.setattr(native, "scratch_folder", lambda: tmp_path)
    monkeypatch.setattr(showcase, "GROUPS", {"Expansion": showcase.GROUPS["Expansion constant"]})
    monkeypatch.setattr(self_test, "EXAMPLE", "expansion")


def test_help_describes_the_buttons_and_opens_the_functions(excel, book, small_examples):
    excel.says_yes = False
    (message,) = excel.press("help")
    assert "Recalculate: " in message and "Sweep: " in message and len(excel.app.books) == 2
    excel.says_yes = True
    for _ in range(2):
        native.show(book.sheets[0])
        excel.press("help")
        assert excel.app.books.active.name == help.WORKBOOK
    assert any(member == "Formula2" and value for _, member, value in Com.log)


def test_an_excel_that_cannot_spill_is_never_asked_to(excel, book, small_examples, monkeypatch):
    def absent(self, member, *arguments, get=Com._get):
        if member == "Formula2":
            raise ComError("Unknown name.")
        return get(self, member, *arguments)

    monkeypatch.setattr(Com, "_get", absent)
    self_test._cell_functions(excel.app)
    entered = [(member, value.partition("(")[0]) for _, member, value in Com.log if "Formula" in member and value]
    assert entered == [
        ("Formula", f"=TNUOS_{name}") for name in ("ANNUITY_FACTOR", "PROJECT_COST", "SMOOTHED_CONSTANT")
    ]


def test_the_self_test_passes_and_reports_a_failure(excel, book, small_examples, tmp_path, monkeypatch):
    def refuse(app):
        raise ValueError("refused")

    assert excel.press("self_test") == ["All 5 tests passed."], cells_of(excel.app.books.active.sheets.active)
    for test in ("_recalculating", "_cell_functions"):
        monkeypatch.setattr(self_test, test, refuse)
    assert "2 of 5 tests failed" in excel.press("self_test")[0]
    assert cells_of(excel.app.books.active.sheets.active, "B8:C8") == [["FAILED", "ValueError: refused"]]
    assert list(tmp_path.iterdir()) == []
