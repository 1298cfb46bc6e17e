"""What every export starts from: a result, as it was on show."""

from dataclasses import dataclass

from ..analysis.curves import Curves, Extras, curves_in
from ..analysis.result import Result
from ..arrays import Bounds, lazy


@dataclass(frozen=True)
class Snapshot:
    name: str  # of the file or the example
    result: Result
    view: Bounds
    extras: Extras

    @lazy
    def curves(self) -> Curves:
        marked = self.result.marked(self.view)
        return curves_in(self.result.kde, self.view, self.extras, marked.places)
