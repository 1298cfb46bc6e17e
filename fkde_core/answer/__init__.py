"""How many groups are in a column, where, and whether to believe it."""

from .answer import Answer
from .find import find_modes

__all__ = ["Answer", "find_modes"]
