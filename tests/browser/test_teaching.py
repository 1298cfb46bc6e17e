"""Each lesson's claims against what its picture shows, and the experiments."""

import re

import numpy as np
import pytest
from driver import until
from oracle import error
from scipy.signal import find_peaks


def lesson(visit, name):
    app = visit(f"?tab=learn&lesson={name}", ready="Try this.")
    until(lambda: app.page.locator("mjx-container").filter(visible=True).count() > 1)
    assert app.page.locator("[data-mjx-error]").count() == 0
    app.page.get_by_text("Show the answer").filter(visible=True).click()
    app.never_says(re.compile(r"\\\(|\$\$"))
    return app


def figures(text):
    return [float(n) for n in re.findall(r"\d+\.?\d*(?:e[-+]\d+)?", text)]


def test_histogram_to_density(visit):
    app = lesson(visit, "histogram")
    app.says("Two groups at 0, and a single hill at 0.5")
    app.says("Peaks in the histogram: 2. In the curve: 2.")
    app.type("Bin origin", 0.5)
    app.says("Peaks in the histogram: 1. In the curve: 2.")
    plot, mouse = "lesson-histogram", app.page.mouse

    def points():
        return app.drawn(f"{plot}.points")["x"]

    mouse.click(*app.pixel(plot, 9.2, 0.1))
    until(lambda: len(points()) == 11)
    mouse.move(*app.pixel(plot, 9.2, 0))
    mouse.down()
    mouse.move(*app.pixel(plot, 1, 0), steps=40)
    until(lambda: abs(points()[-1] - 1) < 0.05)
    mouse.up()
    mouse.click(*app.pixel(plot, 5.7, 0))
    until(lambda: len(points()) == 10 and 5.7 not in points())
    curve = app.drawn(f"{plot}.curve")
    assert error(app.drawn(f"{plot}.bumps")["ys"].sum(axis=0), curve["y"]) < 1e-12


def test_bandwidth(visit):
    app = lesson(visit, "bandwidth")
    app.says("from 0.32 to 0.15")
    app.says("at a bandwidth of 0.32")
    bias, variance, total = (
        app.drawn(f"lesson-bandwidth-error.{n}")["y"] for n in ("bias", "variance", "total")
    )
    drawn = np.isfinite(total)  # the curves stop short of the rules' names
    assert drawn.sum() > 80 and total[drawn] == pytest.approx((bias + variance)[drawn])
    assert (np.diff(bias[drawn]) > 0).all() and (np.diff(variance[drawn]) < 0).all()
    spread = app.drawn("lesson-bandwidth.samples")["ys"].std(axis=0).max()
    app.type("Bandwidth", 1)
    until(lambda: app.drawn("lesson-bandwidth.samples")["ys"].std(axis=0).max() < spread / 4)
    app.type("Sample size,", 6400)
    app.says("at a bandwidth of 0.15")
    app.choose("True density", "Claw")
    app.never_says("at a bandwidth of 0.15")

    def rules():
        marks = app.drawn("lesson-bandwidth-error.names")
        return dict(zip(marks["text"], marks["x"], strict=True))

    def peaks_at(rule):
        app.type("Bandwidth", round(rules()[rule], 3))
        until(lambda: app.drawn("lesson-bandwidth-error.now")["x"][0] == round(rules()[rule], 3))
        mean = app.drawn("lesson-bandwidth.mean")["y"]
        return len(find_peaks(mean, prominence=0.1)[0])

    many = rules()
    assert many["normal"] > many["Silverman"] > 2 * many["Sheather–Jones"] > many["formula"]
    assert (peaks_at("Sheather–Jones"), peaks_at("normal")) == (5, 1)
    app.type("Sample size,", 200)
    until(lambda: rules() != many)
    assert peaks_at("Sheather–Jones") == 1


def test_kernel_shape(visit):
    app = lesson(visit, "kernels")

    def distance(limit):
        return np.abs(
            app.drawn("lesson-kernels.kernel")["y"] - app.drawn(f"lesson-kernels.{limit}")["y"]
        ).mean()

    costs = {
        name: app.drawn(f"lesson-kernels-cost.{name}")["y"]
        for name in ("smooth", "laplace", "gaussian")
    }
    assert (
        np.argmax(costs["smooth"] <= costs["gaussian"][0]) == 4
        and (costs["laplace"] > costs["gaussian"][0]).all()
    )
    x, arch = app.drawn("lesson-kernels.epanechnikov").values()
    assert arch == pytest.approx(np.maximum(0.75 / 5**0.5 * (1 - x * x / 5), 0))
    app.type("Degree,", 4)
    app.says("4 continuous derivatives, and needs 5.1% more data")
    from_box = distance("box")
    app.type("Degree,", 15)
    until(lambda: distance("box") < 0.7 * from_box)
    app.choose("Family", "Laplace sum")
    until(lambda: distance("gaussian") < 0.003)
    app.type("Centre", 1.5)
    app.says("dips at its centre")


def test_derivatives_and_modes(visit):
    app = lesson(visit, "derivatives")
    density, derivative = figures(app.says("The best bandwidth is"))
    assert derivative > density
    app.type("Bandwidth", 0.03)
    until(lambda: len(app.drawn("lesson-derivatives.bumps")["x"]) >= 24)
    app.says("0 more that noise can't explain")
    assert np.abs(app.drawn("lesson-derivatives.top")["x"]) == pytest.approx([1], abs=0.4)
    app.type("Bandwidth", derivative)
    app.says("2 peaks: the highest, 1 more that noise can't explain")
    assert np.abs(app.drawn("lesson-derivatives.modes")["x"]) == pytest.approx([1], abs=0.4)


def test_why_it_is_linear(visit):
    app = lesson(visit, "recursion")
    app.says("Going right, at 3.1")
    assert app.drawn("lesson-recursion.left")["x"].max() == pytest.approx(3.1)
    app.type("Step", 24)
    app.says("Going left, at 1.1")
    assert (
        error(*(app.drawn(f"lesson-recursion.{name}")["y"] for name in ("sum", "estimate"))) < 1e-13
    )
    printed, ours = (app.drawn(f"lesson-recursion-digits.{name}") for name in ("printed", "ours"))
    assert 2000 < printed["x"][np.argmax(printed["y"] > 0.5)] < 10_000 and ours["y"].max() < 1e-15
    app.type("Last value at", 1_000_000)
    until(lambda: app.drawn("lesson-recursion-digits.now")["y"][0] > 1)


def test_where_it_misleads(visit):
    app = lesson(visit, "pitfalls")
    assert figures(app.says("At 0 the estimate is"))[1] == pytest.approx(0.5, abs=0.05)
    usual = app.says("At 0 the estimate is")
    app.type("Sample size,", 100_000)
    app.never_says(usual)
    _, at_0, _, spilt, _ = figures(app.says("At 0 the estimate is"))
    assert at_0 == pytest.approx(0.5, abs=0.03) and spilt < 0.6 * figures(usual)[3]
    app.type("Sample size,", 2000)
    app.choose("Pitfall", "Rounding")
    assert figures(app.says("bandwidth of 0.4,"))[-1] > 10
    assert app.drawn("lesson-pitfalls.piles")["top"].sum() == pytest.approx(1)
    app.choose("Pitfall", "A long tail")
    app.never_says("bandwidth of 0.4,")
    assert figures(app.says("the curve has"))[-1] > 15
    app.tick("Apply the remedy")
    app.says("on the log scale, the curve has 1 peak.")
    app.choose("Pitfall", "Rounding")
    app.says("bandwidth of 1.5, the curve has 1 peak.")
    app.choose("Pitfall", "A boundary")
    assert figures(app.says("0.0% of its area"))[1] == 0.95


def test_is_that_peak_real(visit):
    app = lesson(visit, "real")

    def tally(name, wanted=lambda _: True):
        def found():
            shares = app.drawn(f"lesson-real-tally.{name}")
            return (
                len(shares["x"])
                and wanted(shares["y"])
                and dict(zip(*shares.values(), strict=True))
            )

        return until(found)

    seen = set()
    for _ in range(4):
        places = until(lambda: (p := tuple(app.drawn("lesson-real.peaks")["x"])) not in seen and p)
        seen.add(places)
        assert len(places) > 1 and app.says("The answer: One mode")
        app.press("Draw another")
    assert max(tally("clear").values()) <= 5
    app.choose("True shape", "Two groups")
    clear, peaks = tally("clear", lambda y: y.max() > 90), tally("peaks")
    assert clear[300] < 50 < clear[1000] and peaks[100] > 80 > 20 > clear[100]
    app.choose("True shape", "Unlike widths")
    app.says("The answer: 2 modes")
    for bw in (0.05, 0.1, 0.2, 0.4, 0.8):
        app.type("Bandwidth", bw)
        until(lambda bw=bw: f"lesson.bandwidth={bw}" in app.query() or bw == 0.2)
        curve, truth = (app.drawn(f"lesson-real.{name}")["y"] for name in ("curve", "truth"))
        assert len(app.drawn("lesson-real.peaks")["x"]) > 2 or curve.max() < 0.5 * truth.max()


def test_presets_reach_the_best_curve(app):
    app.choose("Preset", "best for the density")
    app.says("yours: density 97.4%")
    app.says("0 continuous derivatives")
    assert app.drawn("efficiency.best_density")["y"][4] == pytest.approx(0.97401, abs=2e-4)
    app.choose("Preset", "best for the derivative")
    app.says("derivative 85.9%")
    app.tick("Classic kernels")
    app.says("Epanechnikov")
    for name in ("epanechnikov", "biweight", "gaussian", "kernel"):
        x, y = app.drawn(f"kernel.{name}").values()
        assert np.trapezoid(x * x * y, x) == pytest.approx(1, abs=0.01)


def test_the_study_runs_and_can_be_stopped(visit):
    app = visit("?tab=experiments", ready="Hofmeyr")
    app.says("In Hofmeyr's paper: K4's error is 0.99 to 1.05 times the Gaussian's.")
    until(lambda: len(app.drawn("study-grid.printed k1")["ratio"]))
    assert app.drawn("study-grid.printed k1")["ratio"][0] == pytest.approx(1.08e-3 / 9.63e-4)
    app.press("Run at full size")
    app.says("Step ")
    app.press("Stop")
    app.says("Stopped.")
    app.press("Run")
    app.says("Finished.", 90)
    for question, start in (
        ("1. Accuracy", "K4's error is"),
        ("2. Slope", "K7 has the least error on “Gaussian”"),
        ("3. Speed", "From n = 10,000 to 100,000"),
    ):
        app.press(question)
        app.says(f"In this run: {start}")
    until(lambda: len(app.drawn("study-derivative.k7")["ratio"]) == 7)
    ours, printed = (
        app.drawn(f"study-derivative.{name}")["ratio"] for name in ("k7", "printed k7")
    )
    assert ours == pytest.approx(printed, abs=0.05)
    assert app.drawn("study-size.fft name")["text"] == [" Gaussian, by FFT"]
    assert not app.page.get_by_role("row").filter(visible=True).count()
    app.press("More plots")
    app.press("The tables")
    app.says("Each cell has")
    assert app.page.get_by_role("row").filter(visible=True).count() == 3 + 8 + 8 + 7
    assert "± " in app.page.get_by_role("cell", name="9.63").inner_text()
    for plot in ("pointwise", "outlier", "size", "points"):
        assert (app.drawn(f"study-{plot}.k4")["y"] > 0).sum() >= 3
    assert app.drawn("study-size.direct")["x"].max() == 10_000
