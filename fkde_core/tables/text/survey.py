"""A rough count of what every row holds, quick enough for millions of rows.

It finds the few places where one table could end and another begin, so that only the rows around
those need be read with care.
"""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Ints
from ..account import ONE_COLUMN, SPACES, UNUSED
from .quotes import NEWLINE, QUOTE, quotes_are_regular

PIECE = 1 << 22
MOST_PLACES, MOST_ALONE, MOST_SORTED = 3000, 100, 200_000
STEADY = 5  # rows of one width that make a run

_SIGNS = [sign.encode() for sign in "€£¥−"]
_SKIPPED = b" \t\r\"'+-.,$(<>=~"  # may stand before a number's first digit
_GAP, _END, _DIGIT, _WORD = 1, 2, 3, 4


class Survey(NamedTuple):
    starts: Ints  # of each row in bytes, and the end
    widths: Ints
    values: Ints  # cells that start as a number does
    words: Ints


def survey(data: bytes, separator: str) -> Survey:
    mark = UNUSED if separator == ONE_COLUMN else separator
    quoted = separator != SPACES and b'"' in data and quotes_are_regular(data, 0, mark)
    parts = [_counts(piece, at, mark, quoted) for at, piece in _pieces(data, quoted)]
    ends, widths, values, words = map(np.concatenate, zip(*parts, strict=True))
    return Survey(np.r_[0, np.minimum(ends + 1, len(data))], widths, values, words)


def _pieces(data: bytes, quoted: bool) -> Iterator[tuple[int, bytes]]:
    """Of whole rows."""
    at = 0
    while at < len(data):
        end = data.find(b"\n", at + PIECE) + 1 or len(data)
        inside = quoted and data.count(b'"', at, end) % 2
        while inside and end < len(data):
            start, end = end, data.find(b"\n", end) + 1 or len(data)
            inside ^= data.count(b'"', start, end) % 2
        yield at, data[at:end] if data[end - 1] == NEWLINE else data[at:end] + b"\n"
        at = end


def _counts(piece: bytes, at: int, mark: str, quoted: bool) -> tuple[Ints, Ints, Ints, Ints]:
    content = np.frombuffer(piece, np.uint8)
    if quoted:
        inside = np.logical_xor.accumulate(content == QUOTE)
        content = np.where(inside & ((content == NEWLINE) | (content == ord(mark))), QUOTE, content)
        piece = content.tobytes()
    ends = np.flatnonzero(content == NEWLINE) + at
    for sign in _SIGNS * (not piece.isascii()):
        piece = piece.replace(sign, b"")
    marks = b" \t" if mark == SPACES else mark.encode()
    classes = np.full(256, _WORD, np.uint8)
    classes[list(b"0123456789")], classes[list(marks)], classes[NEWLINE] = _DIGIT, _GAP, _END
    skipped = bytes(set(_SKIPPED) - set(marks))
    codes = np.frombuffer(piece.translate(classes.tobytes(), skipped), np.uint8)
    firsts = codes[np.r_[True, codes[:-1] <= _END] | (codes == _END)]  # of each cell
    rows = np.r_[0, np.flatnonzero(firsts == _END)[:-1] + 1]
    values, words = (np.add.reduceat(firsts == c, rows, dtype=np.int32) for c in (_DIGIT, _WORD))
    if mark == SPACES:
        return ends, values + words, values, words
    rows = np.r_[0, np.flatnonzero(codes == _END)[:-1] + 1]
    return ends, np.add.reduceat(codes == _GAP, rows, dtype=np.int32) + 1, values, words


def places(data: bytes, rows: Survey) -> Ints:
    """The rows at which a table may start or end, the likeliest first."""
    filled = np.flatnonzero(rows.values + rows.words)
    widths, values, words = (counts[filled] for counts in rows[1:])
    if len(filled) < 2:
        return filled

    def shifted(counts: Ints, by: int) -> Ints:
        return counts[np.clip(np.arange(len(counts)) + by, 0, len(counts) - 1)]

    def changes(counts: Ints) -> Flags:
        return np.r_[False, counts[1:] != counts[:-1]]

    gaps = np.r_[0, np.diff(filled) - 1]
    set_off = gaps > np.median(gaps)
    below = np.max([shifted(values, by) for by in (1, 2, 3)], axis=0)
    worded = (words > 0) & (2 * values <= below) & (below > 0)
    resized = changes(widths)
    steady = resized.copy()
    for by in range(1, STEADY):
        steady &= shifted(widths, by) == widths
    ranks = [
        (worded & (set_off | resized)) | (set_off & (resized | (gaps > 100))) | steady,
        worded & (words > 1) & (values == 0) & (below > 1),
        set_off & (changes(values) | changes(words)),
    ]
    found = [row for rank in ranks for row in filled[rank][:MOST_PLACES].tolist()]
    # A word alone is most often a mark such as "absent", so only a few of each kind are looked at.
    kinds: dict[bytes, list[int]] = {}
    for row in filled[worded][:MOST_SORTED].tolist():
        text = data[rows.starts[row] : rows.starts[row + 1]]
        kinds.setdefault(text.translate(None, b"0123456789"), []).append(row)
    alone = [row for turn in zip_longest(*kinds.values()) for row in turn if row is not None]
    return np.array(list(dict.fromkeys(found + alone[:MOST_ALONE]))[:MOST_PLACES], np.int64)
