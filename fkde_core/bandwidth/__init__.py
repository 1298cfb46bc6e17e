"""Rules that choose a bandwidth from the data."""

from .rules import RULES, Bandwidth, choose, scores

__all__ = ["RULES", "Bandwidth", "choose", "scores"]
