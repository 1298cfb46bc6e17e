"""Exact kernel density estimation in linear time. The names listed here are the public API."""

from .answer import Answer, find_modes
from .errors import InputError
from .examples import example_table
from .kde import KDE
from .kernel import Kernel
from .modes import Mode
from .sample import Sample
from .tables import Table, read_table

__all__ = [
    "KDE",
    "Answer",
    "InputError",
    "Kernel",
    "Mode",
    "Sample",
    "Table",
    "example_table",
    "find_modes",
    "read_table",
]
