"""``fkde modes``."""

import json
import sys
from argparse import ArgumentParser, Namespace

from ..analysis.dataset import Selection, unit_of
from ..analysis.result import Fit, analyse
from ..bandwidth import RULES
from ..errors import InputError
from ..kernel import DEFAULT_KERNEL, FAMILIES, Kernel
from ..tables import read_table
from ..tables.column import typed_period, typed_value
from ..wording.phrases import quoted
from . import reading
from .output import as_json, as_text

SUMMARY = "Say how many groups are in a column, where, and how sure that is."
EXAMPLE = "example: fkde modes prices.csv --column price --log --json"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help="- or none for standard input"
    )
    parser.add_argument(
        "--json", action="store_true", help="print the answer, every peak and the notes as JSON"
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
    add(
        "--period",
        metavar="P",
        default="",
        help="wrap the values around a circle, as in 360; clock times do, unless P is none",
    )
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
        choices=FAMILIES,
        default="smooth",
        help="its family (default: the paper's, smooth)",
    )
    add("--beta", metavar="B0,B1,...", help="its coefficients, in place of --alpha and --kernel")
    add("--level", type=float, default=0.95, help="of confidence (default: %(default)s)")


def _kernel(arguments: Namespace) -> Kernel:
    if arguments.beta is None:
        return FAMILIES[arguments.kernel](arguments.alpha)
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
    selection = Selection(column.name.text, *roles, tuple(arguments.exclude))
    unit = unit_of(column)
    low, high = (typed_value(text, unit) for text in (arguments.lower, arguments.upper))
    period = typed_period(arguments.period, unit)
    fit = Fit(_bandwidth(arguments.bw), (low, high), arguments.log, arguments.level, period)
    result = analyse(table, selection, fit, _kernel(arguments))
    if arguments.json:
        print(json.dumps(as_json(result), indent=2))
    else:
        print(as_text(result))
        print(*result.notes, sep="\n", file=sys.stderr)
