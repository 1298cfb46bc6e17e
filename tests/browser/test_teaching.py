"""Each lesson's claims against what its picture shows, and the experiments."""

import re

import numpy as np
import pytest
from driver import until
from oracle import error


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
    assert (
        (np.diff(bias) > 0).all()
        and (np.diff(variance) < 0).all()
        and total == pytest.approx(bias + variance)
    )
    spread = app.drawn("lesson-bandwidth.samples")["ys"].std(axis=0).max()
    app.type("Bandwidth", 1)
    until(lambda: app.drawn("lesson-bandwidth.samples")["ys"].std(axis=0).max() < spread / 4)
    app.type("Sample size,", 6400)
    app.says("at a bandwidth of 0.15")
    app.choose("True density", "Claw")
    app.never_says("at a bandwidth of 0.15")
    marks = app.drawn("lesson-bandwidth-error.names")
    rules = dict(zip(marks["text"], marks["x"], strict=True))
    assert rules["normal"] > rules["silverman"] > 2 * rules["sj"] > rules["asymptotic"]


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
    app.type("Degree,", 4)
    app.says("4 continuous derivatives, and needs 5.1% more data")
    from_box = distance("box")
    app.type("Degree,", 15)
    until(lambda: distance("box") < 0.7 * from_box)
    app.choose("Family", "Laplace sum")
    until(lambda: distance("gaussian") < 0.003)
    app.type("β₁ ÷ β₀", 1.5)
    app.says("dips at its centre")


def test_derivatives_and_modes(visit):
    app = lesson(visit, "derivatives")
    density, derivative = figures(app.says("The best bandwidth is"))
    assert derivative > density
    app.type("Bandwidth", 0.03)
    until(lambda: len(app.drawn("lesson-derivatives.bumps")["x"]) >= 24)
    assert np.abs(app.drawn("lesson-derivatives.modes")["x"]) == pytest.approx(1, abs=0.4)
    app.type("Bandwidth", derivative)
    app.says("2 peaks; standing out from noise: 2")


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
    app.type("Move the last point to", 1_000_000)
    until(lambda: app.drawn("lesson-recursion-digits.now")["y"][0] > 1)


def test_where_it_misleads(visit):
    app = lesson(visit, "pitfalls")
    assert figures(app.says("At 0 the estimate is"))[1] == pytest.approx(0.5, abs=0.05)
    app.choose("Pitfall", "Rounding")
    assert figures(app.says("bandwidth of 0.4,"))[-1] > 10
    app.choose("Pitfall", "A long tail")
    app.never_says("bandwidth of 0.4,")
    assert figures(app.says("the curve has"))[-1] > 15
    app.tick("Apply the remedy")
    app.says("decades, the curve has 1 peak.")
    app.choose("Pitfall", "Rounding")
    app.says("bandwidth of 1.5, the curve has 1 peak.")
    app.choose("Pitfall", "A boundary")
    assert figures(app.says("0.0% of its area"))[1] == 0.95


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
    app.press("Run at full size")
    app.says("Step ")
    app.press("Stop")
    app.says("Stopped.")
    app.press("Run")
    app.says("Finished.", 90)
    assert app.page.get_by_role("row").filter(visible=True).count() == 3 + 8 + 8 + 7
    assert "± " in app.page.get_by_role("cell", name="9.63").inner_text()
    for plot in ("pointwise", "outlier", "size", "points"):
        assert (app.drawn(f"study-{plot}.k4")["y"] > 0).sum() >= 3
    assert app.drawn("study-size.direct")["x"].max() == 10_000
