import json
import subprocess
import sys

import numpy as np
from oracle import ROOT

SIZES = np.arange(1, 41)
SHAPE = np.exp(-((SIZES - 10) ** 2) / 18) + np.exp(-((SIZES - 28) ** 2) / 18)
PERCENTS = "size,%\n" + "".join(
    f"{x},{100 * y / SHAPE.sum():.2f}\n" for x, y in zip(SIZES, SHAPE, strict=True)
)


def modes(text, *options):
    command = [sys.executable, "-m", "fkde_core", "modes", *options]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout) if "--json" in options else done.stdout


def test_shares_show_their_peaks_and_are_graded_only_once_n_is_given():
    found = modes(PERCENTS, "--json")
    assert [(m["location"], m["p"]) for m in found["answer"]["modes"]] == [(10, None), (28, None)]
    assert found["n"] is None and "until n is given" in found["answer"]["sentence"]
    graded = modes(PERCENTS, "--json", "--n", "400")
    assert graded["n"] == 400 and graded["answer"]["modes"][0]["p"] < 0.001
    assert "n = 40," in modes(PERCENTS, "--raw")


def test_rows_that_were_left_out_stand_under_the_answer_and_can_be_kept():
    text = "shop,x\n" + "".join(f"s{i},{i * i % 17 + 1}.5\n" for i in range(20)) + "Total,170\n"
    assert "Left out 1 row of totals or averages: “Total 170”. --keep-rows" in modes(text)
    assert modes(text, "--json", "--keep-rows")["n"] == 21


def test_columns_are_stacked_and_clock_times_converted():
    times = np.random.default_rng(0).normal(17 * 60, 90, (300, 2)).astype(int)
    text = "a,b\n" + "".join(f"{a},{b}\n" for a, b in times // 60 * 100 + times % 60)
    assert "add --clock-times" in modes(text)
    found = modes(text, "--json", "--stack", "a,b", "--clock-times")
    assert (found["n"], found["unit"]) == (600, "time")
    assert [round(mode["location"] / 3600) for mode in found["answer"]["modes"]] == [17]
