"""Looking inside workbooks, open or saved."""

from openxml_audit import OpenXmlValidator

from xlmodel.excel import native


def schema_errors(path):
    return [str(error) for error in OpenXmlValidator().validate(path).errors]


def cells_of(sheet, address=None):
    return native.read_block(sheet.range(address) if address else sheet.used_range)


def find(sheet, value):
    """The first cell that holds this."""
    used = sheet.used_range
    down, row = next((down, row) for down, row in enumerate(cells_of(sheet)) if value in row)
    return sheet.range((used.row + down, used.column + row.index(value)))


def setting(book, name):
    return find(book.sheets["Settings"], name).offset(0, 1)


def contents(book):
    """What every sheet shows, but for the time of the run: values, tables, formats and charts."""
    found = {}
    for sheet in book.sheets:
        rows = [row for row in cells_of(sheet) if any(cell is not None for cell in row)]
        tables = {table.name: table.range.address for table in sheet.tables}
        last_rows = [table.range.rows[-1].api for table in sheet.tables]
        found[sheet.name] = {
            "values": [_trimmed(row) for row in rows if "Calculated at" not in row],
            "tables": tables,
            "formats": [[cell.NumberFormat for cell in row.Cells] for row in last_rows],
            "charts": {chart.name: [series.api.Formula for series in chart.series] for chart in sheet.charts},
        }
    return found


def _trimmed(row):
    while row[-1] is None:
        row = row[:-1]
    return row


def assert_same_sheets(live, headless):
    found, wanted = contents(live), contents(headless)
    assert list(found) == list(wanted)
    for name, sheet in wanted.items():
        assert found[name] == sheet, name
