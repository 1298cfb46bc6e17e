"""Hartigan's dip test of one mode against more. It needs no bandwidth."""

import math
from dataclasses import dataclass

import numpy as np

from ..values.histogram import Exact, Histogram

QUANTILES = 200_000  # these move the dip by under 1/200,000; its critical value is 0.55/√n
FEWEST_QUANTILES = 20_000  # for values with unlike weights, or in cells
TABLED = 4, 72_000  # the sample sizes in the table of critical values; the dip falls as 1/√n


@dataclass(frozen=True, slots=True)
class Dip:
    statistic: float
    p: float


def dip_test(histogram: Histogram) -> Dip:
    """Any tie looks like a mode to the test, so it gets the data as the search for modes does.

    Cells are spread evenly, and p is for the number of separate rows that would be as noisy.
    """
    from diptest import dipstat  # GPL-licensed, and loaded only here
    from diptest.consts import Consts

    source, n = histogram.resolutions[-1].mass, max(histogram.effective_size(), TABLED[0])
    plain_rows = isinstance(source, Exact) and not len(source.values.w)
    count = min(round(source.n if plain_rows else max(n, FEWEST_QUANTILES)), QUANTILES)
    values = source.at_mass((np.arange(count) + 0.5) * (source.n / count))
    values = values - values[count // 2]
    statistic = float(dipstat(values / (np.abs(values).max() or 1.0), sort_x=False))
    tabled = min(round(n), TABLED[1])
    p = Consts.compute_pval_interpolation(tabled, statistic * math.sqrt(round(n) / tabled))
    return Dip(statistic, float(p))
