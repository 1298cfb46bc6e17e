"""The data's axis in a view: where a place is drawn, and how it is written."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Bounds, Floats
from ..wording.style import Style

HOVERED = 100  # a value under the pointer is written as for a bandwidth of 1/100 of the view


class DataAxis(NamedTuple):
    """``view`` and all places are on the working scale."""

    style: Style
    view: Bounds
    label: str
    per_second: float | None = (
        None  # to draw dates and durations as plain numbers, as the page does
    )

    def at(self, places: Any) -> Any:
        """Bokeh has no asinh axis, so that scale is drawn as it is worked, with its own labels."""
        places, style = np.asarray(places, np.float64), self.style
        if style.scale.log:
            return 10.0 ** np.clip(places, -300, 300)
        if style.scale.asinh or style.unit == "number":
            return places
        if self.per_second:
            return places * self.per_second
        if style.unit == "date":
            return (places * 1e6).round().astype(np.int64).astype("M8[us]")
        return places

    def written(self, places: Floats) -> list[str]:
        values, fine = self.style.scale.from_working(places), np.ptp(self.view) / HOVERED
        return [self.style.place(value, fine) for value in values.tolist()]
