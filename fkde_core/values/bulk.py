"""Where most of the values lie."""

import numpy as np

from ..arrays import Bounds
from .sorted_values import SortedValues

TRIMS = 0.01, 0.05  # from each end; the second is for tails that outlast the first
HEAVY = 20  # interquartile ranges, beyond which the body would be a sliver of the plot
FEWEST = 7  # values; of fewer, none can be called an outlier


def bulk(data: SortedValues) -> Bounds:
    """The data's range, less values that lie far outside the rest."""
    for share in TRIMS:
        trimmed = max(share * data.n, 1.0) if data.n > FEWEST - 1 else 0.0
        low, high = data.at_mass(np.array([trimmed, (data.n - trimmed) * (1 - 1e-12)]))
        if high - low <= HEAVY * data.iqr:
            break
    if low == high:
        return data.low, data.high
    margin = (high - low) / 2
    first = np.searchsorted(data.x, low - margin)
    last = np.searchsorted(data.x, high + margin, "right") - 1
    return float(data.x[first]), float(data.x[last])
