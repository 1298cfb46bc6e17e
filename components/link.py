"""Keeps the address bar in step with the page, and starts a page from it.

A link holds settings, and never a user's data or anything taken from it.
"""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar
from urllib.parse import urlencode

import panel as pn

from fkde_core import Kernel, Table
from fkde_core.analysis.dataset import Selection
from fkde_core.analysis.result import Fit, Result
from fkde_core.bandwidth import RULES
from fkde_core.examples.densities import DENSITIES
from fkde_core.kernel import DEFAULT_KERNEL
from fkde_core.tables.conditions import parse
from fkde_core.wording.phrases import some_of

from .charts.kernel import MOST_ALPHA
from .request import Request
from .sources import EXAMPLES, LEAST_N, MOST_N, Draw, Source, example, served_file
from .state import State
from .widgets.native import Frame

T = TypeVar("T")
SETTINGS = (
    "tab",
    "lesson",
    "view",
    "order",
    "bands",
    "gaussian",
    "own",
    "classics",
    "areas",
    "arrange",
)
MOST_CONDITIONS = 20
FLAG = {"0": False, "1": True}


class _Query:
    """A parameter that can't be used falls back to its default, and is remembered."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self._given = given
        self.refused: list[str] = []

    def get(self, name: str, default: T, read: Callable[[str], T]) -> T:
        if name in self._given:
            try:
                return read(self._given[name])
            except (ValueError, KeyError, OverflowError):
                self.refused.append(f"{name}={self._given[name]}")
        return default

    def one_of(self, name: str, default: Any, allowed: Any) -> Any:
        return self.get(name, default, {str(value): value for value in allowed}.__getitem__)

    def number(self, name: str, default: Any, kind: type, low: float, high: float) -> Any:
        return self.get(name, default, lambda text: _within(kind(text), low, high))


def _within(value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise ValueError
    return value


def _bandwidth(text: str) -> Any:
    return text if text in RULES else _within(float(text), 1e-100, 1e100)


def _conditions(table: Table, text: str) -> tuple[str, ...]:
    where = tuple(text.split("\n"))
    _within(len(where), 1, MOST_CONDITIONS)
    for condition in where:
        parse(condition, table.columns)
    return where


def _kernel(text: str) -> Kernel:
    beta = [_within(float(part), 0, math.inf) for part in text.split(",")]
    _within(len(beta), 1, MOST_ALPHA + 1)
    return Kernel(beta)


def open_link(state: State, given: Mapping[str, str]) -> Request:
    """Set the state from a link's parameters, and return the data that it asks for."""
    query, usual = _Query(given), Draw()
    for name in SETTINGS:
        default, choices = getattr(state, name), getattr(state.param[name], "objects", None)
        value = (
            query.one_of(name, default, choices)
            if choices
            else query.get(name, default, FLAG.__getitem__)
        )
        setattr(state, name, value)
    alpha = query.number("alpha", DEFAULT_KERNEL.alpha, int, 0, MOST_ALPHA)
    state.kernel = query.get("beta", Kernel.smooth(alpha), _kernel)
    draw = Draw(
        query.one_of("example", usual.example, [*EXAMPLES, *DENSITIES]),
        query.number("n", usual.n, int, LEAST_N, MOST_N),
        query.number("seed", usual.seed, int, 0, 2**63),
    )
    selection = None
    if draw.example in EXAMPLES:
        source = example(draw)
        column = query.one_of("column", source.column, source.table.measured)
        group = query.one_of("group", None, source.table.categories)
        where: tuple[str, ...] = query.get("where", (), partial(_conditions, source.table))
        selection = Selection(column, group=group, where=where)
    low, high = (query.number(side, None, float, -1e300, 1e300) for side in ("lower", "upper"))
    bw = query.get("bw", "auto", _bandwidth)
    log = query.get("log", False, FLAG.__getitem__)
    period = query.number("period", None, float, 0, 1e100)
    if query.refused:
        refused = some_of(query.refused, 6)
        state.complain("link", f"This link's {refused} can't be used, so the default applies.")
    if "example" not in given and (file := served_file()):
        state.file = file
        return Request(file)
    return Request(draw, selection, Fit(bw, (low, high), log, period=period))


def _of_example(source: Source, result: Result) -> dict[str, Any]:
    selection, fit = result.dataset.selection, result.fit
    assert source.draw is not None
    query: dict[str, Any] = {"example": source.draw.example}
    if source.truth:
        query |= {"n": source.draw.n, "seed": source.draw.seed}
    # A rule chose for the kernel of its time, and might choose otherwise for this one.
    by_rule = isinstance(fit.bw, str) and result.chosen_for == result.kde.kernel
    return query | {
        "column": None if selection.column == source.column else selection.column,
        "group": selection.group,
        "where": "\n".join(selection.where) or None,
        "bw": fit.bw if by_rule else result.kde.bw,
        "lower": fit.bounds[0],
        "upper": fit.bounds[1],
        "period": fit.period,
        "log": 1 if fit.log else None,
    }


def link_of(state: State) -> str:
    query = _of_example(state.source, state.result) if state.source.draw else {}
    if state.kernel == Kernel.smooth(state.kernel.alpha):
        query["alpha"] = state.kernel.alpha
    else:
        query["beta"] = ",".join(
            repr(beta).removesuffix(".0") for beta in state.kernel.beta.tolist()
        )
    for name in SETTINGS:
        value = getattr(state, name)
        if value != state.param[name].default or (name, state.tab) == ("lesson", "learn"):
            query[name] = int(value) if isinstance(value, bool) else value
    return urlencode({name: value for name, value in query.items() if value is not None}, safe=",")


def parameters() -> dict[str, str]:
    return {
        name: parts[-1].decode(errors="replace") for name, parts in pn.state.session_args.items()
    }


def keep_in_address_bar(state: State, frame: Frame) -> None:
    def follow(*_: Any) -> None:
        if state.result is not None and not state.dragging:
            frame.query = link_of(state)

    state.param.watch(follow, ["result", "dragging", *SETTINGS], precedence=2)
