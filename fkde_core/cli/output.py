"""A result as ``fkde modes`` prints it."""

from dataclasses import asdict
from typing import Any

from ..analysis.result import LISTED, Result
from ..modes import Mode
from ..modes.found import FoundMode
from ..wording import peaks as wording
from ..wording.phrases import percent, quoted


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
        "period": kde.axis.period,
        "answer": {
            "sentence": str(answer),
            "modes": list(map(fields, answer.modes)),
            "possible": list(map(fields, answer.possible)),
            "spikes": list(map(asdict, answer.spikes)),
            "notes": answer.notes,
            "dip": answer.dip and asdict(answer.dip),
        },
        "modes": list(map(fields, kde.as_modes(result.peaks()))),
        "notes": result.notes,
    }


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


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
    lines = [str(answer), about, *[""] * bool(rows), *_aligned(rows)]
    if result.fit.bw != "auto":
        peaks = wording.table(kde.as_modes(result.listed), dataset.unit, kde.bw, kde.log)
        lines += ["", result.agreement.line or "This bandwidth shows the modes.", *_aligned(peaks)]
        if len(result.peaks()) > LISTED:
            lines.append(f"These are {LISTED} of {len(result.peaks()):,}; --json lists them all.")
    return "\n".join(lines)
