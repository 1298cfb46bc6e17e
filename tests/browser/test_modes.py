import numpy as np
import pytest
from driver import until
from oracle import direct, error, example, smooth_beta

FOLD = "Groups, weights, bounds, log scale"


def column(name, values):
    return "\n".join([name, *map(repr, np.asarray(values).tolist())])


def test_explore_opens_with_the_answer_and_marks_peaks_by_their_standing(app):
    app.says("2 modes stand out from noise: 1.91 (36% of the data) and 4.45 (64%).")
    assert app.drawn("density.modes")["x"] == pytest.approx([1.91, 4.45], abs=0.01)
    app.type("Bandwidth", 0.04)
    until(lambda: len(app.drawn("density.bumps")["x"]) > 5)
    assert len(app.drawn("density.modes")["x"]) == 2
    app.tick("95% bands")
    for plot in ("density", "derivative"):
        band = until(lambda plot=plot: list(app.drawn(f"{plot}.band")["y"]))
        curve = app.drawn(f"{plot}.curve")["y"]
        assert (band[: len(curve)] >= curve).all() and (band[::-1][: len(curve)] <= curve).all()


def test_the_modes_tab_gives_the_evidence_and_a_click_sets_the_bandwidth(app):
    app.press("Modes")
    app.says("p < 0.0001: more than one mode")
    assert "1.8" in app.says(" to 1.9")
    until(lambda: len(app.drawn("tree.modes")["x0"]) and len(app.drawn("scores.names")["x"]))
    assert {"sj", "isj", "lscv", "mlcv", "silverman", "normal"} <= set(
        app.drawn("scores.names")["text"]
    )
    rising = app.drawn("sizer.rising")
    assert ((rising["left"] < 3.6) & (rising["right"] > 3.6) & (rising["top"] < 0.3)).any()
    assert app.frame("sizer")[:2] == app.frame("tree")[:2] == app.frame("density")[:2]
    for plot, bw, answer in (("sizer", 1.0, "One mode"), ("tree", 0.2, "2 modes")):
        app.page.mouse.click(*app.pixel(plot, 3, bw))
        app.says(answer)
        assert app.drawn("sizer.now")["y"][0] == pytest.approx(bw, rel=0.06)


def test_species_curves_add_up_to_the_whole(visit):
    app = visit("?example=penguins", ready="n = 342")
    app.press(FOLD)
    app.choose("Split by", "species")
    app.says("Chinstrap")
    parts, whole = app.drawn("density.groups"), app.drawn("density.curve")
    assert error(parts["ys"].sum(axis=0), whole["y"]) < 1e-11
    assert np.trapezoid(parts["ys"], whole["x"]) * 342 == pytest.approx([151, 68, 123], rel=0.01)


def test_bounds_and_the_log_scale_are_suggested_and_wait_to_be_asked(app):
    rng = np.random.default_rng(0)
    app.upload("a.csv", column("wait", rng.exponential(size=2000)))
    app.says("stop abruptly at 0")
    assert app.drawn("density.curve")["x"][0] < 0
    app.press("Bound at 0")
    until(lambda: app.drawn("density.curve")["x"][0] == 0)
    assert app.drawn("density.curve")["y"][0] > 0.85
    app.type("Lower bound", 1)
    app.says("outside the bounds")
    app.upload("b.csv", column("pay", 25 * rng.lognormal(size=2000)))
    app.press("Use a log scale")
    app.says("decades (")
    assert app.drawn("density.modes")["x"] == pytest.approx([25], rel=0.3)


def test_counts_and_weights(app):
    values, counts = np.arange(20) ** 1.5, np.arange(20) % 7 + 1
    app.upload(
        "a.csv", "x,k\n" + "".join(f"{x},{k}\n" for x, k in zip(values, counts, strict=True))
    )
    app.says("n = 20 ")
    app.press(FOLD)
    app.choose("Counts", "k")
    app.says(f"n = {counts.sum()} ")
    app.choose("Survey weights", "k")
    app.says("effective sample size is 16")
    app.type("Bandwidth", 14**0.5)
    app.says("h 1.00")
    curve = app.drawn("density.curve")
    assert error(curve["y"], direct(values, curve["x"], 1, smooth_beta(4), 0, counts)) < 1e-11


def test_a_million_peaks_leave_the_page_live(visit):
    app = visit("?example=gaussian&n=1000000", ready="n = 1,000,000")
    app.type("Bandwidth", 1e-8)
    app.says("too many peaks")
    app.says("marking the curve's 200 highest points")
    app.type("Bandwidth", 3e-4)
    app.says("marking 200 of ")
    app.type("Bandwidth", 0.1)
    app.says("One mode, at")


def test_the_gaussian_overlay(visit):
    app = visit("?bw=0.2")
    app.tick("Gaussian estimate")
    until(lambda: len(app.drawn("density.gaussian")["x"]))
    curve = app.drawn("density.gaussian")
    u = np.subtract.outer(curve["x"], example("faithful", "eruptions")) / 0.2
    assert error(curve["y"], np.exp(-u * u / 2).mean(axis=1) / (0.2 * np.sqrt(2 * np.pi))) < 1e-11
