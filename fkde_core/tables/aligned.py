"""Rewrites text whose columns are set apart by spaces, so that it reads like any CSV."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import polars as pl

from .cells import is_comment, is_value, kind_of
from .dialect import HEAD_ROWS, UNUSED

_WORD = re.compile(r'"[^"]*"|\S+')
_PHRASE = re.compile(r'"[^"]*"|\S+(?: \S+)*')  # ends at two spaces


def to_delimited(data: bytes, head: str) -> bytes:
    """Cut at every gap, or else by position on the line, or else at the wide gaps."""
    top = head.split("\n")[:HEAD_ROWS]
    body = [line for line in top if not is_comment(line) and _has_values(line)]
    words, word_share = _usual_count(body, _WORD)
    phrases, phrase_share = _usual_count(body, _PHRASE)
    lines = pl.Series([data.decode()]).str.strip_suffix("\n").str.split("\n").explode()
    lines = lines.fill_null("")
    cuts = _gutters(body) if word_share < 1 else []
    if len(cuts) > 2 and len(cuts) - 1 >= min(words, phrases):
        return _join(_by_position(lines, cuts), top, body, len(cuts) - 1, cuts)
    wide = phrases > 1 and (phrase_share > word_share or _spaced_values(top, body, phrases))
    cells = lines.str.extract_all((_PHRASE if wide else _WORD).pattern)
    return _join(cells, top, body, phrases if wide else words, [])


def _has_values(line: str) -> bool:
    """Of rows, rather than of titles: these mostly hold values, or have wide gaps."""
    words = _WORD.findall(line)[:200]
    values = sum(map(is_value, words))
    return values * 2 >= len(words) > 0 or (values > 0 and ("  " in line or len(words) < 6))


def _usual_count(lines: list[str], pattern: re.Pattern[str]) -> tuple[int, float]:
    counts = Counter(len(pattern.findall(line)) for line in lines)
    count, times = counts.most_common(1)[0] if counts else (1, 0)
    return count, times / max(len(lines), 1)


def _spaced_values(top: list[str], body: list[str], width: int) -> bool:
    """Whether single spaces lie only within values, such as 12 345, as the header also suggests."""
    spaced = [cell for line in body[:200] for cell in _PHRASE.findall(line) if " " in cell]
    above = [line for line in top[: top.index(body[0])] if line.strip()]
    named = bool(above) and len(_PHRASE.findall(above[-1])) == width
    return named and bool(spaced) and all(map(is_value, spaced))


def _gutters(lines: list[str]) -> list[int]:
    """Where each column starts, and the end: between lie stretches blank on every line."""
    lines = [line for line in lines if "  " in line]
    length = max(map(len, lines), default=0)
    if len(lines) < 2 or length * len(lines) > 5e6:
        return []
    inked = np.array([[c != " " for c in line.ljust(length)] for line in lines])
    used = inked.sum(axis=0) > len(lines) // 50
    edges = np.flatnonzero(np.diff(np.r_[False, used, False]))
    starts, ends = edges[::2], edges[1::2]
    return [0, *((ends[:-1] + starts[1:]) // 2).tolist(), 1 << 30]


def _by_position(lines: pl.Series, cuts: list[int]) -> pl.Series:
    """A line with ink across a cut is split at its gaps instead, so that no number is halved."""
    line = pl.first()
    cells = [line.str.slice(a, b - a).str.strip_chars() for a, b in pairwise(cuts)]
    across = [line.str.slice(cut - 1, 2).str.contains(r"\S\S") for cut in cuts[1:-1]]
    either = pl.when(pl.any_horizontal(across)).then(line.str.extract_all(_WORD.pattern))
    return lines.to_frame().select(either.otherwise(pl.concat_list(cells))).to_series()


def _join(cells: pl.Series, top: list[str], body: list[str], width: int, cuts: list[int]) -> bytes:
    """A row of another width stays in one cell, as its values could belong to any column."""
    fits = cells.list.len() == width
    joined = cells.list.join(UNUSED).zip_with(fits, cells.list.join(" "))
    rows = [i for i, line in enumerate(top) if body and line in body[:50] and fits[i]]
    for i, line in enumerate(top[: rows[0] if rows else 1]):
        joined[i] = _heading(line, width, cuts)
    return (joined.str.join("\n").item() + "\n").encode()


def _heading(line: str, width: int, cuts: list[int]) -> str:
    """Names may hold spaces, be set in a comment, or leave out the column of row names."""
    mark, rest = ("#", line.lstrip("#/% ")) if is_comment(line) else ("", line)
    words, phrases = _WORD.findall(rest), _PHRASE.findall(rest)
    bracketed = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", rest)
    for names in (phrases, words, bracketed):
        if len(names) == width:
            return mark + UNUSED.join(names)
    if len(words) == width - 1 and (line[:1] in ' "' or len(phrases) > 1):
        return mark + UNUSED.join(words)
    if cuts and len(phrases) > 1 and not mark:
        names = [""] * width
        for word in _WORD.finditer(line):
            column = int(np.searchsorted(cuts, (word.start() + word.end()) // 2, "right")) - 1
            names[column] = f"{names[column]} {word[0]}".strip()
        return UNUSED.join(names)
    return line.strip() if kind_of(line) != "empty" else ""
