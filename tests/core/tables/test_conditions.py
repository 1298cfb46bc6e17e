import numpy as np
import pytest

from fkde_core import InputError, read_table
from fkde_core.tables import conditions

TABLE = read_table(
    b"city,mass,a>b,day\n"
    b'"Paris, TX",1.5,1,2024-01-01\nRome,-2,2,2024-02-01\n'
    b"Oslo,3,1,2024-03-01\n,,2,\nRome,10,1,2024-05-01\n"
)


@pytest.mark.parametrize(
    ("texts", "rows"),
    [
        (["city=Rome"], [1, 4]),
        (["city == Rome, Oslo"], [1, 2, 4]),
        (["city!=Rome"], [0, 2]),
        (["city=Paris, TX"], [0]),
        ([conditions.one_of("city", ["Paris, TX", ""])], [0, 3]),
        (["city="], [3]),
        (["mass>=3"], [2, 4]),
        (["mass<3"], [0, 1]),
        (["mass=-2..3"], [0, 1, 2]),
        (["mass=3.."], [2, 4]),
        (["mass=3,10"], [2, 4]),
        (["mass!=3"], [0, 1, 4]),
        (["a>b>1"], [1, 3]),
        (["day>2024-02-01"], [2, 4]),
        (["city=Rome", "mass>0"], [4]),
        ([], [0, 1, 2, 3, 4]),
    ],
)
def test_rows_that_meet_conditions(texts, rows):
    assert np.flatnonzero(TABLE.where(*texts)).tolist() == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("town=Rome", "no column “town”"),
        ("Rome", "not a condition"),
        ("city>Oslo", "no order"),
        ("city=rome", "No row has “rome”"),
        ("mass>heavy", "not a number"),
        ("mass>", "lacks a value"),
        ("day>3", "not a date"),
    ],
)
def test_a_bad_condition_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        TABLE.where(text)


def test_typed_values_mean_what_they_do_in_the_file():
    text = b"day;x;at\n25/03/2024 09:00;1,5;23:10\n"
    text += b"02/04/2024 15:00;5,0;01:00\n05/04/2024 09:00;1,0;12:00\n"
    table = read_table(text, day_first=True)
    for condition, rows in {
        "day<03/04/2024": [0, 1], "day=2024-04-02": [1], "day<=2024-04-02": [0, 1],
        "day>2024-04-02": [2], "x=1,5": [0], "x>1,2": [0, 1], "at=22:00..02:00": [0, 1],
    }.items():  # fmt: skip
        assert np.flatnonzero(table.where(condition)).tolist() == rows, condition
    with pytest.raises(InputError, match="day or the month first"):
        read_table(text).where("day<03/04/2024")
    with pytest.raises(InputError, match="ends before it starts"):
        table.where("x=5..1")
