"""Write a random table in a random dialect, and read it back."""

import csv
import gzip
import io
import random

import numpy as np
import pytest

from fkde_core import InputError, read_table

NAMES = ["Größe", "net weight", "cost, total", "<b>x</b>", "$$x$$", "{a}", "café", "Q1", "t_max"]
WORDS = ["Oslo", "São Paulo", 'the "Nile"', "a, b", "x;y", "two\nlines", "Zürich", "p|q"]


def written(value, style, decimal, grouping):
    text = f"{abs(value):,.2f}".translate({44: grouping, 46: decimal})
    if value < 0:
        text = f"({text})" if style == "brackets" else f"-{text}"
    return {"currency": f"{text} €", "percent": f"{text}%"}.get(style, text)


def random_file(seed):
    r = random.Random(seed)
    names, count = r.sample(NAMES, r.randint(1, 5)), r.choice([6, 20, 150])
    decimal = r.choice(".,")
    grouping = r.choice(["", "", " ", "," if decimal == "." else "."])
    styles = [r.choice(["", "", "currency", "percent", "brackets"]) for _ in names]
    scales = [10 ** r.randint(0, 6) for _ in names]
    values = np.array([[round(r.gauss(1, 1) * s, 2) for s in scales] for _ in range(count)])
    rows = [
        [written(v, s, decimal, grouping) for v, s in zip(row, styles, strict=True)]
        for row in values
    ]
    for _ in range(count // 6):
        i, j = r.randrange(count), r.randrange(len(names))
        values[i, j], rows[i][j] = np.nan, r.choice(["NA", "n/a", "?", "-", "NULL"])
    labelled = r.random() < 0.6
    header = ["place"] * labelled + names
    rows = [[r.choice(WORDS)] * labelled + row for row in rows]
    if r.random() < 0.2:
        rows.insert(r.randint(2, count - 1), header)
    if r.random() < 0.3:
        rows.insert(r.randint(1, count), [])
    if labelled and r.random() < 0.3:
        rows.append(["Total", *(written(v, "", decimal, grouping) for v in np.nansum(values, 0))])
    if r.random() < 0.2 and len(header) > 1:
        rows = [[*row, ""] if row else row for row in rows]
    top = r.choice(
        [
            [],
            [],
            [["Annual report"], []],
            [["# exported 2024-01-05"]],
            [["Table 3"], ["All sites"], []],
        ]
    )
    units = [[""] * labelled + ["[mm]"] * len(names)] * (r.random() < 0.2)
    foot = r.choice([[], [], [[], ["Source: own survey"]], [["* provisional"]]])
    text = io.StringIO()
    dialect = {"delimiter": r.choice(",;\t|"), "lineterminator": r.choice(["\n", "\r\n"])}
    writer = csv.writer(text, quoting=r.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect)
    writer.writerows([*top, header, *units, *rows, *foot])
    content = text.getvalue().encode(r.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(content, mtime=0) if r.random() < 0.1 else content, names, values


@pytest.mark.parametrize("seed", range(200))
def test_a_random_dialect_reads_back(seed):
    content, names, values = random_file(seed)
    table = read_table(content)
    np.testing.assert_array_equal(np.column_stack([table.numbers(n) for n in names]), values)


def test_a_mangled_file_gives_a_table_or_a_sentence():
    outcomes = set()
    for seed in range(200):
        r, content = random.Random(seed), bytearray(random_file(seed)[0])
        for _ in range(r.randint(1, 8)):
            at = r.randrange(len(content))
            content[at : at + r.randint(0, 9)] = r.choice([b'"', b",", b"\n", b"\0", b"\xff", b" "])
        try:
            assert read_table(content[: r.randint(1, 2 * len(content))]).notes
            outcomes.add("table")
        except InputError as error:
            assert str(error).endswith((".", "?"))
            outcomes.add("sentence")
    assert outcomes == {"table", "sentence"}
