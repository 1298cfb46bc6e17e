"""Hartigan's dip test of one mode against more. It needs no bandwidth."""

import warnings
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..values.sorted_values import SortedValues
from ..values.ties import Lattice

QUANTILES = 200_000  # these move the dip by under 1/200,000; its critical value is 0.55/√n


class Dip(NamedTuple):
    statistic: float
    p: float
    spread: bool  # whether ties were spread over their rounding step
    weighted: bool
    quantiles: int  # how many stood in for the sample, or 0


def dip_test(data: SortedValues, lattice: Lattice | None) -> Dip:
    """Any tie looks like a mode to the test, so rounded values are spread over their step."""
    from diptest import dipstat  # GPL-licensed, and loaded only here
    from diptest.consts import Consts

    n = round(data.n)
    if n < 4 or data.low == data.high:
        raise InputError("The dip test needs at least four values, not all equal.")
    count = min(max(n, 4 * len(data.x)) if data.survey else n, QUANTILES)
    masses = (np.arange(count) + 0.5) * (data.n / count)
    values = data.at_mass(masses)
    if lattice is not None:
        below, to = data.mass_below(values), data.mass_to(values)
        values = lattice.moved(values, (masses - below) / np.maximum(to - below, 1e-300) - 0.5)
    values = np.sort(values) - values[count // 2]
    statistic = float(dipstat(values / np.abs(values).max(), sort_x=False))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # past its table, it scales by √n, as is right
        p = float(Consts.compute_pval_interpolation(n, statistic))
    return Dip(statistic, p, lattice is not None, data.survey, count if count < n else 0)
