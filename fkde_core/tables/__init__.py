"""Reads a file as people really save it.

`formats` unpacks it and reads the kinds that describe themselves. `text` finds the tables in the
rest. `column` makes numbers and dates of their cells.
"""

from .account import Options
from .reader import pasted_file, read_table
from .table import Table

__all__ = ["Options", "Table", "pasted_file", "read_table"]
