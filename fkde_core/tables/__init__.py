"""Reads a file as people really save it.

`formats` unpacks it and reads the kinds that describe themselves. `text` finds the tables in the
rest. `column` makes numbers and dates of their cells.
"""

from .account import Options
from .opening import pasted_file, read_sheet
from .reader import read_table
from .sheet import Sheet
from .table import Table

__all__ = ["Options", "Sheet", "Table", "pasted_file", "read_sheet", "read_table"]
