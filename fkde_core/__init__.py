"""Exact kernel density estimation in linear time. The names listed here are the public API.

Each is imported when first used, so that reading a file loads no compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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
_HOMES = {
    "answer": "Answer find_modes", "errors": "InputError", "examples": "example_table",
    "kde": "KDE", "kernel": "Kernel", "modes": "Mode", "sample": "Sample",
    "tables": "Table read_table",
}  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return import_module(f".{name}", __name__)
    for home, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(f".{home}", __name__), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
