"""The open workbook, through xlwings; building and installing the add-in."""
