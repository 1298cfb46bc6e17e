"""Hartigan's dip test of one mode against more. It needs no bandwidth."""

import warnings
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..values.sorted_values import Ordered
from ..values.ties import Lattice
from ..wording.phrases import number

QUANTILES = 200_000  # these move the dip by under 1/200,000; its critical value is 0.55/√n
SMALLEST_P = 1e-4  # the table of critical values ends soon after


class Dip(NamedTuple):
    statistic: float
    p: float
    notes: tuple[str, ...]

    @property
    def p_text(self) -> str:
        if self.p < SMALLEST_P:
            return f"p < {SMALLEST_P:g}"
        return "p > 0.99" if self.p > 0.99 else f"p = {self.p:.2g}"

    @property
    def sentences(self) -> list[str]:
        verdict = "more than one mode" if self.p < 0.05 else "no evidence against a single mode"
        result = (
            f"Hartigan's dip test gives D = {number(self.statistic)}, {self.p_text}: {verdict}."
        )
        return [result, *self.notes]


def dip_test(data: Ordered, lattice: Lattice | None) -> Dip:
    """Any tie looks like a mode to the test, so rounded values are spread over their step."""
    from diptest import dipstat  # GPL-licensed, and loaded only here
    from diptest.consts import Consts

    n, notes = round(data.n), []
    if n < 4 or data.low == data.high:
        raise InputError("The dip test needs at least four values, not all equal.")
    count = min(max(n, 4 * len(data.x)) if data.survey else n, QUANTILES)
    masses = (np.arange(count) + 0.5) * (data.n / count)
    values = data.at_mass(masses)
    if lattice is not None:
        below, to = data.mass_below(values), data.mass_to(values)
        values = lattice.moved(values, (masses - below) / np.maximum(to - below, 1e-300) - 0.5)
        notes.append("Tied values were spread evenly over their rounding step.")
    if data.survey:
        notes.append("With survey weights, p is approximate: it uses the effective sample size.")
    elif count < n:
        notes.append(f"It works from {count:,} quantiles, and takes p for the full sample size.")
    values = np.sort(values) - values[count // 2]
    statistic = float(dipstat(values / np.abs(values).max(), sort_x=False))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # past its table, it scales by √n, as is right
        return Dip(statistic, float(Consts.compute_pval_interpolation(n, statistic)), tuple(notes))
