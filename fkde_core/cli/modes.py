"""``fkde modes``."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import numpy as np

from ..analysis.curves import parts_of
from ..analysis.dataset import Dataset, Selection, select
from ..bandwidth import RULES
from ..errors import InputError
from ..kde import DEFAULT_KERNEL, KDE
from ..kernel import Kernel
from ..modes import Mode
from ..tables import read_table
from ..tables.account import quoted
from ..tables.column import typed_value
from ..wording import peaks as wording
from ..wording import units
from ..wording.phrases import percent
from . import reading

SUMMARY = "Print the modes of a column, and say which stand out from noise."
EXAMPLE = "example: fkde modes prices.csv --column price --log --json"
PRESETS = {
    "smooth": Kernel.smooth,
    "laplace": Kernel.laplace_sum,
    "optimal": Kernel.optimal,
    "optimal-derivative": lambda alpha: Kernel.optimal(alpha, 1),
}
LISTED = 40


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help="- or none for standard input"
    )
    parser.add_argument(
        "--json", action="store_true", help="print every peak, and the notes, as JSON"
    )
    reading.add_arguments(parser)
    add = parser.add_argument_group("the data").add_argument
    add("--counts", metavar="NAME", help="a column of how many times each value occurred")
    add("--weights", metavar="NAME", help="a column of survey weights")
    add("--group", metavar="NAME", help="a column of categories, to tell which make up each mode")
    add(
        "--exclude",
        metavar="CODE",
        type=float,
        action="append",
        default=[],
        help="a value that means missing; may be repeated",
    )
    add("--lower", metavar="X", default="", help="a known lower bound")
    add("--upper", metavar="X", default="", help="a known upper bound")
    add("--log", action="store_true", help="estimate the density of log10(x)")
    add = parser.add_argument_group("the estimate").add_argument
    add(
        "--bw",
        default="auto",
        help=f"the kernel's standard deviation, or a rule: {', '.join(RULES)}",
    )
    add(
        "--alpha",
        type=int,
        default=DEFAULT_KERNEL.alpha,
        help="the kernel's degree (default: %(default)s)",
    )
    add(
        "--kernel",
        choices=PRESETS,
        default="smooth",
        help="its family (default: the paper's, smooth)",
    )
    add("--beta", metavar="B0,B1,...", help="its coefficients, in place of --alpha and --kernel")
    add("--level", type=float, default=0.95, help="of confidence (default: %(default)s)")


def _kernel(arguments: Namespace) -> Kernel:
    if arguments.beta is None:
        return PRESETS[arguments.kernel](arguments.alpha)
    try:
        beta = [float(part) for part in arguments.beta.split(",")]
    except ValueError:
        raise InputError(
            f"--beta takes numbers, as in 1,1,0.5, not {quoted(arguments.beta)}."
        ) from None
    return Kernel(beta)


def _bandwidth(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def run(arguments: Namespace) -> None:
    if arguments.file == "-" and sys.stdin.isatty():
        raise InputError("Name a file, or pipe one in.")
    source = sys.stdin.buffer if arguments.file == "-" else arguments.file
    table = read_table(source, **reading.options(arguments))
    column = table.measure(table.suggested if arguments.column is None else arguments.column)
    roles = arguments.counts, arguments.weights, arguments.group
    dataset = select(table, Selection(column.name.text, *roles, tuple(arguments.exclude)))
    low, high = (typed_value(text, dataset.unit) for text in (arguments.lower, arguments.upper))
    kde = KDE(
        dataset.sample, _bandwidth(arguments.bw), _kernel(arguments), (low, high), arguments.log
    )
    modes, report = kde.modes(arguments.level), table.report
    notes = [*report.notes, *report.doubts.values(), *column.reading.doubts.values()]
    notes += [*dataset.notes, *kde.notes]
    if arguments.json:
        _print_json(dataset, kde, modes, notes)
    else:
        _print_table(dataset, kde, modes)
        print(*notes, sep="\n", file=sys.stderr)


def _make_up(dataset: Dataset, kde: KDE, mode: Mode) -> dict[str, float]:
    """Each group's share of the data between a mode's valleys."""
    ends = [
        far if end is None else end
        for end, far in zip(mode.valleys, (-np.inf, np.inf), strict=True)
    ]
    masses = {
        name: share
        * float(np.diff(part.data.mass_to(kde.to_working(np.array(ends))))[0])
        / part.data.n
        for name, share, part in parts_of(kde, dataset.groups)
    }
    return {name: mass / (sum(masses.values()) or 1) for name, mass in masses.items()}


def _print_json(dataset: Dataset, kde: KDE, modes: list[Mode], notes: list[str]) -> None:
    listed = [
        asdict(m) | ({"groups": _make_up(dataset, kde, m)} if dataset.groups else {}) for m in modes
    ]
    about = {"column": dataset.selection.column, "unit": dataset.unit, "n": kde.n, "bw": kde.bw}
    print(json.dumps(about | {"log": kde.log, "modes": listed, "notes": notes}, indent=2))


def _print_table(dataset: Dataset, kde: KDE, modes: list[Mode]) -> None:
    terms = dataset.unit, kde.bw, kde.log
    shown = sorted(
        sorted(modes, key=lambda m: (not m.significant, -m.density))[:LISTED],
        key=lambda m: m.location,
    )
    rows = wording.table(shown, *terms)
    if dataset.groups:
        shares = [_make_up(dataset, kde, mode) for mode in shown]
        rows[0] += map(quoted, shares[0])
        for row, share in zip(rows[1:], shares, strict=True):
            row += map(percent, share.values())
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    print(wording.answer(modes, *terms))
    bw = units.width(kde.bw, dataset.unit, kde.log)
    print(
        f"{quoted(dataset.selection.column)}: n = {kde.n:,}, bandwidth {bw} ({kde.choice.label})\n"
    )
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    if len(modes) > LISTED:
        print(f"These are {LISTED} of {len(modes):,} peaks; --json lists them all.")
