"""A result as ``fkde modes`` prints it."""

from dataclasses import asdict
from typing import Any

from ..analysis.result import LISTED, Result
from ..wording import peaks as wording
from ..wording.phrases import percent, quoted


def as_json(result: Result) -> dict[str, Any]:
    dataset, kde = result.dataset, result.kde
    modes = [
        asdict(mode) | ({"groups": result.make_up(mode.valleys)} if dataset.groups else {})
        for mode in kde.as_modes(result.peaks())
    ]
    about = {"column": dataset.selection.column, "unit": dataset.unit, "n": kde.n, "bw": kde.bw}
    return about | {"log": kde.log, "modes": modes, "notes": result.notes}


def as_text(result: Result) -> str:
    dataset, kde = result.dataset, result.kde
    shown = kde.as_modes(result.listed)
    rows = wording.table(shown, dataset.unit, kde.bw, kde.log)
    if dataset.groups:
        shares = [result.make_up(mode.valleys) for mode in shown]
        rows[0] += map(quoted, shares[0])
        for row, share in zip(rows[1:], shares, strict=True):
            row += map(percent, share.values())
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = [
        result.sentence,
        f"{quoted(dataset.selection.column)}: n = {kde.n:,}, bandwidth {result.bandwidth_text}\n",
        *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]
    if len(result.peaks()) > LISTED:
        lines.append(f"These are {LISTED} of {len(result.peaks()):,} peaks; --json lists them all.")
    return "\n".join(lines)
