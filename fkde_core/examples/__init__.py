"""Data to try things on: five real tables, and the paper's eight densities."""

from .catalogue import example_table

__all__ = ["example_table"]
