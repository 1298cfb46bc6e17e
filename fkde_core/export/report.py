"""One HTML file that needs no network."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from html import escape

from ..analysis.result import LISTED
from ..errors import InputError
from ..modes.bootstrap import intervals
from ..modes.dip import dip_test
from ..wording import peaks as wording
from ..wording.dip import dip_sentences
from .figure import figure_file
from .snapshot import Snapshot

_STYLE = """
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.4rem; overflow-wrap: anywhere; } h2 { margin-top: 1.6rem; font-size: 1.1rem; }
svg { width: 100%; height: auto; } table { border-collapse: collapse; }
.answer { font-size: 1.2rem; }
th, td { padding: 3px 16px 3px 0; border-bottom: 1px solid #ddd; text-align: left; }
"""
_CAUTION = (
    "A peak stands out if it rises above the valley that parts it from a higher peak by more than "
    "noise would, at the 95% level over all peaks. One that does not may still be real."
)


def _each(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def _table(rows: Iterable[Sequence[str]], heading: Sequence[str] = ()) -> str:
    body = "\n".join(f"<tr>{_each('td', row)}</tr>" for row in rows)
    return f"<table><tr>{_each('th', heading)}</tr>\n{body}</table>"


def report_html(snapshot: Snapshot) -> bytes:
    result = snapshot.result
    kde, listed = result.kde, result.listed
    spans = intervals(kde.estimate, listed.only(listed.significant))
    heading, *rows = wording.table(
        kde.as_modes(listed), result.dataset.unit, kde.bw, kde.log, kde.from_working(spans).tolist()
    )
    remarks = [_CAUTION]
    if len(result.peaks()) > LISTED:
        remarks.append(f"These are the {LISTED} highest of {len(result.peaks()):,} peaks.")
    with suppress(InputError):  # too few values for the test
        remarks.append(" ".join(dip_sentences(dip_test(kde.estimate.data, kde.lattice))))
    svg = figure_file(snapshot, "svg").decode()
    title = escape(f"Modes of {result.dataset.selection.column} in {snapshot.name}")
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title}</title><style>{_STYLE}</style>
<h1>{title}</h1>
<p class="answer">{escape(result.sentence)}</p>
{svg[svg.index("<svg") :]}
<h2>Peaks</h2>{_table(rows, heading)}{_each("p", remarks)}
<h2>Settings</h2>{_table([("Data", snapshot.name), *result.settings.items()])}
<h2>Notes</h2><ul>{_each("li", result.notes or ["Nothing was left out or changed."])}</ul>
</html>
""".encode(errors="replace")
