"""Step 3, at one bandwidth: the valleys of the smoothed counts, and how often noise makes each.

A density with one mode can't go high, low and high, and smoothing can't make it do so: with a
Gaussian kernel, the smoothed density crosses no level more often than the density does (Karlin
1968). So a valley that is surely below a peak on either side is evidence, at any bandwidth.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..values.constants import FEWEST
from .stretch import Stretch, bin_edges, gaussian_weights, weighted_sums

PER_BANDWIDTH = 3  # bins; finer ones would move a height by far less than its noise
NOWHERE: Floats = np.empty(0)
_, WEIGHTS = gaussian_weights(PER_BANDWIDTH)


class Curve(NamedTuple):
    """Kernel-weighted sums about each bin. The density is ``mass / exposure``."""

    places: Floats
    mass: Floats
    variance: Floats  # of the mass
    exposure: Floats  # the length of axis under the kernel, in bandwidths

    @property
    def density(self) -> Floats:
        """Relative to its highest, and rounded, so that the last bits make no peaks."""
        density: Floats = self.mass / self.exposure
        return (density / max(float(density.max()), 1e-300)).round(9)

    @property
    def effective_count(self) -> Floats:
        return self.mass * (self.mass / np.maximum(self.variance, 1e-300))

    def at(self, bins: Ints) -> "Curve":
        return Curve(*(column[bins] for column in self))


class Candidates(NamedTuple):
    """Valleys, each with the best peak on either side. All but the places speak of the weaker."""

    left: Floats
    place: Floats
    right: Floats
    bandwidth: Floats
    evidence: Floats  # the log likelihood ratio
    looks: Floats  # the chances that noise had to make such a pair, on this curve
    depth: Floats  # the valley's density over the peak's
    excess: Floats  # the values under the kernel at the peak, less those at the valley


NO_CANDIDATES = Candidates(*np.empty((8, 0)))


def smoothed(stretch: Stretch, bandwidth: float, also_at: Floats = NOWHERE) -> tuple[Curve, Curve]:
    """The curve without the spikes, for its peaks; and with them, for its valleys.

    It has its full resolution about the stretch's landmarks, and about ``also_at``.
    """
    edges = bin_edges(np.sort(np.append(stretch.landmarks, also_at)), bandwidth, PER_BANDWIDTH)
    widths, totals = np.diff(edges), stretch.histogram.at(bandwidth)
    places = edges[:-1] + widths / 2
    count, variance = stretch.counts(edges, totals)
    blur = totals.blur(places, np.maximum(widths, bandwidth))
    # Under a small weight, a wide bin's many values would seem to be known with almost no noise.
    wide = widths > bandwidth
    noise = weighted_sums(variance * ~wide, WEIGHTS**2) + weighted_sums(variance * wide, WEIGHTS)
    curve = Curve(
        places,
        blur * weighted_sums(count, WEIGHTS),
        blur * noise,
        blur * weighted_sums(widths / bandwidth, WEIGHTS),
    )
    histogram = stretch.histogram
    if not len(histogram.spike_places):
        return curve, curve
    spiked = histogram.spikes_put_back(edges)
    return curve, curve._replace(mass=curve.mass + blur * weighted_sums(spiked, WEIGHTS))


def candidates(stretch: Stretch, bandwidth: float) -> Candidates:
    """Every valley that has a peak of `FEWEST` values on both sides."""
    curve, with_spikes = smoothed(stretch, bandwidth)
    maxima = local_maxima(curve.density)
    sizes = curve.at(maxima).effective_count
    peaks = maxima[sizes > FEWEST - 1]  # five values of unequal weights count as less than five
    if len(peaks) < 2:
        return NO_CANDIDATES
    valleys = local_maxima(-with_spikes.density)
    valleys = valleys[(valleys > peaks[0]) & (valleys < peaks[-1])]
    if not len(valleys):
        return NO_CANDIDATES

    next_peak = np.searchsorted(peaks, valleys)
    left, right = _best_on_each_side(curve.at(peaks), next_peak)
    low = with_spikes.at(valleys)
    on_left, on_right = (log_ratio(curve.at(peaks[side]), low) for side in (left, right))
    weaker = np.where(on_left < on_right, left, right)
    high = curve.at(peaks[weaker])
    peaks_away = np.where(weaker == left, next_peak - left, right - next_peak + 1)
    depth = (low.mass / low.exposure) / (high.mass / high.exposure)
    return Candidates(
        left=curve.places[peaks[left]],
        place=low.places,
        right=curve.places[peaks[right]],
        bandwidth=np.full(len(valleys), bandwidth),
        evidence=np.minimum(on_left, on_right),
        looks=looks_on_curve(sizes, peaks_away, low.exposure / high.exposure),
        depth=depth,
        excess=high.mass * (1 - depth),
    )


def looks_on_curve(peak_sizes: Floats, peaks_away: Ints, gap_width: Floats) -> Floats:
    """How many pairs of a valley and a peak could have been chosen in place of each.

    The valley could have been at any of the 2m − 3 turns between the outermost of m peaks, counting
    those of half the least size too. The peak could have been any up to the one chosen. And beside
    an empty gap so many kernels wide, a chance cluster could have been anywhere in the gap.
    """
    turns = 2 * np.count_nonzero(peak_sizes > FEWEST / 2) - 3
    return turns * peaks_away * np.maximum(gap_width, 1.0)


def log_ratio(peak: Curve, valley: Curve) -> Floats:
    """The log likelihood ratio of two Poisson counts, against one density for both.

    It is Σ N·ln(N / expected) over the two (Kulldorff 1997), divided by their variance over their
    mean, as in quasi-likelihood (Wedderburn 1974), and with Williams's (1976) correction for small
    counts. Unlike a z-score it holds where the valley is empty, and grows with the gap's width.
    """
    total = peak.mass + valley.mass
    evidence = np.zeros(len(total))
    for side in (peak, valley):
        expected = total * (side.exposure / (peak.exposure + valley.exposure))
        evidence += side.mass * np.log(np.maximum(side.mass / expected, 1e-300))
    dispersion = (peak.variance + valley.variance) / total
    williams = 1 + dispersion / (2 * total)
    higher = peak.mass / peak.exposure > valley.mass / valley.exposure
    return np.where(higher, evidence / (dispersion * williams), 0.0)


def local_maxima(heights: Floats) -> Ints:
    """The ends can be maxima. Of a level top, the middle is given."""
    starts = np.flatnonzero(np.append(True, heights[1:] != heights[:-1]))
    stops = np.append(starts[1:], len(heights))
    levels = np.concatenate([[-np.inf], heights[starts], [-np.inf]])
    highest = (levels[1:-1] > levels[:-2]) & (levels[1:-1] > levels[2:])
    return ((starts + stops - 1) // 2)[highest]


def _best_on_each_side(peaks: Curve, next_peak: Ints) -> tuple[Ints, Ints]:
    """For each valley, the index of the highest peak to its left, and of that to its right.

    Peaks are compared at two standard errors below their heights, since a heap is tall but may be
    one decision. A Poisson count N has a square root whose standard error is ½.
    """
    lower = peaks.density * (1 - 1 / np.sqrt(peaks.effective_count)) ** 2
    lower, index = np.round(lower, 9), np.arange(len(lower))
    record_from_left = lower == np.maximum.accumulate(lower)
    record_from_right = lower == np.maximum.accumulate(lower[::-1])[::-1]
    best_up_to = np.maximum.accumulate(np.where(record_from_left, index, 0))
    best_from = np.minimum.accumulate(np.where(record_from_right, index, index[-1])[::-1])[::-1]
    return best_up_to[next_peak - 1], best_from[next_peak]
