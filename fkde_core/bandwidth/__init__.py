"""Rules that choose a bandwidth from the data."""

from .rules import RULES, Choice, choose, scores

__all__ = ["RULES", "Choice", "choose", "scores"]
