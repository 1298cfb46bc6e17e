import json
import subprocess
import sys

import pytest
from oracle import ROOT, example

from fkde_core import KDE, Kernel, Sample, cli

PENGUINS = str(ROOT / "assets" / "examples" / "penguins.parquet")


@pytest.fixture
def fkde(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fkde", *arguments])
        try:
            cli.main()
        except SystemExit as stop:
            output = capsys.readouterr()
            return stop.code, output.out, output.err
        return 0, *capsys.readouterr()

    return run


def test_the_table_tells_which_species_make_up_each_mode(fkde):
    status, out, notes = fkde(
        "modes", PENGUINS, "--column", "flipper_length_mm", "--group", "species"
    )
    assert status == 0 and out.startswith("2 modes stand out from noise: 191.7")
    assert out.splitlines()[-1].split()[-1] == "92%" and "left out 2 cells" in notes


def test_json_from_standard_input_equals_the_library():
    values = example("faithful", "waiting")
    text = (
        "Geyser\n\nwait;w\n"
        + "".join(f"{v:.0f},0;{i % 3 + 1}\n" for i, v in enumerate(values))
        + "-9999;1\n"
    )
    options = (
        "--weights w --exclude -9999 --bw silverman --alpha 3 --kernel laplace --lower 40 --log"
    )
    command = [
        sys.executable,
        "-m",
        "fkde_core",
        "modes",
        "-",
        "--column",
        "wait",
        "--json",
        *options.split(),
    ]
    found = json.loads(subprocess.check_output(command, input=text.encode(), cwd=ROOT))
    sample = Sample(values, weights=[i % 3 + 1 for i in range(272)])
    expected = KDE(sample, "silverman", Kernel.laplace_sum(3), (40, None), log=True).modes()
    assert len(found["modes"]) == len(expected) == 2
    for mode, other in zip(found["modes"], expected, strict=True):
        for field in ("location", "density", "mass", "significant"):
            assert mode[field] == pytest.approx(getattr(other, field))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["modes", "absent.csv"], "No such file"),
        (["modes", PENGUINS, "--column", "wings"], "no column “wings”"),
        (["modes", PENGUINS, "--column", "species"], "holds text"),
        (["modes", PENGUINS, "--bw", "wide"], "no rule 'wide'"),
        (["modes", PENGUINS, "--bw", "-1"], "above 0"),
        (["modes", PENGUINS, "--beta", "0,0"], "Every β is zero"),
        (["modes", PENGUINS, "--beta", "a"], "takes numbers"),
        (["modes", PENGUINS, "--lower", "soon"], "not a number"),
        (["modes", PENGUINS, "--alpha", "x"], "invalid int"),
        (["serve", "--port", "70000"], "from 1 to 65535"),
        ([], "required"),
    ],
)
def test_bad_input_gives_one_sentence(fkde, arguments, cause):
    status, out, err = fkde(*arguments)
    message = status if isinstance(status, str) else err.strip()
    assert status and not out and cause in message and "\n" not in message


def test_help_shows_an_example(fkde):
    status, out, _ = fkde("modes", "--help")
    assert status == 0 and "--weights" in out and "example: fkde modes" in out
