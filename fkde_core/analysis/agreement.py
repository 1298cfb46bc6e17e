"""How the peaks of one curve stand to the answer."""

from typing import NamedTuple

import numpy as np

from ..answer import Answer
from ..arrays import Flags, Floats
from ..kde import KDE
from ..modes import Peaks
from ..modes.found import FoundMode
from ..wording.phrases import counted, listed

VISIBLE = 0.2  # of the highest peak between the same valleys; a lower one is a ripple in a tail
OVER_STEP = 0.75  # of a rounding step: narrower, and a curve shows each value
NAMED = 3


class Agreement(NamedTuple):
    stands_for_mode: Flags  # for each peak
    line: str  # empty if the curve shows the modes and nothing else
    remedy: tuple[FoundMode, float] | None  # the worst served mode, and a bandwidth for it


def agreement(answer: Answer, kde: KDE, peaks: Peaks) -> Agreement:
    places = kde.from_working(peaks.places)
    owner, chosen = answer.nearest_label(places), np.zeros(len(peaks), bool)
    explained = np.zeros(len(peaks), bool)

    def distances(value: float) -> Floats:
        apart = np.abs(peaks.places - kde.to_working(np.array(value)))
        return np.minimum(apart, kde.axis.period - apart) if kde.axis.period else apart

    for spike in answer.spikes:
        nearest = int((apart := distances(spike.value)).argmin())
        own = min((distances(mode.location)[nearest] for mode in answer.modes), default=np.inf)
        explained[nearest] |= apart[nearest] <= min(kde.bw, own)
    hidden, surplus = [], []
    for index, mode in enumerate(answer.modes):
        rivals = np.flatnonzero((owner == index) & ~explained)
        surplus.append(0)
        if len(rivals):
            visible = rivals[peaks.densities[rivals] >= VISIBLE * peaks.densities[rivals].max()]
            chosen[visible[distances(mode.location)[visible].argmin()]] = True
            allowed = 1 + sum(answer.nearest_label(m.location) == index for m in answer.possible)
            surplus[-1] = max(len(visible) - int(allowed), 0)
        elif not (owner == index).any():
            hidden.append(mode)
    if not hidden and not any(surplus):
        return Agreement(chosen, "", None)
    worst = max(hidden, key=lambda m: m.mass) if hidden else answer.modes[int(np.argmax(surplus))]
    line = _line([answer.style.location(mode) for mode in hidden], sum(surplus))
    if hidden:
        return Agreement(chosen, line, (worst, worst.bw))
    bw = max(worst.bw, OVER_STEP * kde.step)
    return Agreement(chosen, line, (worst, bw) if bw > kde.bw else None)


def _line(hidden: list[str], surplus: int) -> str:
    parts = []
    if len(hidden) > NAMED:
        parts.append(f"hides {len(hidden):,} of the modes")
    elif hidden:
        parts.append(f"hides the mode{'s' * (len(hidden) > 1)} at {listed(hidden)}")
    if surplus:
        what = "is not a mode" if surplus == 1 else "are not modes"
        parts.append(f"shows {counted(surplus, 'peak')} that {what}")
    return f"This bandwidth {', and '.join(parts)}."
