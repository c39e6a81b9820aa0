import sys
from functools import cache

import pytest

from xlmodel import models
from xlmodel.files.cases import save_inputs

if sys.platform in ("win32", "darwin"):
    pytest.skip("here xlwings would reach the real Excel; press the add-in's Self-test", allow_module_level=True)

from tests.excel.stand_in import Excel


@pytest.fixture
def excel():
    with Excel() as running:
        yield running


@pytest.fixture
def book(excel):
    return excel.app.books.add()


@pytest.fixture
def sheet(book):
    return book.sheets[0]


@pytest.fixture(scope="session")
def example_file(tmp_path_factory):
    """A model's example workbook, as `xlmodel new` writes it or with its inputs alone. Do not save over it."""

    @cache
    def written(model, example=None, calculated=True):
        draft = models.model_named(model).examples[example or model]()
        path = tmp_path_factory.mktemp("example") / f"{example or model}.xlsx"
        save_inputs(draft, path, models.run(models.case_from_draft(draft)) if calculated else None)
        return path

    return written
