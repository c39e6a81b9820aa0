"""Small workbooks and results to test with, and ways of looking inside them."""

import re
import zipfile
from functools import cache

import openpyxl
import pandas as pd

from xlmodel import models
from xlmodel.files import workbook
from xlmodel.tables.model import Outcome
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Chart, Column, Kind, Table

PRICES = Table(
    "prices",
    "A price for each zone.",
    (
        Column("zone", Kind.NAME, "Zone", "The zone."),
        Column("price", Kind.NUMBER, "Price", "Its price.", "£/kW", decimals=2),
        Column("rebate", Kind.NUMBER, "Rebate", "Its rebate.", "£/kW", decimals=2),
        Column("capped", Kind.FLAG, "Capped", "Whether the price is capped."),
    ),
    charts=(Chart("column", "Price by zone", "zone", ("price",), "Zone", "£/kW"),),
)
HEADERS = ["Zone", "Price (£/kW)", "Rebate (£/kW)", "Capped"]


@cache
def example(model="expansion", name=None):
    return models.case_from_draft(models.model_named(model).examples[name or model]())


def price_rows(count):
    return [[f"Zone {n}", 10.0 * n, 0.5, n == 1] for n in range(1, count + 1)]


def results_of(tables, record_name="run"):
    """`tables` gives each declaration's frame."""
    outcome = Outcome({table.name: frame for table, frame in tables})
    return Results(example(), outcome, [table for table, _ in tables], record_name)


def prices(count, without=(), record_name="run"):
    frame = pd.DataFrame(price_rows(count), columns=[column.name for column in PRICES.columns])
    return results_of([(PRICES, frame.drop(columns=list(without)))], record_name)


def regenerate(path, results, force=False):
    workbook.write_results(results, path, path, force)
    return results


def parts(path):
    with zipfile.ZipFile(path) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def repack(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in contents.items():
            packed.writestr(name, content)
    return path


def substitute(path, part, pattern, replacement):
    """Change a part's XML, as another program might have written it."""
    contents = parts(path)
    changed, count = re.subn(pattern, replacement, contents[part].decode(), count=1, flags=re.DOTALL)
    assert count, pattern
    repack(path, contents | {part: changed.encode()})


def edit(path, change):
    """Open the workbook, change it and save it, all in openpyxl."""
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)


def type_in(path, sheet, **cells):
    def change(book):
        for address, value in cells.items():
            book[sheet][address] = value

    edit(path, change)


def table_rows(path, sheet, table=None):
    """A table's header and rows, as openpyxl reads them."""
    found = openpyxl.load_workbook(path)[sheet]
    cells = found[found.tables[table or next(iter(found.tables))].ref]
    return [[cell.value for cell in row] for row in cells]


def chart_ranges(path):
    """What each chart draws."""
    charts = [content for name, content in sorted(parts(path).items()) if re.search(r"charts/chart\d+.xml$", name)]
    return [re.findall(r"<(?:c:)?f>([^<]*)<", chart.decode().replace("'", "")) for chart in charts]
