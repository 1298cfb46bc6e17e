"""A figure as a file, drawn by Matplotlib without a screen or browser."""

import io
import warnings
from collections.abc import Callable
from threading import Lock
from typing import Any

from .snapshot import Snapshot

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a user's text stays text
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # TrueType, which journals ask for
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_drawing = Lock()  # Matplotlib's settings belong to the whole process


def figure_file(snapshot: Snapshot, kind: str) -> bytes:
    """``kind`` is "svg", "png" or "pdf"."""
    from .plots import draw

    return rendered(snapshot, draw, kind)


def rendered(snapshot: Snapshot, draw: Callable[[Snapshot], Any], kind: str) -> bytes:
    import matplotlib  # which takes most of a second, and most visits never need

    from ..drawing.fonts import families_for

    content, dataset = io.BytesIO(), snapshot.result.dataset
    names = [dataset.selection.group or "", *(name for name, _ in snapshot.curves.groups)]
    texts = [*snapshot.look[:3], dataset.label, *dataset.selection.where, *names]
    # For a letter that no font here has, and labels too long to fit. `catch_warnings` would not be
    # safe among threads, so this filter stays, and matches only what this module sets off.
    warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not", module=__name__)
    with _drawing, matplotlib.rc_context(_STYLE):
        matplotlib.rcParams["font.family"] = [*families_for(texts), "sans-serif"]
        about = {} if kind == "png" else {"Creator": None}
        draw(snapshot).savefig(content, format=kind, dpi=300, metadata=about)
    return content.getvalue()
