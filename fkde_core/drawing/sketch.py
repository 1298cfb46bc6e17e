"""A small picture as SVG, for a notebook. It needs no plotting library, and suits any theme."""

from collections.abc import Iterable
from html import escape

import numpy as np

from ..arrays import Bounds, Floats
from ..wording.style import Style
from . import palette
from .ticks import labelled_ticks

WIDTH, HEIGHT, MARGIN, LABELS = 480, 110, 34, 18  # pixels; the last two are room for the labels


class Sketch:
    """Places are on the working scale. The first curve sets the height."""

    def __init__(self, view: Bounds, style: Style) -> None:
        self._view, self._style, self._top = view, style, 0.0
        self._marks: list[str] = []

    def curve(
        self,
        x: Floats,
        y: Floats,
        histogram: tuple[Floats, Floats] | None = None,
        colour: str = palette.DENSITY,
    ) -> None:
        tallest = 0.0 if histogram is None else float(histogram[1].max())
        peak = float(y.max(initial=0))
        self._top = self._top or 1.08 * (np.clip(tallest, peak, 1.4 * peak) or tallest or 1.0)
        if histogram is not None:
            edges, heights = histogram
            steps = self._points(np.repeat(edges, 2), np.r_[0, np.repeat(heights, 2), 0])
            self._marks.append(f'<polygon points="{steps}" fill="{palette.DATA}" opacity="0.25"/>')
        if peak:
            look = f'fill="none" stroke="{colour}" stroke-width="2"'
            self._marks.append(f'<polyline points="{self._points(x, y)}" {look}/>')

    def dots(self, x: Floats, y: Floats) -> None:
        for across, down in zip(self._across(x), self._down(y), strict=True):
            self._marks.append(
                f'<circle cx="{across:.1f}" cy="{down:.1f}" r="3.5" fill="{palette.MODE}"/>'
            )

    def spikes(self, places: Iterable[float], colour: str = palette.SPIKE) -> None:
        for across in self._across(np.array(list(places))):
            look = f'stroke="{colour}" stroke-width="1.5" stroke-dasharray="4 3"'
            self._marks.append(f'<path d="M{across:.1f} 0V{HEIGHT}" {look}/>')

    def svg(self) -> str:
        ticks = labelled_ticks(self._style, self._view, 5)
        labels = "".join(
            f'<text x="{across:.1f}" y="{HEIGHT + LABELS - 4}">{escape(text)}</text>'
            for across, text in zip(self._across(np.array([*ticks])), ticks.values(), strict=True)
        )
        size = WIDTH + 2 * MARGIN, HEIGHT + LABELS
        return (
            f'<svg role="img" aria-label="The density" width="{size[0]}" style="max-width:100%" '
            f'viewBox="{-MARGIN} 0 {size[0]} {size[1]}">{"".join(self._marks)}'
            f'<path d="M0 {HEIGHT}H{WIDTH}" stroke="{palette.DATA}"/>'
            f'<g fill="currentColor" font-size="11" text-anchor="middle">{labels}</g></svg>'
        )

    def _across(self, x: Floats) -> Floats:
        low, high = self._view
        return WIDTH * np.clip((x - low) / (high - low), 0, 1)

    def _down(self, y: Floats) -> Floats:
        return HEIGHT * (1 - np.clip(y / self._top, 0, 1))

    def _points(self, x: Floats, y: Floats) -> str:
        pairs = zip(self._across(x).tolist(), self._down(y).tolist(), strict=True)
        return " ".join(f"{across:.1f},{down:.1f}" for across, down in pairs)
