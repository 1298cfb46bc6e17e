"""The answer as a table."""

from collections.abc import Sequence

from ..modes.found import Cutoff, FoundMode, Spike
from ..values.constants import POSSIBLE
from . import units
from .dip import p_text
from .phrases import percent, percents
from .style import Style

BEYOND_DOUBT, STRONG = 1e-4, 0.01  # the largest p of each grade
READING = (
    "Luck alone can make a dip between two peaks. p is the chance that it would make one this "
    "deep, so the smaller p is, the surer the mode. A possible mode needs more data to settle it."
)


def shares(modes: Sequence[FoundMode], spikes: Sequence[Spike]) -> tuple[list[str], list[str]]:
    """As percentages that add up to 100."""
    texts = percents([mode.mass for mode in modes] + [spike.mass for spike in spikes])
    return texts[: len(modes)], texts[len(modes) :]


def strength(p: float | None, level: float) -> str:
    if p is None:
        return "the only mode"
    if p >= 1 - level:
        grade = "possible" if p < POSSIBLE else "could be noise"
    elif p < BEYOND_DOUBT:
        grade = "beyond doubt"
    else:
        grade = "strong" if p < STRONG else "clear"
    return f"{grade} ({p_text(p)})"


def table(
    modes: Sequence[FoundMode],
    possible: Sequence[FoundMode],
    spikes: Sequence[Spike],
    cutoffs: Sequence[Cutoff],
    style: Style,
    level: float,
) -> list[list[str]]:
    """With a row of headings. A possible mode's share is part of a clear mode's."""

    def row(name: str, mode: FoundMode, share: str) -> list[str]:
        place, interval = style.location(mode), style.interval(mode)
        return [name, place, interval, share, style.width(mode.bw), strength(mode.p, level)]

    mode_shares, spike_shares = shares(modes, spikes)
    interval = f"{100 * level:.6g}% interval"
    return [
        ["", "Location", interval, "Share", "Own bandwidth", "Strength"],
        *(row(f"Mode {i + 1}", mode, mode_shares[i]) for i, mode in enumerate(modes)),
        *(
            ["Spike", units.recorded(spike.value, style.unit), "", share, "", ""]
            for spike, share in zip(spikes, spike_shares, strict=True)
        ),
        *(row("Possible", mode, f"{percent(mode.mass)}, counted above") for mode in possible),
        *(
            ["Cut-off", style.cutoff(cut), style.cutoff_interval(cut), "", "", ""]
            for cut in cutoffs
        ),
    ]
