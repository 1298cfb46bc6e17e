"""HoloViews plots, for a notebook and for the page. Nothing else in the core imports HoloViews.

`marks` styles each kind of element for both backends, and `axis` has the axes that they share. The
other files make plots of numbers that they are given, and `library` works those numbers out.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import categories, scale_space, study

__all__ = ["categories", "scale_space", "study"]


def __getattr__(name: str) -> Any:
    """A file is imported when it is first named, so that the page can do that in a thread."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f".{name}", __name__)
