import pytest

from tests.excel.stand_in import Excel


@pytest.fixture
def excel():
    with Excel() as running:
        yield running


@pytest.fixture
def sheet(excel):
    return excel.app.books.add().sheets[0]
