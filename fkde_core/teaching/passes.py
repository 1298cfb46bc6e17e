"""The recursion written out plainly, in our form and in the paper's, for a few sorted values."""

import math

import numpy as np

from ..arrays import Floats
from ..kde import KDE
from ..kernel import Kernel, polyexp


def moved(state: Floats, distance: float) -> Floats:
    return np.convolve(state, polyexp.basis(np.array(distance), len(state)))[: len(state)]


def forward_states(values: Floats, h: float, kernel: Kernel) -> Floats:
    """The running sums just after each value has entered."""
    states = np.zeros((len(values), kernel.alpha + 1))
    for i, gap in enumerate(np.diff(values, prepend=values[0])):
        states[i] = moved(states[i - 1], gap / h) if i else 0
        states[i, 0] += 1
    return states


def left_half(values: Floats, h: float, kernel: Kernel, points: Floats) -> Floats:
    """The part of the estimate that comes from the values at or left of each point."""
    states, last = forward_states(values, h, kernel), np.searchsorted(values, points, "right") - 1
    half = [
        moved(states[i], (point - values[i]) / h) @ kernel.weights() if i >= 0 else 0.0
        for i, point in zip(last, points, strict=True)
    ]
    return np.array(half) / (len(values) * h)


def right_half(values: Floats, h: float, kernel: Kernel, points: Floats) -> Floats:
    return left_half(-values[::-1], h, kernel, -points)


def as_printed(values: Floats, h: float, kernel: Kernel) -> Floats:
    """The estimate at the values, from sums of powers of the raw values."""
    n, powers = len(values), np.arange(kernel.alpha + 1)
    left, right = (-values[:, None]) ** powers, np.zeros((n, len(powers)))
    for i in range(1, n):
        left[i] += math.exp((values[i - 1] - values[i]) / h) * left[i - 1]
        j = n - 1 - i
        right[j] = math.exp((values[j] - values[j + 1]) / h) * (
            values[j + 1] ** powers + right[j + 1]
        )
    total = np.zeros(n)
    for k, beta in enumerate(kernel.weights() / polyexp.factorials(len(powers))):
        for i in range(k + 1):
            both = values ** (k - i) * left[:, i] + (-values) ** (k - i) * right[:, i]
            total += beta / h**k * math.comb(k, i) * both
    return total / (n * h)


def errors(values: Floats, h: float, kernel: Kernel) -> tuple[float, float]:
    """The printed recursion's largest error and ours, relative to the direct sum's peak."""
    direct = kernel(np.subtract.outer(values, values) / h).mean(axis=1) / h
    found = as_printed(values, h, kernel), KDE(values, h=h, kernel=kernel).at_samples()
    printed, ours = (max(np.abs(f - direct).max() / direct.max(), 1e-16) for f in found)
    return printed, ours
