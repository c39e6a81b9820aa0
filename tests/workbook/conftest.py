import shutil
import subprocess

import pytest
import xlsxwriter

from tests.support import libreoffice
from tests.workbook.books import example, prices, regenerate
from xlmodel.files.cases import save_inputs

_ALWAYS_RECALCULATE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
    '<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>'
)


@pytest.fixture
def book(tmp_path):
    """A workbook of the user's, to which three rows of prices have been written."""
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as made:
        made.add_worksheet("Mine").write("A1", "My own work")
    regenerate(path, prices(3))
    return path


@pytest.fixture(scope="session")
def _inputs(tmp_path_factory):
    path = tmp_path_factory.mktemp("inputs") / "case.xlsx"
    save_inputs(example().entered, path)
    return path


@pytest.fixture
def case_book(_inputs, tmp_path):
    """The inputs of the expansion constant's example."""
    return tmp_path / shutil.copy(_inputs, tmp_path)


@pytest.fixture(scope="session")
def resave(tmp_path_factory):
    """Has LibreOffice open, recalculate and save workbooks, and gives the copies."""
    profile = tmp_path_factory.mktemp("libreoffice")
    (profile / "user").mkdir()
    (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE, encoding="utf-8")

    def convert(*paths):
        folder = tmp_path_factory.mktemp("resaved")
        options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx"]
        command = [libreoffice(), *options, "--outdir", folder, *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return [folder / path.name for path in paths]

    return convert
