"""Two samples on one axis, at one bandwidth, with their difference: what a `Comparison` holds."""

from dataclasses import replace

import numpy as np

from ..arrays import Bounds
from ..axis import Axis
from ..decisions.difference import DEALS, LOCAL, difference_of
from ..drawing import framing
from ..errors import InputError
from ..kde.smoothing import Smoothing
from ..sample.observations import Observations
from ..values.inputs import check_level
from ..wording.dip import p_text
from ..wording.phrases import listed, percent, quoted

MOST_TOLD = 4  # regions in a sentence
HIGHEST_LEVEL = 1 - 1 / (LOCAL * (DEALS + 1))


def pooled(a: Observations, b: Observations) -> Observations:
    if a.unit != b.unit:
        raise InputError(f"One sample holds {a.unit}s and the other {b.unit}s.")
    values = np.concatenate([a.in_order, b.in_order])
    weights = np.concatenate([a.weights_in_order, b.weights_in_order])
    if "survey weights" in (a.weighting, b.weighting):
        both = Observations(values, weights=weights)
    else:
        both = Observations(values, counts=weights)
    both.unit, both.name = a.unit, a.name if a.name == b.name else ""
    return both


class Contrast:
    """``axis`` holds the `pooled` samples, which choose the scale and the bandwidth."""

    def __init__(
        self,
        axis: Axis,
        samples: tuple[Observations, Observations],
        names: tuple[str, str],
        level: float = 0.95,
    ) -> None:
        check_level(level)
        if level > HIGHEST_LEVEL:
            raise InputError(f"The level of a comparison can be at most {HIGHEST_LEVEL:.4f}.")
        if axis.working.span[0] == axis.working.span[1]:
            raise InputError("All the values of both are equal, so there is nothing to compare.")
        self.axis, self.names, self.level = axis, names, level
        working = [axis.other(sample) for sample in samples]
        self.notes = [
            f"{quoted(n)}: {note}"
            for n, own in zip(names, working, strict=True)
            for note in own.notes
        ]
        # The noise is the smaller sample's, and the best bandwidth goes as n^(−1/5).
        whole = Smoothing(axis).estimate
        widened = (whole.data.n / min(own.sorted.n for own in working)) ** 0.2
        h = min(whole.h * widened, float(np.ptp(axis.bounds)) / 4 / whole.kernel.sd)
        self.a, self.b = (replace(whole, data=own.sorted, h=h) for own in working)
        self.found = difference_of(self.a, self.b, whole.data, level)

    @property
    def view(self) -> Bounds:
        """On the working scale. It has the bulk of both samples, however unlike their sizes."""
        lows, highs = zip(framing.first_view(self.a), framing.first_view(self.b), strict=True)
        return min(lows), max(highs)

    @property
    def regions(self) -> list[tuple[float, float]]:
        """In the data's units."""
        ends = self.axis.within_limits(np.reshape(self.found.regions, (-1, 2)))
        return [(low, high) for low, high in ends.tolist()]

    def __str__(self) -> str:
        found, (first, second) = self.found, map(quoted, self.names)
        verdict = "differ" if found.p <= 1 - self.level else "show no clear difference"
        overlap = f"overlap by {percent(found.overlap)}"
        lead = f"{first} and {second} {verdict} ({p_text(found.p)}), and {overlap}."
        return " ".join([lead, *self._where(first, 1), *self._where(second, -1)])

    def _where(self, name: str, side: int) -> list[str]:
        found, style = self.found, self.axis.style
        spans = [
            f"from {style.place(low, self.a.bw)} to {style.place(high, self.a.bw)}"
            for (low, high), working in zip(self.regions, found.regions, strict=True)
            if side * np.interp(np.mean(working), found.x, found.difference) > 0
        ]
        told = spans if len(spans) <= MOST_TOLD else [*spans[: MOST_TOLD - 1], "elsewhere"]
        return [f"{name} is surely denser {listed(told)}."] if spans else []
