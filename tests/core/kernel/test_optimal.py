import numpy as np
import pytest
from oracle import direct, error
from scipy.integrate import simpson

from fkde_core import KDE, Kernel
from fkde_core.examples.densities import DENSITIES
from fkde_core.teaching import passes
from fkde_core.teaching.risk import risk
from fkde_core.wording.kernels import formula

# From an independent numerical search.
BEST = [
    {1: 0.90515, 2: 0.9484, 3: 0.96369, 4: 0.97401, 5: 0.97928, 7: 0.98611, 10: 0.99102},
    {2: 0.68927, 3: 0.80162, 4: 0.85876, 5: 0.88682, 7: 0.92483, 10: 0.95152},
]


@pytest.mark.parametrize("order", [0, 1])
def test_optimal_kernels(order):
    kernels = [Kernel.optimal(alpha, order) for alpha in range(16)]
    found = [kernel.efficiency(order) for kernel in kernels]
    assert {alpha: found[alpha] for alpha in BEST[order]} == pytest.approx(BEST[order], abs=2e-4)
    assert np.diff(found[1:]).min() >= 0 and found[-1] < 1
    for alpha, kernel in enumerate(kernels[1:], 1):
        assert kernel.alpha == alpha and (kernel.beta >= 0).all() and kernel.smoothness >= order
        assert found[alpha] >= Kernel.smooth(alpha).efficiency(order) - 1e-12


def test_the_formula():
    assert formula(Kernel.smooth(2)) == "K(u) = 0.167 (1 + |u| + 0.5|u|²) exp(−|u|)"


@pytest.mark.parametrize("order", [0, 1])
def test_exact_risk_matches_simulation(order):
    density, rng, x = DENSITIES["bimodal"], np.random.default_rng(0), np.linspace(-6, 6, 401)
    curves = np.array([KDE(density.draw(100, rng), 0.4).pdf(x, order) for _ in range(1000)])
    found = risk(density, Kernel.smooth(4), 100, np.array([0.4]), order)
    assert found.bias[0] == pytest.approx(
        simpson((curves.mean(0) - density.pdf(x, order)) ** 2, x=x), rel=0.06
    )
    assert found.variance[0] == pytest.approx(simpson(curves.var(0), x=x), rel=0.06)


def test_the_plain_recursions_are_right_where_rounding_allows():
    values, x, kernel = np.array([-1, 0.2, 0.5, 2]), np.linspace(-3, 3, 50), Kernel.smooth(4)
    halves = passes.left_half(values, 0.5, kernel, x) + passes.right_half(values, 0.5, kernel, x)
    assert error(halves, direct(values, x, 0.5, kernel.beta)) < 1e-14
    assert (
        error(passes.as_printed(values, 0.5, kernel), direct(values, values, 0.5, kernel.beta))
        < 1e-13
    )
