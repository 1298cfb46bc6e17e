"""Files with more than one block of numbers: which is read, which are offered, and what is said."""

from datetime import date

import numpy as np
import pytest
from saving import xlsx, zipped

from fkde_core import InputError, read_table

X = [3.5, 7.25, 1.5, 9.0, 4.75, 6.5]


def rows(pattern, values=X):
    return "".join(pattern.format(i=i + 1, x=x) + "\n" for i, x in enumerate(values))


def told(table):
    return " ".join(table._sheet.account.passed_over)


ABOVE = {
    "narrow settings": "Gain,5\nSpeed,12\nDelay,0.5\nt,u,x\n" + rows("{i},2,{x}"),
    "wide settings": "Site,7,51.2,-0.4,25,1,2,3\nt,x\n" + rows("{i},{x}"),
    "settings of the same width": "Gain,5\nSpeed,12\nt,x\n" + rows("{i},{x}"),
    "more settings than rows": rows("Key {i}:,{x}", range(40)) + "\nt,x\n" + rows("{i},{x}"),
    "small tables": "rate,sd\n4,1\nmass,sd\n18,9\nt,x\n" + rows("{i},{x}"),
    "sections": "[Setup]\nGain\t5\n\n[Who]\nName\tAda\n\n[Scan]\nt\tx\n" + rows("{i}\t{x}"),
    "other separator": "Gain\t5\nSpeed\t12\n\nt,x\n" + rows("{i},{x}"),
    "per channel": "Channels\t2\t\nSamples\t6\t6\nStep\t.1\t.1\n***End***\nt\tx\ty\n" + rows("\t{x}\t{i}"),
    "aligned": "Lat  51.2  Lon  0.4\n\n   t      x    y\n" + rows("{i:4} {x:6} {i:4}"),
    "a look-up box": "name,x\nc,1.5\n\n\nplace,code,x\n" + rows("p{i},k,{x}"),
    "a plate's layout": "Plan\n,1,2,3\nA,S1,S2,S3\n,8,8,1\nB,S4,S5,S6\n,4,4,1\n\nRead\n,w,x,y\n" + rows("R{i},1.5,{x},2.5"),
    "a long preamble": "Gain,5\n" + "a line of words\n" * 3000 + "t,x\n" + rows("{i},{x}"),
}  # fmt: skip


@pytest.mark.parametrize("kind", ABOVE)
def test_the_main_body_is_read_and_the_rest_is_told_of(kind):
    table = read_table(ABOVE[kind].encode())
    assert table.numbers("x").tolist() == X and told(table)
    assert all(read_table(ABOVE[kind].encode(), name)._sheet.measured for name in table.sheets)


@pytest.mark.parametrize(
    "top", ["PLACE,Ayr\nDESIGN,1,Book,-9,Heat,14\nPERIODS,1,Data\n", "Gain,5,1,2\nSpeed,12,4,4\n"]
)
def test_settings_above_rows_that_have_no_header(top):
    table = read_table((top + rows("2001,1,{i},{x}")).encode())
    assert table.numbers("column 4").tolist() == X and told(table)


def test_a_first_row_of_station_numbers_is_not_data():
    table = read_table(("94255,2018,1000,7008\n" + rows("1,{i},{x},12", X * 5)).encode())
    assert table.numbers(2).tolist() == X * 5 and "unlike the rest" in " ".join(table.notes)


BETWEEN = {
    "a section's name": ("[One]\nt,x\n", "[Two]\nt,x\n"),
    "a title": ("Run 1\nt,x\n", "\nRun 2\nt,x\n"),
    "a title and no header": ("Run 1\n", "\nRun 2\n"),
    "a comment": ("# in air\n# t,x\n", "# in water\n# t,x\n"),
    "another header": ("t,x\n", "u,y\n"),
    "a blank row and a header": ("t,x\n", "\nu,y\n"),
}


@pytest.mark.parametrize("count", [6, 40_000])
@pytest.mark.parametrize("kind", BETWEEN)
def test_sections_are_never_merged(kind, count):
    first, second = np.random.default_rng(0).normal(size=(2, count)).round(4).tolist()
    top, between = BETWEEN[kind]
    content = (top + rows("{i},{x}", first) + between + rows("{i},{x}", second)).encode()
    table = read_table(content)
    assert len(table.sheets) == 2 and table.sheets[1] in told(table)
    for sheet, values in zip(
        [*table.sheets, None, 0, 1], [first, second, first, first, second], strict=True
    ):
        assert read_table(content, sheet).numbers(1).tolist() == values


ONE_TABLE = {
    "pages": "Stock, page 1\nt,x\n1,3.5\n2,7.25\n3,1.5\n\nStock, page 2\nt,x\n4,9\n5,4.75\n6,6.5\n",
    "subheadings": "id,x\nNorth\na,3.5\nb,7.25\nc,1.5\n\nSouth\nd,9\ne,4.75\nf,6.5\n",
    "a word for a value": "id,x\na,3.5\nb,7.25\nq,absent\nc,1.5\nd,9\ne,4.75\nf,6.5\n",
    "words from the first row": "id,x\nq,No Amp\nr,No Amp\n" + rows("w{i},{x}\nv{i},No Amp\nu{i},No Amp"),
    "a saturated first row": "nm,x,y,z\n0,OVER,OVER,OVER\n" + rows("{i},{x},1,2"),
    "blank rows throughout": "t,x\n\n" + rows("{i},{x}\n"),
    "keys that turn to words": "chr,x\n1,3.5\n2,7.25\n3,1.5\nX,9\nY,4.75\nMT,6.5\n",
    "starred names": "id,x\na,3.5\n*b,7.25\nc,1.5\n*d,9\ne,4.75\nf,6.5\n",
    "mostly words": "a,b,c,x\n" + rows("yes,no,p{i},{x}"),
}  # fmt: skip


@pytest.mark.parametrize("kind", ONE_TABLE)
def test_one_table_stays_whole(kind):
    table = read_table(ONE_TABLE[kind].encode())
    values = table.numbers("x")
    assert values[~np.isnan(values)].tolist() == X
    assert table.sheets == ["data"] and not told(table)
    assert read_table(ONE_TABLE[kind].encode(), "data").rows == table.rows


def test_a_header_row_counts_from_the_top_of_the_file():
    content = ("[One]\nt,x\n" + rows("{i},{x}") + "[Two]\n10,20\n1,5\n2,8\n").encode()
    table = read_table(content, header=10)
    assert table.numbers("20").tolist() == [5, 8] and table._sheet.account.first_row == 8
    with pytest.raises(InputError, match="only “One”, “Two”"):
        read_table(content, "Three")


def test_rows_that_describe_each_series_lie_between_its_name_and_its_values():
    top = [
        [None, "Wool", "Flax"],
        ["Unit", "$", "$"],
        ["Month", 3, 3],
        ["Count", 6, 6],
        ["Code", "A1X", "A2Y"],
    ]
    body = [[date(2020, i + 1, 1), x, 2 * x] for i, x in enumerate(X)]
    index = [["Series", "Count"], *([f"s{i}", 6] for i in range(9))]
    table = read_table(xlsx(Index=index, Data=top + body))
    assert table.numbers("Wool").tolist() == X and table._sheet.column("Wool").name.unit == "$"
    assert "“Index”" in told(table)


def test_a_setting_under_a_table_on_a_sheet_is_not_one_of_its_rows():
    body = [["well", "x", "y", "z", "w"], *([f"A{i}", x, 1, 2, 3] for i, x in enumerate(X))]
    table = read_table(xlsx(one=[*body, [], ["Temperature", 37.2]]))
    assert table.numbers("x").tolist() == X and told(table)


def test_every_table_of_every_sheet_of_every_member_is_listed():
    two = [["x"], *([x] for x in X), [], ["u", "v"], [1, 5], [2, 8]]
    book = xlsx(words=[["About"]], first=two, second=two, blank=[])
    assert read_table(book).sheets == ["first", "second", "first: rows 9-11", "second: rows 9-11"]
    assert read_table(book, 2)._sheet.account.sheet == "second" and "blank" not in told(
        read_table(book)
    )
    archive = zipped(**{"b.xlsx": book, "a.csv": "y\n1\n2\n"})
    for name in ("b.xlsx: second: rows 9-11", "second: rows 9-11"):
        assert read_table(archive, name).numbers("v").tolist() == [5, 8]
    assert {"a.csv", "b.xlsx: second: rows 9-11"} <= set(read_table(archive).sheets)


@pytest.mark.parametrize("between", ["\n", "name,y\n", "Second run\nname,x\n"])
def test_a_second_table_is_found_far_down_among_marks(between):
    first = "name,x\n" + "a,1.5\nb,absent\nc,2.5\nd,7\n" * 20_000
    second = "name,z\n" * (between == "\n") + rows("k{i},{x}")
    table = read_table((first + between + second).encode())
    assert table.rows == 80_000 and np.nansum(table.numbers("x")) == 220_000 and told(table)
