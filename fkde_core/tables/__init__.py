"""Reads a file as people really save it.

    containers → encoding → dialect → layout → delimited → rows → column
    (unpack)     (decode)   (split)   (header)  (bulk)     (tidy)  (numbers, dates)

Spreadsheets join at `layout`, and Parquet, JSON and NumPy files at `column`.
"""

from .account import Options
from .reader import pasted_file, read_table
from .table import Table

__all__ = ["Options", "Table", "pasted_file", "read_table"]
