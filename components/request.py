"""What a page asks for: which data, and what to make of them."""

from dataclasses import dataclass, field
from functools import partial

from fkde_core import Kernel
from fkde_core.analysis.dataset import Selection
from fkde_core.analysis.result import Fit, Result, analyse
from fkde_core.arrays import Floats
from fkde_core.cancel import checkpoint

from .allowance import PER_FILE_BYTE, PER_VALUE, Allowance
from .sharing import shared_result, shared_source
from .sources import Draw, File, Source, from_file


@dataclass(frozen=True)
class Request:
    """Data to fetch, or that are at hand, and what to make of them."""

    origin: Draw | File | Source
    selection: Selection | None = None  # None for the source's own choice of column
    fit: Fit = field(default_factory=Fit)

    @property
    def quick(self) -> bool:
        """Whether it is done sooner than a progress bar could show."""
        plain = self.fit.bw == "auto" or not isinstance(self.fit.bw, str)
        return isinstance(self.origin, Draw) and self.origin.is_small and plain

    @property
    def activity(self) -> str:
        return "Reading the file" if isinstance(self.origin, File) else "Preparing the estimate"

    def plainer(self) -> "Request":
        """The next thing to try if this fails."""
        bare = Request(self.origin)
        return Request(Draw()) if self == bare else bare


def _read(file: File, allowance: Allowance) -> Source:
    allowance.claim("new", file.uploaded * PER_FILE_BYTE * file.path.stat().st_size)
    source = from_file(file)
    if file.uploaded:
        allowance.claim("new", source.table.nbytes + PER_VALUE * source.table.rows)
    return source


def fulfil(
    request: Request, kernel: Kernel, before: Result | None, allowance: Allowance
) -> tuple[Source, Result]:
    """Does everything that grows with the data, so that a slider's work does not."""
    origin = request.origin
    if isinstance(origin, Draw):
        allowance.claim("new", PER_VALUE * origin.n, (origin, request.selection or Selection("x")))
        origin = shared_source(origin)
    source = origin if isinstance(origin, Source) else _read(origin, allowance)
    checkpoint()
    _ = source.table.categories
    selection = request.selection or Selection(source.column)
    work = partial(analyse, source.table, selection, request.fit, kernel)
    if source.draw is None:
        return source, work(before)
    allowance.claim("new", PER_VALUE * source.table.rows, (source.draw, selection))
    return source, shared_result(source, selection, request.fit, work)


def first_values(request: Request | None) -> tuple[str, Floats] | None:
    """The name and the values of a small example's column, if nothing is to be done to them."""
    if request is None or not isinstance(request.origin, Draw) or not request.origin.is_small:
        return None
    source = shared_source(request.origin)
    plain = request.selection in (None, Selection(source.column)) and not request.fit.log
    return (source.column, source.table.numbers(source.column)) if plain else None
