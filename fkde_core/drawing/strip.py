"""The strip under a density: where each mode reaches, and each spike. On the working scale."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bounds, Floats

HEIGHT = 0.11  # of the plot
ROOM = 0.065  # of the view, that a label needs


class Mark(NamedTuple):
    place: float
    mass: float
    text: str


class Strip(NamedTuple):
    reaches: Floats  # a row for each stretch: its two ends, and the index of its mode
    modes: Sequence[Mark]
    spikes: Sequence[Mark]
    possible: Floats
    cuts: Sequence[Mark]

    def cut_labels(self, view: Bounds) -> list[Mark]:
        """Each stands to the right of its line, if it ends before the next line or the view."""
        shown = [cut for cut in self.cuts if view[0] <= cut.place <= view[1]]
        stops, letter = [*(cut.place for cut in shown[1:]), view[1]], ROOM * (view[1] - view[0]) / 4
        kept = []
        for cut, stop in zip(shown, stops, strict=False):
            texts = (text for text in (f" cut-off {cut.text}", f" {cut.text}"))
            if text := next((t for t in texts if cut.place + letter * len(t) < stop), ""):
                kept.append(cut._replace(text=text))
        return kept

    def labels(self, view: Bounds) -> list[Mark]:
        """As many as there is room for in this view, the largest first."""
        room, kept = ROOM * (view[1] - view[0]), list[Mark]()
        for mark in sorted([*self.modes, *self.spikes], key=lambda mark: -mark.mass):
            if view[0] <= mark.place <= view[1]:
                half = room * max(len(mark.text) / 8, 0.5)
                place = float(np.clip(mark.place, view[0] + half, view[1] - half))
                if all(abs(place - other.place) >= room for other in kept):
                    kept.append(mark._replace(place=place))
        return kept
