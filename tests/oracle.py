"""The textbook estimator, written without any of the product's algebra."""

import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import polars as pl

ROOT = Path(__file__).parent.parent


def example(name, column):
    table = pl.read_parquet(ROOT / "assets" / "examples" / f"{name}.parquet")
    return table[column].drop_nulls().to_numpy().astype(float)


def smooth_beta(alpha):
    return [Fraction(1, math.factorial(k)) for k in range(alpha + 1)]


def kernel(beta, u, derivative=0):
    """c·e^(−|u|)·poly(|u|), differentiated in exact fractions."""
    poly = [Fraction(b) for b in beta]
    area = 2 * sum(b * math.factorial(k) for k, b in enumerate(poly))
    for _ in range(derivative):
        poly = [
            (k + 1) * after - b
            for k, (b, after) in enumerate(zip(poly, [*poly[1:], 0], strict=True))
        ]
    size = np.minimum(np.abs(u), 800)
    values = np.polyval([float(b / area) for b in reversed(poly)], size) * np.exp(-size)
    return values * np.sign(u) ** (derivative % 2)


def direct(values, points, h, beta, derivative=0, weights=None):
    values = np.asarray(values, float)
    weights = np.ones(len(values)) if weights is None else np.asarray(weights, float)
    terms = kernel(beta, np.subtract.outer(np.asarray(points, float), values) / h, derivative)
    return (terms * weights).sum(axis=-1) / (weights.sum() * h ** (derivative + 1))


def error(found, expected):
    """The largest error, relative to the curve's peak."""
    return np.abs(found - expected).max() / np.abs(expected).max()
