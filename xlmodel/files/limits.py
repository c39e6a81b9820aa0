"""Sizes past which a file is refused. Each is far above any real case."""

MOST_ROWS = 1_048_576  # in one sheet, as in Excel
MOST_CSV_ROWS = 10_000_000  # a year of half hours for 570 sites
MOST_COLUMNS = 16_384
MOST_CELLS = 60_000_000  # in one table
MOST_FILE_BYTES = 1_000_000_000  # of one CSV file, or of a workbook once unpacked
MOST_SHEET_CELLS = 20_000_000  # in one sheet, counting the gaps to the left of each row's last value
MOST_TEXTS = 5_000_000  # different ones, in one workbook
MOST_PACKING = 200  # times larger that a big workbook may be once unpacked; real ones are under 30
MOST_PARTS = 20_000  # files inside one workbook
MOST_TAGS = 2_000_000  # of a workbook's XML held at once: all its styles, say, or one row of a sheet
