"""Three kinds of data on which a plain estimate misleads, each with its remedy."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Bounds, Floats
from ..kde import KDE
from ..kernel.classic import gaussian


class Pitfall(NamedTuple):
    draw: Callable[[np.random.Generator], Floats]
    truth: Callable[[Floats], Floats]
    view: Bounds
    plain: dict[str, Any]  # the settings of KDE
    remedy: dict[str, Any]


PITFALLS = {
    "boundary": Pitfall(
        lambda rng: rng.exponential(size=2000),
        lambda x: np.exp(-x) * (x >= 0),
        (-0.5, 4),
        {"bw": 0.1},
        {"bw": 0.1, "bounds": (0, None)},
    ),
    "rounding": Pitfall(
        lambda rng: rng.normal(50, 3, 2000).round(),
        lambda x: gaussian((x - 50) / 3) / 3,
        (39, 61),
        {"bw": 0.4},
        {"bw": "auto"},
    ),
    "tail": Pitfall(
        lambda rng: rng.lognormal(size=2000),
        lambda x: gaussian(np.log(x)) / x,
        (0.02, 20),
        {"bw": "auto"},
        {"bw": "auto", "log": True},
    ),
}


def estimate(pitfall: Pitfall, remedied: bool) -> KDE:
    values = pitfall.draw(np.random.default_rng(1))
    return KDE(values, **(pitfall.remedy if remedied else pitfall.plain))


def density_of_x(kde: KDE, points: Floats) -> Floats:
    """An estimate on the log scale is carried back to the data's own."""
    return kde.pdf(points) / (points * math.log(10) if kde.log else 1)


def count_peaks(curve: Floats) -> int:
    padded = np.r_[0, curve, 0]
    return int(np.sum((curve > padded[:-2]) & (curve >= padded[2:]) & (curve > 1e-9)))
