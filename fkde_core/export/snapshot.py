"""What every export starts from: a result, as it was on show."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..analysis.curves import Curves, Extras, curves_in
from ..analysis.result import Result
from ..arrays import Bounds, lazy
from ..errors import InputError
from ..wording.phrases import quoted

SIZES = 2.0, 20.0  # inches: less has no room for labels, and more makes a huge PNG


class Look(NamedTuple):
    """Of a figure. What is empty has a default."""

    title: str = ""
    xlabel: str = ""
    ylabel: str = ""
    size: tuple[float, float] | None = None  # in inches
    density_only: bool = False


def typed_size(text: str) -> tuple[float, float] | None:
    if not text.strip():
        return None
    found = re.fullmatch(r"\s*(\d+\.?\d*)\s*[x×X*, ]\s*(\d+\.?\d*)\s*", text)
    if not found or not all(SIZES[0] <= float(side) <= SIZES[1] for side in found.groups()):
        raise InputError(
            f"A size is a width and a height of {SIZES[0]:g} to {SIZES[1]:g} inches, such as 7x5, "
            f"not {quoted(text)}."
        )
    return float(found[1]), float(found[2])


@dataclass(frozen=True)
class Snapshot:
    name: str  # of the file or the example
    result: Result
    view: Bounds
    extras: Extras
    look: Look = field(default_factory=Look)
    pair: tuple[str, str] | None = None  # the categories of the split that are being compared

    @lazy
    def curves(self) -> Curves:
        marked = self.result.marked(self.view)
        return curves_in(self.result.kde, self.view, self.extras, marked.places)
