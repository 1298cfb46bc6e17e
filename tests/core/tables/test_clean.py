"""Any table that `csv`, pandas or openpyxl wrote comes back whole, whatever its cells look like."""

import csv
import io
import random
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from saving import saved, xlsx

from fkde_core import read_table

TEXTS = [
    ["#sale", "#new", "plain", "#1 pick", "other"],
    ["110,84,57", "12,9,300", "7,7,7"],
    ["352K", "12M", "1.5K", "none yet"],
    ["%a", "% off", "//x", "b"],
    ["a;b", "c|d", "e, f", 'say "hi"', "two words"],
    ["#ff0000", "#00ff00", "#0000ff"],
    ["north", "south", "Total Oil", "Max"],
    ["x,y,z", "p,q,r", "k,l,m"],
]


def random_table(seed):
    r = random.Random(seed)
    count, columns = r.choice([3, 8, 24, 300]), {}
    for j in range(r.randint(1, 3)):
        digits, scale = r.choice([0, 1, 2, 4]), 10 ** r.randint(0, 3)
        columns[f"value {j}"] = [round(r.gauss(5, 3) * scale, digits or None) for _ in range(count)]
    for j in range(r.randint(1, 2)):
        words = r.choice(TEXTS)
        columns[f"word {j}"] = [r.choice(words) for _ in range(count)]
    return {name: columns[name] for name in r.sample(list(columns), len(columns))}, r


def by_csv(columns, r):
    text, quoting = io.StringIO(), r.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    writer = csv.writer(text, delimiter=r.choice(",\t;|"), quoting=quoting)
    writer.writerows([columns, *zip(*columns.values(), strict=True)])
    return text.getvalue().encode()


def by_pandas(columns, r):
    return pd.DataFrame(columns).to_csv(sep=r.choice(",\t"), index=r.random() < 0.5).encode()


def by_openpyxl(columns, _):
    return xlsx(data=[list(columns), *zip(*columns.values(), strict=True)])


@pytest.mark.parametrize("write", [by_csv, by_pandas, by_openpyxl])
@pytest.mark.parametrize("seed", range(120))
def test_a_clean_table_comes_back_whole(write, seed):
    columns, r = random_table(seed)
    table = read_table(write(columns, r))
    assert table.columns[-len(columns) :] == list(columns)
    for name, cells in columns.items():
        read = table.numbers(name) if name.startswith("value") else table.labels(name)
        assert read.tolist() == cells


def test_a_hash_before_a_number_in_a_column_of_numbers_is_a_comment_that_can_be_kept():
    content = b"x,y\n1.5,2\n#2.5,3\n3.5,4\n4.5,7\n"
    assert read_table(content).numbers("x").tolist() == [1.5, 3.5, 4.5]
    assert read_table(content, keep_rows=True).numbers("x").tolist() == [1.5, 2.5, 3.5, 4.5]


def test_a_workbooks_durations_may_be_negative_or_very_long():
    hours = [-3.5, 0.25, 1500, 20000.5]
    table = read_table(xlsx(one=[["took"], *([timedelta(hours=h)] for h in hours)]))
    assert table.numbers("took") == pytest.approx(np.array(hours) * 3600)


def test_nested_subtotals_are_left_out_unless_they_are_wanted():
    rows = [("All sites", 1480), ("North", 600), ("a", 130), ("b", 470), ("South", 880)]
    rows += [("c", 215), ("d", 340), ("e", 325)]
    content = saved(
        lambda file: pd.DataFrame(rows, columns=["site", "t"]).to_csv(file, index=False)
    )
    assert read_table(content).numbers("t").tolist() == [130, 470, 215, 340, 325]
    assert read_table(content, keep_rows=True).rows == 8
