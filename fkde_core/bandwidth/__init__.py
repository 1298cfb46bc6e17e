"""Rules that choose a bandwidth from the data."""

from .rules import RULES, Choice, choose

__all__ = ["RULES", "Choice", "choose"]
