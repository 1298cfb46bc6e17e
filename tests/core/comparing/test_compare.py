"""Two samples compared, against known laws."""

import holoviews as hv
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fkde_core import InputError, Sample, compare

LAWS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "long tail": lambda rng, n: rng.lognormal(0, 1.5, n),
    "counts": lambda rng, n: rng.poisson(2, n),
    "weighted": lambda rng, n: Sample(rng.normal(size=n), weights=rng.lognormal(0, 0.7, n)),
}


@pytest.mark.parametrize("law", LAWS)
def test_one_law_seldom_shows_a_region(law):
    rng = np.random.default_rng(0)
    found = [compare(LAWS[law](rng, 40), LAWS[law](rng, 400)) for _ in range(80)]
    assert sum(bool(each.regions) for each in found) <= 7  # 3% of 80 passes that 1 time in 400
    assert all(each.p <= 0.05 for each in found if each.regions)


def test_a_shift_has_a_region_on_each_side_and_the_true_overlap():
    rng = np.random.default_rng(0)
    found = compare(rng.normal(size=5000), rng.normal(1, 1, 3000), names=("x", "y"))
    assert found.overlap == pytest.approx(2 * stats.norm.cdf(-0.5), abs=0.025) and found.p < 1e-6
    (left, middle), (again, right) = found.regions
    assert left < -1.5 and 0.1 < middle < 0.5 < again < 0.9 and right > 2.5
    assert "“x” is surely denser from -" in str(found).replace("−", "-")


def test_a_small_bump_is_found_where_it_is():
    rng = np.random.default_rng(0)
    values = np.r_[rng.normal(size=3800), rng.normal(2, 0.1, 200)]
    ((low, high),) = compare(values, rng.normal(size=4000)).regions
    assert 1.3 < low < 2 < high < 2.7


def test_counts_scales_and_pictures():
    rng = np.random.default_rng(0)
    a, b = rng.poisson(20, 500), rng.poisson(23, 500)
    levels, counts = np.unique(a, return_counts=True)
    assert compare(Sample(levels, counts=counts), b).regions == compare(a, b).regions
    days = [pd.to_datetime(each, unit="D") for each in (a, b)]
    for found in (
        compare(a, b, log=True),
        compare(a, b, period=30),
        compare(a, b, (0, None)),
        compare(*days),
    ):
        assert found.regions and "<svg" in found._repr_html_()
        assert hv.render(found.view(), backend="bokeh").children
    with pytest.raises(InputError, match="holds dates and the other numbers"):
        compare(days[0], b)
    with pytest.raises(InputError, match="nothing to compare"):
        compare([1], [1])
    assert not compare([1, 2], [8, 9, None]).regions
