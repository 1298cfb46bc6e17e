import subprocess
import sys

from oracle import ROOT

SCRIPT = """
import numpy as np
from fkde_core import KDE, Kernel, Sample
from fkde_core.analysis.curves import Extras, curves_in
from fkde_core.analysis.warmup import warm_up
from fkde_core.export.browser import view_cells

warm_up()
from fkde_core.compiled import at_values, cells, gaussian, peaks, sorting, sweep, tree
def compiled():
    modules = at_values, cells, gaussian, peaks, sorting, sweep, tree
    return sum(len(getattr(f, "signatures", ())) for m in modules for f in vars(m).values())
before = compiled()
for n in (10, 300_000):
    sample = Sample(np.random.default_rng(0).standard_t(2, n))
    for alpha in (0, 4, 15):
        for bw in ("auto", 1e-5, 100):
            kde = KDE(sample, bw, Kernel.smooth(alpha))
            curves_in(kde, (-5, 5), Extras(order=2, cdf=True))
            curves_in(kde, (-5, 5), Extras(bands=True, gaussian=True))
            view_cells(kde.estimate, (-5, 5))
        KDE(sample, 0.5, Kernel.smooth(alpha)).modes()
print(before, compiled())
"""


def test_no_slider_move_needs_code_that_the_warm_up_left_out():
    output = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=ROOT, text=True)
    before, after = map(int, output.split())
    assert after == before > 0
