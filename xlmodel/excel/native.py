"""Every call that xlwings does not offer, spelled for Windows (COM) and for Mac (AppleScript)."""

from __future__ import annotations

import atexit
import sys
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import xlwings

from xlmodel.excel.cells import grid_rows
from xlmodel.tables.grid import error_cell

if TYPE_CHECKING:
    from xlwings import App, Book, Range, Sheet

ON_MAC = sys.platform == "darwin"


def spare_other_excels() -> None:
    """As Python exits, xlwings kills each Excel that does not answer it, which may be a user's busy one."""
    if not ON_MAC:
        atexit.unregister(xlwings._xlwindows.cleanup)
