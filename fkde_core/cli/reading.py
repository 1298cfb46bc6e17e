"""The options, common to both commands, that say how to read a file."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..tables.account import DATE_ORDERS, SPACES

_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "point": ".", "comma": ","}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--column", metavar="NAME", help="default: the first that looks measured")
    add = parser.add_argument_group("reading the file (found out, unless given)").add_argument
    add("--sheet", metavar="NAME", help="a sheet, a file of an archive, or a section or block")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    add("--separator", metavar="CHAR", help="one character, or tab, space or none")
    add("--decimal", metavar="MARK", help="point or comma")
    add("--header", metavar="ROW", type=int, help="the row of names, from 1; 0 for none")
    add("--dates", choices=list(DATE_ORDERS), help="how to read 03/04/05")


def options(arguments: Namespace) -> dict[str, Any]:
    """As `read_table` takes them."""
    return {
        **{name: getattr(arguments, name) for name in ("sheet", "encoding", "header")},
        "decimal": _NAMED.get(arguments.decimal, arguments.decimal),
        "separator": _NAMED.get(arguments.separator, arguments.separator),
        **DATE_ORDERS.get(arguments.dates, {}),
    }
