"""The mixture of normals, against scikit-learn and known laws."""

import holoviews as hv
import numpy as np
import pytest
from oracle import example
from sklearn.mixture import GaussianMixture

from fkde_core import InputError, Sample, find_modes


def overlapping(n, seed=0, apart=2.5, sd=1.0):
    rng = np.random.default_rng(seed)
    upper = rng.random(n) < 0.35
    return rng.normal(apart * upper, np.where(upper, sd, 1))


def parameters(fit):
    return np.array([[part.share, part.mean, part.sd] for part in fit.components])


@pytest.mark.parametrize(
    ("values", "count"),
    [
        (overlapping(2000), 2),
        (overlapping(30_000, sd=0.5), 2),
        (np.r_[overlapping(600, apart=4), 9 + overlapping(300, 1, 0) / 2], 3),
        (overlapping(100, apart=0), 1),
    ],
)
def test_it_agrees_with_scikit_learn(values, count):
    fit = find_modes(values).mixture(count)
    peer = GaussianMixture(count, tol=1e-10, max_iter=5000, random_state=0).fit(values[:, None])
    order = peer.means_.ravel().argsort()
    expected = np.c_[peer.weights_, peer.means_, np.sqrt(peer.covariances_.ravel())][order]
    assert parameters(fit) == pytest.approx(expected, abs=0.01) and fit.fits
    chances = peer.predict_proba(values[:, None])[:, order]
    assert fit.probability(values) == pytest.approx(chances, abs=0.01)
    for left, cutoff in enumerate(fit.cutoffs):
        assert np.ptp(fit.probability(cutoff.value)[left : left + 2]) < 1e-9
    assert str(fit).startswith(f"Assuming {count} normal group")
    assert find_modes(values[::-1]).mixture(count).components == fit.components


def test_a_right_model_is_seldom_rejected_and_its_cutoff_is_held():
    true = 1.25 + np.log(0.65 / 0.35) / 2.5
    fits = [find_modes(overlapping(1500, seed)).mixture(2) for seed in range(40)]
    assert sum(fit.fits for fit in fits) >= 38
    assert sum(f.cutoffs[0].interval[0] <= true <= f.cutoffs[0].interval[1] for f in fits) >= 35


@pytest.mark.parametrize("n", [500, 100_000])
def test_two_normals_do_not_fit_an_exponential(n):
    fit = find_modes(np.random.default_rng(0).exponential(size=n)).mixture(2)
    assert not fit.fits and "The data reject this fit" in str(fit)


@pytest.mark.parametrize("step", [0.1, 1])
def test_ties_spikes_and_counts(step):
    values, counts = np.unique(
        (overlapping(200_000, apart=3) / step).round() * step, return_counts=True
    )
    sample = Sample(np.r_[values, -99], counts=np.r_[counts, 20_000])
    fit = find_modes(sample).mixture(2)
    assert parameters(fit) == pytest.approx(np.array([[0.65, 0, 1], [0.35, 3, 1]]), abs=0.03)
    assert fit.fits and "spikes aside" in str(fit) and np.isnan(fit.probability([-99, None])).all()


def test_it_is_on_the_answers_scale_and_is_drawn():
    values = overlapping(1000)
    plain, logs = find_modes(values).mixture(2), find_modes(10**values, log=True).mixture(2)
    assert parameters(logs) == pytest.approx(parameters(plain), abs=1e-3)
    assert np.log10(logs.cutoffs[0].value) == pytest.approx(plain.cutoffs[0].value, abs=1e-3)
    assert hv.render(logs.view(), backend="bokeh").renderers and "<svg" in logs._repr_html_()


@pytest.mark.parametrize(
    ("values", "options", "count", "said"),
    [
        (example("faithful", "waiting"), {}, 0, "from 1 to 8"),
        (example("faithful", "waiting"), {"period": 100}, 2, "on a circle"),
        ([0, 1] * 50, {}, 2, "no shape"),
        (overlapping(12), {}, 3, "at least 15 values"),
    ],
)
def test_what_cannot_be_fitted_is_said(values, options, count, said):
    with pytest.raises(InputError, match=said):
        find_modes(values, **options).mixture(count)
