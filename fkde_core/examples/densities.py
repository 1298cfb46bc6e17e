"""The eight test densities of Hofmeyr's study, with the parameters of his simulation."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..kernel.classic import gaussian

Part = tuple[float, float, float]  # share, mean, standard deviation


@dataclass(frozen=True)
class Density:
    """A mixture of normals, or with no parts the uniform on (0, 1)."""

    letter: str
    name: str
    parts: tuple[Part, ...] = ()

    def draw(self, n: int, rng: np.random.Generator) -> Floats:
        if not self.parts:
            return rng.random(n)
        values, start = rng.standard_normal(n), 0
        sizes = rng.multinomial(n, [share for share, _, _ in self.parts])
        for size, (_, mean, sd) in zip(sizes, self.parts, strict=True):
            values[start : start + size] *= sd
            values[start : start + size] += mean
            start += size
        if len(self.parts) > 1:
            rng.shuffle(values)
        return values

    def pdf(self, points: Floats, derivative: int = 0) -> Floats:
        if not self.parts:
            return ((points >= 0) & (points <= 1) & (derivative == 0)).astype(np.float64)
        total = np.zeros(np.shape(points))
        for share, mean, sd in self.parts:
            total += share * gaussian((points - mean) / sd, derivative) / sd ** (derivative + 1)
        return total

    def cdf(self, points: Floats) -> Floats:
        from scipy.special import ndtr  # SciPy is slow to import, and few callers come here

        if not self.parts:
            return np.clip(points, 0.0, 1.0)
        return np.sum(
            [share * ndtr((points - mean) / sd) for share, mean, sd in self.parts], axis=0
        )


def _skew(share: float) -> tuple[Part, ...]:
    return tuple((share / 8, 3 * ((2 / 3) ** i - 1), (2 / 3) ** i) for i in range(8))


def _pair(share: float) -> tuple[Part, ...]:
    return (share, -1.0, 2 / 3), (share, 1.0, 2 / 3)


_SPIKES = tuple((1 / 350, (i - 3) / 2, 0.01) for i in range(7))
_CLAWS = tuple((0.1, i / 2 - 1, 0.1) for i in range(5))

DENSITIES = {
    "gaussian": Density("a", "Gaussian", ((1.0, 0.0, 1.0),)),
    "uniform": Density("b", "Uniform"),
    "scale-mixture": Density("c", "Scale mixture", ((2 / 3, 0.0, 1.0), (1 / 3, 0.0, 0.1))),
    "bimodal": Density("d", "Simple bimodal", _pair(0.5)),
    "skew": Density("e", "Skew", _skew(1.0)),
    "spiked-bimodal": Density("f", "Spiked bimodal", _pair(0.49) + _SPIKES),
    "claw": Density("g", "Claw", ((0.5, 0.0, 1.0), *_CLAWS)),
    "skew-bimodal": Density("h", "Skew bimodal", (*_skew(0.8), (0.2, -5.0, 1.5))),
}
