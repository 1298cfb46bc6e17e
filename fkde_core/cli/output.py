"""A result as ``fkde modes`` prints it."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from ..analysis.comparison import groups_table, summaries
from ..analysis.result import LISTED, Result
from ..answer.finding import Finding
from ..modes import Mode
from ..modes.found import FoundMode
from ..wording import peaks as wording
from ..wording.phrases import percent, quoted


def _answer(answer: Finding, fields: Callable[[FoundMode], dict[str, Any]]) -> dict[str, Any]:
    return {
        "sentence": str(answer),
        "modes": list(map(fields, answer.modes)),
        "possible": list(map(fields, answer.possible)),
        "spikes": list(map(asdict, answer.spikes)),
        "notes": answer.notes,
        "dip": answer.dip and asdict(answer.dip),
        "log": answer.axis.scale.log,
        "asinh": answer.axis.scale.asinh,
        "rescaled": answer.rescaled and _answer(answer.rescaled, fields),
        "broad": answer.broad and _answer(answer.broad, fields),
    }


def as_json(result: Result) -> dict[str, Any]:
    dataset, kde, answer = result.dataset, result.kde, result.answer

    def fields(mode: Mode | FoundMode) -> dict[str, Any]:
        spikes = answer.spikes if isinstance(mode, FoundMode) else []
        groups = {"groups": result.make_up(mode.valleys, spikes)} if dataset.groups else {}
        return asdict(mode) | groups

    return {
        "column": dataset.selection.column,
        "unit": dataset.unit,
        "n": kde.n,
        "bw": kde.bw,
        "log": kde.log,
        "asinh": kde.asinh,
        "count": result.fit.count,
        "series": result.fit.series,
        "period": kde.axis.period,
        "answer": _answer(answer, fields),
        "quartiles": None if kde.axis.circle else result.quartiles,
        "explained_by": result.explanation and result.explanation._asdict(),
        "groups": [
            {"name": name, "n": n, "median": median, "answer": _answer(own, asdict)}
            for name, n, median, own in summaries(result)
        ],
        "modes": list(map(fields, kde.as_modes(result.peaks()))),
        "sheet": result.table.account.sheet or None,
        "passed_over": result.table.account.passed_over,
        "notes": result.notes,
    }


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _advice(answer: Finding) -> list[str]:
    """What the page offers with a button, as the options that do the same."""
    found = []
    if answer.rescaled:
        scale = answer.rescaled.axis.scale
        option = "--log" if scale.log else f"--asinh {scale.asinh:g}"
        found.append(f"Add {option} for the modes on that scale in full.")
    if answer.broad:
        found.append(f"Add --count {len(answer.broad.modes)} for the broad answer in full.")
    if answer.series_warning and answer.several:
        found.append(f"{answer.series_warning} Add --series to allow for that.")
    return [*found, *answer.far_values]


def as_text(result: Result) -> str:
    """The peaks of the curve are listed only for one who chose its bandwidth."""
    dataset, kde, answer = result.dataset, result.kde, result.answer
    rows = answer.table
    if dataset.groups and answer.modes:
        shares = [result.make_up(mode.valleys, answer.spikes) for mode in answer.modes]
        rows[0] += map(quoted, shares[0])
        for i, row in enumerate(rows[1:]):
            row += map(percent, shares[i].values()) if i < len(shares) else [""] * len(shares[0])
    about = f"{quoted(dataset.selection.column)}: n = {kde.n:,}, bandwidth {result.bandwidth_text}"
    lines = [str(answer), about, *filter(None, [result.spread_text])]
    lines += [result.explanation.sentence] if result.explanation else []
    lines += [*result.table.account.passed_over, *_advice(answer)]
    groups = [[quoted(name), *rest] for name, *rest in groups_table(result)]
    for block in filter(None, (groups, rows)):
        lines += ["", *aligned(block)]
    if result.fit.bw != "auto":
        peaks = wording.table(kde.as_modes(result.listed), dataset.unit, kde.bw, kde.axis.scale)
        lines += ["", result.agreement_line() or "This bandwidth shows the modes.", *aligned(peaks)]
        if len(result.peaks()) > LISTED:
            lines.append(f"These are {LISTED} of {len(result.peaks()):,}; --json lists them all.")
    return "\n".join(lines)
