"""The public estimator."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import UNBOUNDED, Floats, lazy
from .axis import NO_BOUNDS, Axis, checked_width
from .bandwidth import RULES, Bandwidth, choose
from .bandwidth.automatic import steadied, without_sorting
from .errors import InputError
from .kernel import DEFAULT_KERNEL, Kernel
from .modes import Mode, Peaks, find_peaks
from .modes.region import highest_region
from .sample import LARGEST, Sample
from .sums.cells import sums_again
from .sums.estimate import Estimate, scaled
from .sums.inverse import draws, quantiles
from .sums.logarithms import entropy, log_density
from .sums.tuned import Profile
from .sums.unsorted import sums_on_grid
from .values.constants import FEW_LEVELS
from .values.inputs import as_floats, check_level, whole_number
from .values.rounding import Lattice
from .wording.bandwidth import bandwidth_notes, origin
from .wording.phrases import listed
from .wording.style import Style, scale_notes
from .wording.ties import rounding_notes, spike_notes

LOW_END = 0.05  # the quantile at which a step is carried to the log scale
WIDEST = 30  # bandwidths, in units of the range between two bounds; the density is long since flat


class KDE:
    """An exact kernel density estimate.

    ``bw`` is the kernel's standard deviation or the name of a rule; ``h`` is Hofmeyr's scale.
    With ``log``, the estimate is of log10(x): points stay in the data's units, and ``bw`` is in
    decades. With ``asinh``, it is of asinh(x / asinh), which allows 0 and less; True chooses the
    number. With ``period``, the values lie on a circle of that length.

    >>> KDE([0, 1], h=1, kernel=Kernel.smooth(0)).pdf(0).round(4)
    np.float64(0.342)
    """

    def __init__(
        self,
        values: Sample | ArrayLike,
        bw: float | str = "auto",
        kernel: Kernel = DEFAULT_KERNEL,
        bounds: tuple[float | None, float | None] = NO_BOUNDS,
        log: bool = False,
        *,
        h: float | None = None,
        period: float | None = None,
        asinh: float | bool | None = None,
    ) -> None:
        if not isinstance(kernel, Kernel):
            raise InputError(f"The kernel must be a Kernel, such as Kernel.smooth(4): {kernel!r}.")
        self._sample = values if isinstance(values, Sample) else Sample.unsorted(values)
        self.axis = axis = Axis(self._sample, bounds, log, period, asinh)
        self._kernel, self._working = kernel, axis.working
        self._bounds = axis.bounds
        if h is not None:
            if not (isinstance(bw, str) and bw == "auto"):
                raise InputError("Give the bandwidth as bw or as h, not both.")
            self.bandwidth = Bandwidth(checked_width(h, "bandwidth") * kernel.sd)
        elif isinstance(bw, str):
            if bw not in RULES:
                raise InputError(f"There is no rule {bw!r}: use {listed(RULES, 'or')}.")
            self.bandwidth = self._by_rule(bw)
        else:
            self.bandwidth = Bandwidth(checked_width(bw, "bandwidth"))
        self._h = self.bw / kernel.sd if h is None else float(h)
        if self.bw > WIDEST * (self._bounds[1] - self._bounds[0]):
            span = "period" if axis.circle else "range between the bounds"
            raise InputError(f"The bandwidth is over {WIDEST} times the {span}.")

    def with_kernel(self, kernel: Kernel) -> "KDE":
        """At the same bandwidth, whose rule is not asked again."""
        axis = self.axis
        on_axis: Any = {"log": self.log, "asinh": self.asinh, "period": axis.period}
        other = KDE(self._sample, self.bw, kernel, axis.limits, **on_axis)
        other.bandwidth = self.bandwidth
        return other

    def _by_rule(self, rule: str) -> Bandwidth:
        values, plain = self._working.awaiting_sort, rule == "auto" and self._bounds == UNBOUNDED
        span = self._working.span
        if plain and values is not None and (quick := without_sorting(values, span, self._kernel)):
            return quick
        data, bounds = self.axis.line
        found = choose(rule, data, self._kernel, bounds, self.step)
        if rule != "auto":
            return found
        return steadied(found, data, self.axis.histogram, self._kernel, bounds)

    @property
    def sample(self) -> Sample:
        return self._sample

    @property
    def kernel(self) -> Kernel:
        return self._kernel

    @property
    def log(self) -> bool:
        return self.axis.scale.log

    @property
    def asinh(self) -> float | None:
        """The c of an estimate of asinh(x / c); None on any other scale."""
        return self.axis.scale.asinh

    @property
    def bw(self) -> float:
        return self.bandwidth.bw

    @property
    def h(self) -> float:
        return self._h

    @property
    def n(self) -> int:
        return self._working.n

    @property
    def notes(self) -> list[str]:
        """Sentences on what was dropped, floored or replaced."""
        recording, unit = self.axis.recording, self._sample.unit
        notes = self._working.notes + spike_notes(recording, self.axis.recorded.n, unit)
        notes += rounding_notes(recording.step, unit)
        notes += bandwidth_notes(self.bandwidth, unit, self.axis.scale)
        if self.bw < self.step / 2 and self.bandwidth.rule != "auto":
            notes.append("The bandwidth is narrower than the rounding, which shows as peaks.")
        return notes + scale_notes(self.style)

    @lazy
    def estimate(self) -> Estimate:
        return Estimate(self._working.sorted, self._kernel, self._h, self._bounds)

    @lazy
    def step(self) -> float:
        """The data's rounding on the working scale. Logs widen it towards 0."""
        step, scale = self.axis.recording.step, self.axis.scale
        if scale.plain or not step:
            return step
        data = self.axis.recorded
        near_zero = abs(np.clip(0.0, data.quantile(LOW_END), data.quantile(1 - LOW_END)))
        return float(np.ptp(scale.to_working(np.array([near_zero, near_zero + step]))))

    @lazy
    def lattice(self) -> Lattice | None:
        """None unless the data are rounded. A few levels, smoothed apart, are groups instead."""
        recording = self.axis.recording
        if not recording.step or (self.axis.recorded.distinct < FEW_LEVELS and self.bw < self.step):
            return None
        return Lattice(recording.step, recording.origin, self.axis.scale)

    def to_working(self, points: Floats) -> Floats:
        return self.axis.to_working(points)

    def from_working(self, points: Floats) -> Floats:
        return self.axis.from_working(points)

    def _at(
        self, points: ArrayLike, curve: Callable[[Floats], Floats], above: float, below: float = 0.0
    ) -> Floats:
        given = as_floats(points, "points")
        at = self.to_working(given.ravel())
        low, high = max(self._bounds[0], -10 * LARGEST), min(self._bounds[1], 10 * LARGEST)
        if len(at) and low <= at.min() and at.max() <= high:
            return curve(at).reshape(given.shape)[()]
        inside = (at >= low) & (at <= high)
        values = np.where(np.isnan(at), np.nan, np.where(at > high, above, below))
        values[inside] = curve(at[inside])
        return values.reshape(given.shape)[()]

    def pdf(self, points: ArrayLike, derivative: int = 0) -> Floats:
        """The density or a derivative, at any points in any order."""
        order = self._kernel.allowed(derivative)
        return self._at(points, lambda at: self._curve(at, order), above=0.0)

    def _curve(self, points: Floats, order: int) -> Floats:
        values, kernel, sums = self._working.awaiting_sort, self._kernel, None
        if self._bounds == UNBOUNDED:
            profile = Profile(kernel.weights(order), odd=bool(order % 2))
            if values is None:
                sums = sums_again(self._working.sorted, self._h, profile, points)
            elif order <= kernel.smoothness:
                sums = sums_on_grid(values, self._working.span, self._h, profile, points)
        if sums is None:
            return self.estimate.curves(points, [order])[0]
        return scaled(
            sums, order, len(values) if values is not None else self.estimate.data.n, self._h
        )

    def cdf(self, points: ArrayLike) -> Floats:
        return self._at(points, self.estimate.cdf, above=1.0)

    def logpdf(self, points: ArrayLike) -> Floats:
        """Finite and right far out, where `pdf` underflows."""
        return self._at(points, partial(log_density, self.estimate), -np.inf, -np.inf)

    def band(
        self, points: ArrayLike, derivative: int = 0, level: float = 0.95
    ) -> tuple[Floats, Floats]:
        """The pointwise band of the smoothed density, or of a derivative: (low, high)."""
        order, curve = self._kernel.allowed(derivative), self.pdf(points, derivative)
        check_level(level)

        def margins(at: Floats) -> Floats:
            return self.estimate.margins(at, [order], self.estimate.curves(at, [order]), level)[0]

        margin = self._at(points, margins, above=0.0)
        return np.maximum(curve - margin, -np.inf if order else 0.0), curve + margin

    def quantile(self, p: ArrayLike) -> Floats:
        """The inverse of `cdf`."""
        shares = as_floats(p, "probabilities")
        if ((shares < 0) | (shares > 1)).any():
            raise InputError("A probability must lie between 0 and 1.")
        places = np.where(
            shares == 0, self._bounds[0], np.where(shares == 1, self._bounds[1], np.nan)
        )
        inner = (shares > 0) & (shares < 1)
        places[inner] = quantiles(self.estimate, shares[inner])
        return self.axis.within_limits(places)[()]

    def resample(self, n: int, seed: int | np.random.Generator | None = None) -> Floats:
        """Draws from the estimate."""
        if not (seed is None or isinstance(seed, np.random.Generator)):
            seed = whole_number(seed, "The seed")
        count = whole_number(n, "The number of draws")
        return self.axis.within_limits(draws(self.estimate, count, np.random.default_rng(seed)))

    def region(self, mass: float = 0.95) -> list[tuple[float, float]]:
        """The highest-density region: the shortest set of intervals that holds this share."""
        check_level(mass, "mass")
        spans = self.axis.within_limits(highest_region(self.estimate, float(mass)))
        return [(low, high) for low, high in spans.tolist()]

    def entropy(self) -> float:
        """In nats, from the leave-one-out values."""
        return entropy(self.estimate)

    def plot(self, ax: Any = None) -> Any:
        """Draws the density on Matplotlib axes, new ones by default, and returns them."""
        from .drawing.curve import plot  # Matplotlib is slow to import

        return plot(self.estimate, self.style, ax)

    @property
    def style(self) -> Style:
        return self.axis.style

    def at_samples(self, derivative: int = 0, leave_one_out: bool = False) -> Floats:
        """At each value, in the order given; NaN for a row that was left out."""
        order = self._kernel.allowed(derivative)
        return self._working.by_row(self.estimate.at_samples(order, leave_one_out))

    def modes(self, level: float = 0.95) -> list[Mode]:
        """Every local maximum, left to right. ``level`` holds for all of them together.

        >>> values = [1.0, 1.2, 0.9, 1.1] * 10 + [5.0, 5.3, 4.8] * 10
        >>> [(round(mode.location), round(mode.mass, 2)) for mode in KDE(values, 0.5).modes()]
        [(1, 0.57), (5, 0.43)]
        """
        check_level(level)
        return self.as_modes(find_peaks(self.estimate, level, self.lattice))

    def as_modes(self, peaks: Peaks) -> list[Mode]:
        lefts, rights = (
            np.where(np.isinf(side), None, self.from_working(side)).tolist()  # type: ignore[call-overload]
            for side in (peaks.lefts, peaks.rights)
        )
        columns = self.from_working(peaks.places), peaks.densities, peaks.masses, peaks.significant
        return list(map(Mode, *(c.tolist() for c in columns), zip(lefts, rights, strict=True)))

    def __repr__(self) -> str:
        parts = [
            f"n={self.n:,}",
            f"bw={self.bw:.4g} ({origin(self.bandwidth)})",
            repr(self._kernel),
        ]
        if self.axis.period:
            parts.append(f"period={self.axis.period:g}")
        elif self._bounds != UNBOUNDED:
            low, high = self.from_working(np.array(self._bounds))
            parts.append(f"bounds=({low:g}, {high:g})")
        if self.log:
            parts.append("log=True")
        elif self.asinh:
            parts.append(f"asinh={self.asinh:g}")
        return f"KDE({', '.join(parts)})"
