"""The dip test's verdict."""

from ..modes.dip import Dip
from .phrases import number

SMALLEST_P = 1e-4  # the table of critical values ends soon after


def p_text(p: float) -> str:
    if p < SMALLEST_P:
        return f"p < {SMALLEST_P:g}"
    return "p > 0.99" if p > 0.99 else f"p = {p:.2g}"


def dip_sentences(dip: Dip) -> list[str]:
    verdict = "more than one mode" if dip.p < 0.05 else "no evidence against a single mode"
    found = [f"Hartigan's dip test gives D = {number(dip.statistic)}, {p_text(dip.p)}: {verdict}."]
    if dip.spread:
        found.append("Tied values were spread evenly over their rounding step.")
    if dip.weighted:
        found.append("With survey weights, p is approximate: it uses the effective sample size.")
    elif dip.quantiles:
        found.append(
            f"It works from {dip.quantiles:,} quantiles, and takes p for the full sample size."
        )
    return found
