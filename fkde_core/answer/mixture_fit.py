"""A mixture of normals on an answer's scale, with its words: what a `Mixture` holds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..decisions.goodness import REJECTED, goodness_of_fit
from ..decisions.normals import crossing, crossing_interval, fit_normals
from ..errors import InputError
from ..modes.found import Component, Cutoff
from ..modes.stretch import Stretch
from ..values.constants import FEWEST
from ..values.inputs import as_floats, whole_number
from ..wording import mixture as wording
from .finding import Finding

MOST_NORMALS = 8  # more are a way to draw a curve, and not groups
AROUND = np.linspace(-4, 4, 81)  # SDs about each mean, so that a narrow component has a shape


class MixtureCurves(NamedTuple):
    """On the working scale, and scaled to the data's share that is not in spikes."""

    x: Floats
    parts: Floats  # a row for each component


class MixtureFit:
    """The spikes are set aside, so the shares are of the other values."""

    def __init__(self, finding: Finding, count: int) -> None:
        count = whole_number(count, "The number of normals", MOST_NORMALS, least=1)
        if finding.axis.circle:
            raise InputError(
                "A mixture of normals is for a line, and these values are on a circle."
            )
        if not finding.modes:
            raise InputError("These values have no shape to fit normals to.")
        self.finding, axis = finding, finding.axis
        stretch = Stretch(axis.histogram.inflated(finding.inflation))
        if stretch.mass < FEWEST * count:
            raise InputError(
                f"{count} normals need at least {FEWEST * count} values, spikes aside."
            )
        valleys = axis.to_working(np.array([cut.value for cut in finding.cutoffs]))
        self.normals = fit = fit_normals(stretch, count, valleys.tolist())
        columns = (*fit, axis.from_working(fit.means))
        self.components = [Component(*row) for row in np.transpose(columns).tolist()]
        self.cutoffs = []
        for left in range(count - 1):
            if (cut := crossing(fit, left)) is not None:
                low, high = crossing_interval(fit, left, stretch, finding.level)
                value, *ends = axis.from_working(
                    np.array([cut, min(low, cut), max(high, cut)])
                ).tolist()
                self.cutoffs.append(Cutoff(value, (ends[0], ends[1])))
        self.goodness = goodness_of_fit(fit, stretch)
        self.fits = self.goodness.p is None or self.goodness.p >= REJECTED

    def probability(self, values: ArrayLike) -> Floats:
        """A last axis for the components. NaN for a spike, or a value that is not on the scale."""
        given = as_floats(values, "values")
        usable, found = (
            self.finding.label(given) >= 0,
            np.full((*given.shape, len(self.components)), np.nan),
        )
        found[usable] = self.normals.memberships(self.finding.axis.to_working(given[usable]))[0].T
        return found

    def curves(self, view: tuple[float, float]) -> MixtureCurves:
        near = self.normals.means[:, None] + self.normals.sds[:, None] * AROUND
        x = np.union1d(np.linspace(*view, 300), np.clip(near, *view))
        share = 1 - sum(spike.mass for spike in self.finding.spikes)
        return MixtureCurves(x, share * np.exp(self.normals.log_parts(x)))

    @property
    def table(self) -> list[list[str]]:
        return wording.table(self.components, self.cutoffs, self.finding.style, self.finding.level)

    def __str__(self) -> str:
        style, spiked = self.finding.style, bool(self.finding.spikes)
        return wording.sentence(
            self.components, self.cutoffs, self.goodness, self.fits, style, spiked
        )
